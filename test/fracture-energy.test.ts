/** A crack takes its fracture energy in real elements, whatever their shape and formulation. */
import { describe, expect, test } from 'vitest';
import { materialModel } from '../src/materials/registry.ts';
import { crackedBox, FORMULATIONS, fractureEnergyOf, workOf, type Crack } from './cracked-box.ts';
import { CRACKING_PLIES, FIBRE_ENERGY, MATRIX_ENERGY } from './cracking-plies.ts';
import { expectWithin, useGpu } from './helpers.ts';
import { parseMaterial, settingsOf } from './material-helpers.ts';

const { runAll } = useGpu();
const PLY = CRACKING_PLIES['orthotropic-damage'];

const CUBE = [0.5, 0.5, 0.5];
const PLATES = [2, 1, 0].map((thin) => [2, 2, 2].with(thin, 0.125));

/** In mm. A linear fall from 60 MPa to 0 takes a third of this for 1 kJ/m2, as does one from 1,800 MPa for 30. */
const PARTING = 0.11;

/** Most of the laws soften in the logarithmic strain. */
const opening = (sides: number[], normal: number, free: boolean): Crack => ({
  sides,
  normal,
  along: normal,
  travel: sides[normal] * Math.expm1(PARTING / sides[normal]),
  free,
});
const sliding = (sides: number[], normal: number, along: number): Crack => ({
  sides,
  normal,
  along,
  travel: PARTING + 0.03 * sides[normal],
});

/** Each way to open, both confined and free, and each way to slide between the fibres. */
function cracksOf(sides: number[], axes: number[]): Crack[] {
  const openings = axes.flatMap((normal) => [false, true].map((free) => opening(sides, normal, free)));
  const alongFibres = axes.slice(1).map((normal) => sliding(sides, normal, 0));
  // The two slides of the shear 23 differ only by a rigid turn. A ply takes it for that of its wider faces.
  const acrossFibres = axes.length === 3 && sides[2] <= sides[1] ? [sliding(sides, 2, 1)] : [];
  return [...openings, ...alongFibres, ...acrossFibres];
}

async function expectFractureEnergies(material, formulation, cracks: Crack[]) {
  const runs = await runAll(cracks.map((crack) => crackedBox(material, formulation, crack)));
  cracks.forEach((crack, i) => {
    const given = material.fractureEnergy ?? (crack.normal === 0 ? FIBRE_ENERGY : MATRIX_ENERGY);
    expect(Math.abs(fractureEnergyOf(runs[i], crack) / given - 1), JSON.stringify(crack)).toBeLessThan(0.1);
  });
}

test('a flat solid takes the fracture energies as it opens each way, and as it slides', () => {
  const [sides] = PLATES;
  const openings = [0, 1, 2].map((normal) => opening(sides, normal, false));
  return expectFractureEnergies(PLY, 'one-point', [...openings, sliding(sides, 2, 0)]);
});

test('a crack that opens like a wedge takes its energy, and leaves no load', async () => {
  const crack = opening([1, 1, 0.25], 2, false);
  const scene = crackedBox(PLY, 'selectively-reduced', crack);
  const lifted = (numbers: number[], by: number) => ({
    nodes: { part: 'box', numbers },
    displacement: [null, null, by],
  });
  const motions = [lifted([5, 6], 0.06), lifted([7, 8], 0.12)];
  const [run] = await runAll([{ ...scene, motions }]);
  expectWithin(workOf(run), MATRIX_ENERGY, 0.1);
  const { internal_J } = run.history;
  expectWithin(internal_J[Math.round(0.8 * internal_J.length)], internal_J.at(-1), 0.001);
});

test("a long shell's crack band lies along its ply's own axes", async () => {
  const sides = [2, 0.125, 0.2];
  const cracks = [0, 1].map((normal) => opening(sides, normal, false));
  const runs = await runAll(cracks.map((crack) => crackedBox(PLY, 'belytschko-tsay', crack, { layup: '[90]' })));
  expectWithin(fractureEnergyOf(runs[0], cracks[0]), MATRIX_ENERGY, 0.1);
  expectWithin(fractureEnergyOf(runs[1], cracks[1]), FIBRE_ENERGY, 0.1);
});

describe.each(Object.values(CRACKING_PLIES))('$type', { tags: 'slow' }, (material) => {
  const settings = settingsOf(materialModel(parseMaterial(material)));
  const isSheet = ({ section }) => ['shell', 'membrane'].includes(section.type);
  const usable = Object.keys(FORMULATIONS).filter((name) => settings.includes('plane') || !isSheet(FORMULATIONS[name]));
  // An element's size reaches every material in the same way, so one goes through all of the formulations.
  const formulations = usable.filter((name) => material === PLY || /one-point|selectively|^triangles/.test(name));

  test.each(formulations)('takes its fracture energies in %s, from cubes to 16:1 plates', (formulation) => {
    const axes = FORMULATIONS[formulation].nodes.length === 4 ? [0, 1] : [0, 1, 2];
    const cracks = [CUBE, ...PLATES].flatMap((sides) => cracksOf(sides, axes));
    // This model has no energy for a shear 12, which damages both of its axes by their principal strains.
    const defined = cracks.filter(
      ({ normal, along }) => material.type !== 'dual-purpose-damage' || normal !== 1 || along !== 0,
    );
    return expectFractureEnergies(material, formulation, defined);
  });
});
