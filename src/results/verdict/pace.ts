/** Whether the speed and the mass that a run was solved with have changed its answer. */
import { materialModel } from '../../materials/registry.ts';
import { topSpeedOf } from '../../mesh/launch.ts';
import { FASTEST_PRESS } from '../../mesh/loading.ts';
import { isStructure, type Model, type ModelPart } from '../../mesh/model.ts';
import { givenKeys } from '../../mesh/rig/set-up.ts';
import { rounded } from '../../scene/problems.ts';
import type { CrushAnalysis } from '../crush.ts';
import type { History } from '../history.ts';
import { integrate, largest, ratio } from '../series.ts';
import { checkFraction, percent, type Limits, type TrustCheck } from './check.ts';
import { absorbed } from './energy.ts';

export const ADDED_MASS: Limits = [0.05, 0.1];
/** Kinetic over internal energy. A folding wall is more touchy: 3 % raises its mean force by a tenth. */
const KINETIC: Limits = [0.05, 0.2];
const KINETIC_IN_FOLDS: Limits = [0.015, 0.03];
const IMBALANCE: Limits = [0.1, 0.25];

export const INERTIA = 'Inertia';
export const BASE_FORCE = 'Platen against base';

/** A rig chooses the speed, unless the scene has given its platen one. */
export function isPacedByRig({ scene, gauge, walls }: Model): boolean {
  const platen = walls[gauge.displacement.wall ?? -1];
  return !!scene.rig && !!platen?.speedCurve && givenKeys(scene, platen.name).speed === undefined;
}

function howToSlow(model: Model): string {
  const { rig, massScaling } = model.scene;
  if (isPacedByRig(model)) return 'Raise rig.slowdown.';
  if (rig) return "Remove the platen's speed, and the rig chooses one.";
  const lighter = massScaling ? ', or with less added mass' : '';
  return `Load more slowly${lighter}, as a press rig does by itself. If the speed is real, set crush.quasiStatic to false.`;
}

export function checkAddedMass({ gauge }: Model, share: number): TrustCheck {
  const name = 'Added mass';
  if (!gauge.specimen.loading!.isSlow)
    return checkFraction(name, share, ADDED_MASS, 'Lengthening the time step adds #', 'Shorten massScaling.timeStep.');
  const added = share < 10 ? `adds ${percent(share)}` : `makes the mass ${rounded(1 + share)} times as large`;
  const reason = `Lengthening the time step ${added}. In a slow test that matters only through inertia.`;
  return { name, verdict: 'sound', value: share, reason };
}

export function checkInertia(model: Model, history: History, hasFolded: boolean): TrustCheck {
  if (!model.gauge.specimen.loading!.isSlow)
    return { name: INERTIA, verdict: 'sound', reason: 'This is an impact, so inertia is part of the answer.' };
  const overTime = (values: number[]) => integrate(history.time_ms, values).at(-1)!;
  return checkFraction(
    INERTIA,
    ratio(overTime(history.kinetic_J), overTime(absorbed(history))),
    hasFolded ? KINETIC_IN_FOLDS : KINETIC,
    `This run stands for a slow test. At up to ${rounded(topSpeedOf(model))} m/s, its kinetic energy averages # of the internal`,
    howToSlow(model),
  );
}

const hasBrittlePlies = ({ section }: ModelPart) =>
  section.layers.some(({ material }) => material.state.includes('failureMode'));

/** What the platen gives and the base does not take has gone into moving the specimen. */
export function checkBaseForce(model: Model, history: History, { curves, metrics, rows }: CrushAnalysis): TrustCheck[] {
  const { force_kN, baseForce_kN, eroded_J } = history;
  // A specimen rings as it breaks, however slowly it is loaded.
  const breaks = eroded_J.at(-1) || model.parts.some(hasBrittlePlies);
  if (!model.gauge.specimen.loading!.isSlow || !baseForce_kN || !metrics.energy_J || breaks) return [];
  const dense = curves.stroke_mm.findIndex((stroke) => stroke > (metrics.densificationStroke_mm ?? Infinity));
  const until = (values: number[]) => values.slice(0, dense < 0 ? rows.last + 1 : dense);
  const overStroke = (values: number[]) => integrate(until(curves.stroke_mm), values).at(-1)!;
  const apart = ratio(
    overStroke(force_kN.map((force, row) => Math.abs(force - baseForce_kN[row]))),
    overStroke(force_kN),
  );
  const overshoot = ratio(largest(until(curves.filteredForce_kN)), largest(until(baseForce_kN))) - 1;
  const finding =
    overshoot > apart ? "The platen's peak force is # above the base's" : 'Their forces differ by # of the mean';
  return [checkFraction(BASE_FORCE, Math.max(apart, overshoot), IMBALANCE, finding, howToSlow(model))];
}

export function checkRateLaw(model: Model): TrustCheck[] {
  const { scene, parts, materialNames, gauge } = model;
  const speed = topSpeedOf(model);
  const used = parts.filter(isStructure).flatMap(({ section }) => section.layers.map(({ material }) => material));
  const names = [...new Set(used)].flatMap((material) => materialNames.get(material) ?? []);
  const rated = names.find((name) => materialModel(scene.materials[name]).readsRate);
  if (!gauge.specimen.loading!.isSlow || rated === undefined) return [];
  const name = 'Rate law';
  if (scene.crush.quasiStatic)
    return [{ name, verdict: 'sound', reason: `"${rated}" is taken at a slow test's rate.` }];
  if (speed <= FASTEST_PRESS) return [];
  const finding = `The load is driven, as in a slow test, but "${rated}" feels the strain rate of ${rounded(speed)} m/s.`;
  const mend = 'Set crush.quasiStatic: to true for a slow test, or to false if the speed is real.';
  return [{ name, verdict: 'doubtful', reason: `${finding} ${mend}` }];
}
