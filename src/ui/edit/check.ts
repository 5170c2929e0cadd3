/** From a scene file to its model, or to what is wrong with it. */
import { materialModel } from '../../materials/registry.ts';
import { buildModel } from '../../mesh/build.ts';
import { estimateElements } from '../../mesh/estimate.ts';
import type { Model } from '../../mesh/model.ts';
import { LIMITS } from '../../scene/limits.ts';
import { InputError, type Problem } from '../../scene/problems.ts';
import type { Scene } from '../../scene/read.ts';
import { readSceneFile, type SceneFile } from '../scene-files.ts';

export interface Checked {
  scene?: Scene;
  model?: Model;
  errors: Problem[];
  warnings: Problem[];
  /** The work of meshing it, counted in plain elements. */
  cost?: number;
  /** It was not meshed, since that costs more than was allowed. */
  heldBack?: boolean;
}

/** Finding a crush front's stresses makes each element at least this much slower to build. */
const CRUSH_COST = 8;

function build(scene: Scene): Checked {
  // A model keeps its warnings as sentences. Each passes through `locate` while it still has its path.
  const warnings = [...scene.warnings];
  const locate = (problem: Problem) => warnings[warnings.push(scene.locate(problem)) - 1];
  const model = buildModel({ ...scene, locate });
  model.scene.locate = scene.locate;
  return { scene, model, errors: [], warnings };
}

function buildWithin(scene: Scene, allowed: number): Checked {
  const counts = Object.entries(scene.parts).map(([name, part]) => ({
    name,
    count: estimateElements(part),
  }));
  const total = counts.reduce((sum, { count }) => sum + count, 0);
  const crushes = Object.values(scene.materials).some((material) => materialModel(material).crush);
  const cost = total * (crushes ? CRUSH_COST : 1);
  // Past its own limit, the mesher refuses at once.
  if (cost <= allowed || counts.every(({ count }) => count > LIMITS.elements)) return { ...build(scene), cost };
  const { name } = counts.reduce((most, part) => (part.count > most.count ? part : most));
  const problem = scene.locate({
    path: ['parts', name, 'shape', 'elementSize'],
    cause: `it gives about ${Number(total.toPrecision(2)).toLocaleString('en')} elements, which are slow to mesh`,
    mend: 'Use larger elements, or choose "Mesh it anyway" in the editor.',
  });
  return { scene, errors: [problem], warnings: scene.warnings, cost, heldBack: true };
}

/** Meshing blocks the page, so a mesh that costs over `allowed` is held back. */
export function check(file: SceneFile, allowed: number): Checked {
  let scene: Scene | undefined;
  try {
    scene = readSceneFile(file);
    return buildWithin(scene, allowed);
  } catch (error) {
    const unforeseen = { file: file.name, cause: `it cannot be built: ${error}`, mend: 'Undo the last change.' };
    const errors = error instanceof InputError ? error.problems : [unforeseen];
    return { scene, errors, warnings: scene?.warnings ?? [] };
  }
}
