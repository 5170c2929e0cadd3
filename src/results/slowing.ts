/** Solves a rig's slow test again, more slowly, where inertia has mattered. */
import { buildModel } from '../mesh/build.ts';
import type { Model } from '../mesh/model.ts';
import { readDocument } from '../scene/read.ts';
import type { Run } from './run.ts';
import { BASE_FORCE, INERTIA, isPacedByRig } from './verdict/pace.ts';

/** A rig aims well within the verdict's limits, so that the peak is right as well as the mean. */
const AIMS = { imbalance: 0.04, kinetic: 0.01 };
/** It slows down by this much more than seems needed, so that once is enough. */
const MARGIN = 1.25;
const MOST_AT_ONCE = 4;
const MOST_SLOWDOWN = 16;

export const SLOWING = 'Inertia mattered at that speed, so the test is solved again more slowly.';

/** The `rig.slowdown` that the model needs, if its run shows that it needs another. */
export function neededSlowdown(model: Model, { summary }: Run): number | undefined {
  const { rig, document } = model.scene;
  if (!rig || rig.type === 'drop' || rig.slowdown >= MOST_SLOWDOWN) return undefined;
  // An end time of the user's would cut a slower stroke short.
  if ('endTime' in document || summary.stop || !isPacedByRig(model)) return undefined;
  const valueOf = (check: string) => summary.trust.checks.find(({ name }) => name === check)?.value ?? 0;
  // The forces differ in step with the speed, and the kinetic energy goes with its square.
  const excess = Math.max(valueOf(BASE_FORCE) / AIMS.imbalance, Math.sqrt(valueOf(INERTIA) / AIMS.kinetic));
  return excess > 1
    ? Math.min(rig.slowdown * Math.min(Math.ceil(MARGIN * excess), MOST_AT_ONCE), MOST_SLOWDOWN)
    : undefined;
}

/** The model to solve in place of the one that gave this run, if there is one. Its scene has the new `rig.slowdown`. */
export function slowerModel(model: Model, run: Run): Model | undefined {
  const slowdown = neededSlowdown(model, run);
  if (!slowdown) return undefined;
  const { document, title } = model.scene;
  const scene = readDocument(document, { set: [`rig.slowdown=${slowdown}`] });
  return { ...buildModel({ ...scene, title }), warnings: model.warnings };
}

/** A scene as written, less the one key that solving it may have changed. */
export function withoutSlowdown(document: object): object {
  const { rig } = document as { rig?: object };
  if (!rig) return document;
  return { ...document, rig: Object.fromEntries(Object.entries(rig).filter(([key]) => key !== 'slowdown')) };
}
