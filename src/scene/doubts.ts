/** Values that are legal but most likely a slip, usually of units. */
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

/** A subscript that is pasted from a paper becomes a plain digit. */
function findLostSubscripts(document: Record<string, unknown>): Problem[] {
  return Object.entries(document.parts as Record<string, { section: { layup?: unknown } }>).flatMap(
    ([name, { section }]) => {
      const count = typeof section.layup === 'string' && /(?<![\d._])0([2-9])(?![\d.])/.exec(section.layup)?.[1];
      if (!count) return [];
      const [cause, mend] = [
        `0${count} is read as one ply at ${count} degrees`,
        `Write 0_${count} for ${count} plies at 0.`,
      ];
      return { path: ['parts', name, 'section', 'layup'], cause, mend };
    },
  );
}

/** `document` is the scene as written. */
export function findDoubts(scene: SceneData, document: Record<string, unknown>): Problem[] {
  const doubts = findLostSubscripts(document);
  const usedBy = (rigid: boolean) =>
    Object.values(scene.parts).flatMap((part) =>
      !!part.rigid === rigid && 'material' in part.section ? part.section.material : [],
    );
  const [inRigid, inOthers] = [new Set(usedBy(true)), new Set(usedBy(false))];
  for (const [name, material] of Object.entries(scene.materials)) {
    // An impactor is often given its mass by its density.
    if (inRigid.has(name) && !inOthers.has(name)) continue;
    const { density, modulus, cohesion, doubts: own = [] } = materialModel(material);
    if (cohesion) continue;
    const waveSpeed = Math.sqrt(modulus / density);
    const path = ['materials', name];
    const given = `${rounded(density * 1e6)} kg/m3`;
    const mend = 'Check its units, or write them out, as in "7850 kg/m3" and "210 GPa".';
    if (density < DENSITIES[0] || density > DENSITIES[1]) {
      const cause = `a density of ${given} is ${density < DENSITIES[0] ? 'lighter than foam' : 'heavier than any metal'}`;
      doubts.push({ path: [...path, 'density'], cause, mend });
    } else if (waveSpeed > FASTEST_WAVE || (modulus > STIFF && waveSpeed < SLOWEST_STIFF_WAVE)) {
      const cause = `a density of ${given} with this modulus gives sound a speed of ${rounded(waveSpeed)} m/s, unlike any real solid`;
      doubts.push({ path: [...path, 'density'], cause, mend });
    }
    doubts.push(...own.map((doubt) => ({ ...doubt, path: [...path, ...(doubt.path ?? [])] })));
  }
  if (scene.timeStepScale > 1) {
    const cause = 'a step above the stable one usually diverges';
    doubts.push({ path: ['timeStepScale'], cause, mend: 'Use 1 or less.' });
  }
  return doubts;
}
