/** Values that are legal but most likely a slip, usually of units. */
import type { RigidInput } from './connections.ts';
import { rounded, type Problem } from './problems.ts';
import type { SceneData } from './schema.ts';
import { materialModel } from '../materials/registry.ts';

/** From light foam to osmium, in g/mm3. */
const DENSITIES = [1e-5, 0.023];
/** Above diamond's, in mm/ms. */
const FASTEST_WAVE = 20_000;
/** Metals and fibre composites carry sound at over 1 km/s; only rubbers and foams, which are soft, do not. */
const STIFF = 5000;
const SLOWEST_STIFF_WAVE = 600;
/** In mm/ms2. */
const GRAVITY = 9.81e-3;
/** In mJ/g. Even foams absorb more. */
const LEAST_SEA = 500;

/** A subscript that is pasted from a paper becomes a plain digit, and a decimal comma parts two plies. */
function findLayupSlips(document: Record<string, unknown>): Problem[] {
  return Object.entries(document.parts as Record<string, { section: { layup?: unknown } }>).flatMap(
    ([name, { section }]) => {
      if (typeof section.layup !== 'string') return [];
      const path = ['parts', name, 'section', 'layup'];
      const count = /(?<![\d._])0([2-9])(?![\d.])/.exec(section.layup)?.[1];
      const half = /(?<![\d._])\d+,5(?![\d.])/.exec(section.layup)?.[0];
      if (count)
        return {
          path,
          cause: `0${count} is read as one ply at ${count} degrees`,
          mend: `Write 0_${count} for ${count} plies at 0.`,
        };
      return half
        ? { path, cause: `${half} is read as two plies`, mend: `Write ${half.replace(',', '.')} for one.` }
        : [];
    },
  );
}

/** Keys that only act together with another. */
function findIdleKeys({ walls, parts, rigidBodies, rig }: SceneData): Problem[] {
  const idle = (path: string[], needed: string) => ({
    path,
    cause: `it has no effect without "${needed}"`,
    mend: 'Add that, or remove it.',
  });
  const ofBody = (path: string[], given: boolean | Pick<RigidInput, 'inertia' | 'products'>) =>
    typeof given === 'object' && !given.inertia && given.products.some(Boolean)
      ? idle([...path, 'products'], 'inertia')
      : [];
  return [
    ...Object.entries(walls).flatMap(([name, { curve, speed, damping, penetration }]) => [
      ...(curve && !speed && !rig ? [idle(['walls', name, 'curve'], 'speed')] : []),
      ...(damping && !penetration ? [idle(['walls', name, 'damping'], 'penetration')] : []),
    ]),
    ...Object.entries(parts).flatMap(([name, { rigid }]) => ofBody(['parts', name, 'rigid'], rigid)),
    ...Object.entries(rigidBodies).flatMap(([name, body]) => ofBody(['rigidBodies', name], body)),
  ];
}

/** The earth's gravity as another system writes it is out by a power of a thousand. */
function findGravitySlip({ gravity }: SceneData): Problem[] {
  const factor = [1e-6, 1e-3, 1e3, 1e6].find(
    (factor) => Math.abs(Math.hypot(...gravity) / (factor * GRAVITY) - 1) < 0.025,
  );
  const mend = 'Check its units, or write them out, as in "-9.81 m/s2".';
  return factor ? [{ path: ['gravity'], cause: `it is ${factor} times the earth's`, mend }] : [];
}

/** `document` is the scene as written. */
export function findDoubts(scene: SceneData, document: Record<string, unknown>): Problem[] {
  const doubts = [...findLayupSlips(document), ...findIdleKeys(scene), ...findGravitySlip(scene)];
  const usedBy = (rigid: boolean) =>
    Object.values(scene.parts).flatMap((part) =>
      !!part.rigid === rigid && 'material' in part.section ? part.section.material : [],
    );
  const [inRigid, inOthers] = [new Set(usedBy(true)), new Set(usedBy(false))];
  for (const [name, material] of Object.entries(scene.materials)) {
    // An impactor is often given its mass by its density.
    if (inRigid.has(name) && !inOthers.has(name)) continue;
    const { density, modulus, cohesion, crush, doubts: own = [] } = materialModel(material);
    const path = ['materials', name];
    doubts.push(...own.map((doubt) => ({ ...doubt, path: [...path, ...(doubt.path ?? [])] })));
    if (cohesion) continue;
    const waveSpeed = Math.sqrt(modulus / density);
    const given = `${rounded(density * 1e6)} kg/m3`;
    const mend = 'Check its units, or write them out, as in "7850 kg/m3" and "210 GPa".';
    if (density < DENSITIES[0] || density > DENSITIES[1]) {
      const cause = `a density of ${given} is ${density < DENSITIES[0] ? 'lighter than foam' : 'heavier than any metal'}`;
      doubts.push({ path: [...path, 'density'], cause, mend });
    } else if (waveSpeed > FASTEST_WAVE || (modulus > STIFF && waveSpeed < SLOWEST_STIFF_WAVE)) {
      const cause = `a density of ${given} with this modulus gives sound a speed of ${rounded(waveSpeed)} m/s, unlike any real solid`;
      doubts.push({ path: [...path, 'density'], cause, mend });
    }
    crush?.coupons.forEach(({ sea }, i) => {
      if (sea >= LEAST_SEA) return;
      const cause = `it is only ${rounded(sea / 1000)} J/g`;
      doubts.push({ path: [...path, 'crush', 'coupons', i, 'sea'], cause, mend: 'Write its unit, as in "23 J/g".' });
    });
  }
  if (scene.timeStepScale > 1) {
    const cause = 'a step above the stable one usually diverges';
    doubts.push({ path: ['timeStepScale'], cause, mend: 'Use 1 or less.' });
  }
  return doubts;
}
