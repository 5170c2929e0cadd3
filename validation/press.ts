/** What a press chooses by itself, against a slower solve and a finer mesh. */
import type { Run } from '../src/index.ts';
import { equals, figure, table, within } from './check.ts';
import { inTurn, overrides, type Bench, type Keys, type Suite } from './suite.ts';

export const METALS = {
  aluminium: {
    density: '2700 kg/m3',
    youngsModulus: '70 GPa',
    poissonsRatio: 0.33,
    yieldStress: 200,
    tangentModulus: 400,
  },
  'mild steel': {
    density: '7850 kg/m3',
    youngsModulus: '210 GPa',
    poissonsRatio: 0.3,
    yieldStress: 250,
    tangentModulus: 800,
  },
  'strong steel': {
    density: '7850 kg/m3',
    youngsModulus: '210 GPa',
    poissonsRatio: 0.3,
    yieldStress: 420,
    swift: { strength: 900, strainOffset: 0.005, exponent: 0.14 },
  },
};

export interface Tube {
  metal: keyof typeof METALS;
  profile: Keys;
  thickness: number;
  length: number;
}

/** `shape` and `section` add keys to those. */
export function solveTube(
  { solve }: Bench,
  tube: Tube,
  test: Keys,
  shape: Keys = {},
  section: Keys = {},
): Promise<Run> {
  const { metal, profile, thickness, length } = tube;
  const part = {
    shape: { type: 'extrusion', profile, length, ...shape },
    section: { type: 'shell', material: 'metal', thickness, ...section },
  };
  const materials = { metal: { type: 'plastic', ...METALS[metal] } };
  return solve('../validation/scenes/blank', ...overrides({ materials, parts: { tube: part }, ...test }));
}

const TUBES: Record<string, Tube & { stroke: number }> = {
  Square: {
    metal: 'strong steel',
    profile: { type: 'rectangle', width: 48, depth: 48 },
    thickness: 1.6,
    length: 110,
    stroke: 65,
  },
  Round: { metal: 'mild steel', profile: { type: 'circle', diameter: 40 }, thickness: 1.5, length: 70, stroke: 42 },
  'Four-cell': {
    metal: 'aluminium',
    profile: { type: 'multi-cell', width: 50, depth: 50, cells: [2, 2] },
    thickness: 1.5,
    length: 80,
    stroke: 42,
  },
};

/** The length of the rows of elements. */
function rowLength({ geometry, frames: [{ data }] }: Run): number {
  const [first, , , above] = geometry.connectivity;
  return data[3 * above + 2] - data[3 * first + 2];
}

export const pressRig: Suite = async (bench) => {
  const solved = await inTurn(Object.entries(TUBES), async ([name, tube]) => {
    const rig = { type: 'press', stroke: tube.stroke };
    const chosen = await solveTube(bench, tube, { rig });
    const { slowdown = 1 } = (chosen.scene as { rig: { slowdown?: number } }).rig;
    const slower = await solveTube(bench, tube, { rig: { ...rig, slowdown: 4 * slowdown } });
    const size = Number(rowLength(chosen).toFixed(3));
    const finer = await solveTube(bench, tube, { rig }, { elementSize: size / 2 });
    return { name, size, slowdown, chosen: chosen.summary, slower: slower.summary, finer: finer.summary };
  });
  const rows = solved.map(({ name, size, slowdown, chosen, finer }) => [
    name,
    figure(size),
    ...[chosen.elements, finer.elements, chosen.steps, slowdown].map(String),
  ]);
  const checks = solved.flatMap(({ name, chosen, slower, finer }) => [
    within(
      `${name}: mean, against a quarter of the speed, kN`,
      slower.crush.meanForce_kN,
      chosen.crush.meanForce_kN,
      0.05,
    ),
    within(
      `${name}: peak, against a quarter of the speed, kN`,
      slower.crush.peakForce_kN,
      chosen.crush.peakForce_kN,
      0.05,
    ),
    within(
      `${name}: mean, against a mesh twice as fine, kN`,
      finer.crush.meanForce_kN,
      chosen.crush.meanForce_kN,
      0.07,
    ),
    equals(`${name}: outcome and verdict`, 'folded, sound', `${chosen.outcome}, ${chosen.trust.verdict}`),
  ]);
  return [
    table(['Tube', 'Element size, mm', 'Shells', 'In the finer mesh', 'Steps', 'Slowdown'], rows),
    bench.report(checks),
  ];
};
