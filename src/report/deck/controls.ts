/** The end, the time step, damping, relaxation, and those of LS-DYNA's defaults that differ from a scene's. */
import { materialModel } from '../../materials/registry.ts';
import type { ModelPart } from '../../mesh/model.ts';
import type { Draft } from './draft.ts';
import { history } from './histories.ts';
import { hasLaminates } from './shells.ts';

/** LS-DYNA's usual share of its estimate of the stable step, and a scene's of the exact one. */
const [THEIR_SCALE, OUR_SCALE] = [0.9, 0.95];
/** LS-DYNA resamples material curves at equal steps, by default at only 100. */
const CURVE_POINTS = 10_001;
/** ERODE for beams, shells and solids. */
const ERODE_ALL = 111;

const deformable = ({ model }: Draft) => model.parts.filter(({ rigid, section }) => !rigid && section.layers.length);

/** DTMIN, which is one for the whole deck. */
function erodingFraction(draft: Draft): number {
  const { scene, materialNames } = draft.model;
  const layers = deformable(draft).flatMap(({ section }) => section.layers);
  const names = [...new Set(layers.flatMap(({ material }) => materialNames.get(material) ?? []))];
  const fractions = names.map((name) => scene.materials[name].erosion?.timeStepFraction ?? 0);
  const isShared = fractions.every((fraction) => fraction === fractions[0]);
  const cause = isShared
    ? "DTMIN is a fraction of the model's first step, not of the element's"
    : 'DTMIN is one for all materials, so it is left out';
  names.forEach((name, i) => fractions[i] && draft.tell(['materials', name, 'erosion', 'timeStepFraction'], cause));
  return isShared ? (fractions[0] ?? 0) : 0;
}

function addTimeStep(draft: Draft): void {
  const { model } = draft;
  const { scene, scaledStep, timeStep } = model;
  if (scene.timeStepScale > OUR_SCALE) draft.tell(['timeStepScale'], `TSSFAC stays at ${THEIR_SCALE}, to be stable`);
  const tssfac = THEIR_SCALE * Math.min(scene.timeStepScale / OUR_SCALE, 1);
  // With nothing that deforms, LS-DYNA has no step of its own.
  const longest = deformable(draft).length ? scene.longestStep : timeStep;
  const dtmin = erodingFraction(draft);
  if (model.platen?.endsAtRebound)
    draft.tell(['rig'], 'the deck runs to its end time, and does not end when the mass rebounds or bottoms out');
  const rated = Object.keys(scene.materials).filter((name) => materialModel(scene.materials[name]).readsRate);
  if (model.timeScale > 1 && rated.length)
    draft.tell(['materials', rated[0]], "its rate law acts at the speed of the run there, and not at a slow test's");
  draft.put('CONTROL_TERMINATION', { endtim: scene.endTime, dtmin });
  draft.put('CONTROL_TIMESTEP', {
    ...{ dtinit: 0, tssfac, dt2ms: scaledStep && -scaledStep / tssfac, erode: dtmin && ERODE_ALL },
    lctm: longest && draft.curve(history(draft, [[0, longest]])),
  });
}

function addShellControls(draft: Draft): void {
  const shells = deformable(draft).filter(({ section }) => section.family === 'shell');
  const thins = ({ section }: ModelPart) =>
    section.family === 'shell' &&
    section.thicknessChange &&
    section.layers.some(({ material }) => !material.directional || material.thins);
  const thinning = shells.filter(thins);
  draft.put('CONTROL_SHELL', {
    ...{ esort: 1, istupd: Number(thinning.length > 0), theory: 2, bwc: 1, miter: 2, proj: 1 },
    lamsht: hasLaminates(draft.model) ? 3 : 0,
    pstupd: thinning.length && thinning.length < shells.length ? draft.partSet(thinning) : undefined,
  });
}

function addDamping(draft: Draft): void {
  const { damping, relaxation } = draft.model.scene;
  if (damping.mass) draft.put('DAMPING_GLOBAL', { lcid: 0, valdmp: damping.mass });
  if (damping.stiffness && deformable(draft).length)
    draft.put('DAMPING_PART_STIFFNESS_SET', { pid: draft.partSet(deformable(draft)), coef: damping.stiffness });
  if (relaxation) draft.put('CONTROL_DYNAMIC_RELAXATION', { drtol: relaxation.tolerance, idrflg: 1 });
}

export function addControls(draft: Draft): void {
  const { bodies, parts } = draft.model;
  addTimeStep(draft);
  draft.put('CONTROL_SOLUTION', { soln: 0, lcint: CURVE_POINTS });
  draft.put('CONTROL_ACCURACY', { osu: 0, inn: 4 });
  draft.put('CONTROL_ENERGY', { hgen: [2, 2, 2, 2] });
  // Rigid bodies meet walls, shells touch at their true thickness, and first overlaps make no force.
  draft.put('CONTROL_CONTACT', { rwpnal: Number(bodies.length > 0), shlthk: 2, ssthk: 1, ecdt: 1, ignore: 1 });
  if (parts.some(({ section }) => section.family === 'shell')) addShellControls(draft);
  // With ICOH a cohesive element goes when one that it bonds does.
  const icoh = parts.some(({ section }) => section.family === 'cohesive') ? 1 : undefined;
  if (icoh || parts.some(({ section }) => section.family === 'solid')) draft.put('CONTROL_SOLID', { esort: 1, icoh });
  addDamping(draft);
}
