/** The model that a checkpoint goes on with, to its own end time or to another. */
import { startAlike } from '../gpu/device-state.ts';
import { buildModel } from '../mesh/build.ts';
import type { Model } from '../mesh/model.ts';
import { InputError, rounded } from '../scene/problems.ts';
import { readDocument } from '../scene/read.ts';
import { firstCheckpoint, type Checkpoint } from './checkpoint.ts';

export interface Resumption {
  model: Model;
  /** With `steps`, the options of `solve`. */
  from: Checkpoint;
  steps?: number;
  /** The end time has a bearing on the steps so far, so they are taken again. */
  startsAgain: boolean;
}

/** Its messages name no file, so each is the end of the one that the first reading gave. */
function rebuild({ scene, title }: Checkpoint, set: string[] = []): Model {
  return buildModel({ ...readDocument(scene, { set, find: () => ({ file: '' }) }), title });
}

function extend(from: Checkpoint, before: Model, endTime: string): Resumption {
  const model = rebuild(from, [`endTime=${endTime}`]);
  const [first, later] = [before.scene.endTime, model.scene.endTime];
  const reached = from.progress?.time_ms ?? 0;
  if (later < first && later <= reached) {
    const cause = `the run has already reached ${rounded(reached)} ms`;
    throw new InputError({ file: '--end-time', cause, mend: 'Give a later time.' });
  }
  const gone = before.warnings.filter((warning) => !model.warnings.includes(warning));
  const unread = `The deck was read for a run of ${rounded(first)} ms, so anything that it starts or ends after that is left out. Run the deck itself if it has any such thing.`;
  model.warnings = [
    ...from.warnings.filter((warning) => !gone.some((ending) => warning.endsWith(ending.replace(/^--set: /, '')))),
    ...model.warnings.filter((warning) => !before.warnings.includes(warning)),
    ...(from.isFromDeck && later > first ? [unread] : []),
  ];
  if (from.isFromDeck && later > first) model.inputDoubts.push(unread);
  const startsAgain = from.progress !== undefined && !startAlike(before, model);
  return { model, from: startsAgain ? firstCheckpoint(model, undefined, from.isFromDeck) : from, startsAgain };
}

/** `endTime` is in the scene's units, or has its own. It lifts a step limit, as does having reached that limit. */
export function resumption(from: Checkpoint, endTime?: string): Resumption {
  const model = rebuild(from);
  if (endTime !== undefined) return extend(from, model, endTime);
  model.warnings = from.warnings;
  return { model, from, steps: from.progress?.isFinished ? undefined : from.stepLimit, startsAgain: false };
}

/** What a run that goes on is warned of, if its adapter is not the one that it had. */
export const adapterWarnings = (from: Checkpoint | undefined, adapter: string): string[] =>
  from?.progress && from.progress.adapter !== adapter
    ? [
        `The run was on ${from.progress.adapter} until ${rounded(from.progress.time_ms)} ms, and went on from there on ${adapter}. Adapters round differently, so it does not have the bits of an unbroken run on either.`,
      ]
    : [];
