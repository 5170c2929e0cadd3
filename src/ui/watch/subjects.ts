/** Finds what a pane needs to show a run. Only the runs in view have their frames in memory. */
import type { Model } from '../../index.ts';
import type { Footage } from '../../render/contours.ts';
import { geometryOf, initialFrame } from '../../results/frames.ts';
import { rounded } from '../../scene/problems.ts';
import { counted } from '../edit/words.ts';
import { showError } from '../notice.ts';
import { likelyEnd, type Live } from '../runner.ts';
import type { Entry } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import type { Subject } from './pane.ts';

const describe = (elements: number, mass: number, ...more: (string | undefined)[]) =>
  [`${counted(elements, 'element')}, ${mass < 1e4 ? `${rounded(mass)} g` : `${rounded(mass / 1000)} kg`}`, ...more]
    .filter(Boolean)
    .join(' · ');

export function previewOf(model: Model): Subject {
  const geometry = geometryOf(model);
  const facts = describe(model.elementCount, model.mass, 'not run yet');
  return { geometry, frames: [initialFrame(model, geometry)], title: model.scene.title, facts, solved: 0, end: 0 };
}

export class Subjects {
  /** By the curves that it goes with, since a run that goes on gets others. Undefined while it is being read. */
  private readonly held = new Map<Entry['history'], Footage | undefined>();

  constructor(
    private readonly workspace: Workspace,
    private readonly live: Map<Entry, Live>,
  ) {}

  /** Lets go of all others. One whose frames are not at hand yet is undefined, and the workspace changes when they are. */
  of(entries: Entry[]): (Subject | undefined)[] {
    for (const key of this.held.keys()) if (!entries.some(({ history }) => history === key)) this.held.delete(key);
    return entries.map((entry) => {
      const { name: title, colour, summary, history } = entry;
      const live = this.live.get(entry);
      if (live) {
        const { model, recording, snapshot } = live;
        const { geometry, frames, time } = recording;
        this.held.set(history, { geometry, frames });
        const facts = describe(model.elementCount, model.mass);
        return { geometry, frames, title, colour, facts, snapshot, solved: time, end: likelyEnd(live) };
      }
      if (!this.held.has(history)) void this.read(entry);
      const footage = this.held.get(history);
      if (!footage || !summary) return undefined;
      const end = footage.frames.at(-1)?.time_ms ?? 0;
      return {
        ...footage,
        title,
        colour,
        facts: describe(summary.elements, summary.mass_g, summary.outcome),
        solved: end,
        end,
      };
    });
  }

  private async read(entry: Entry): Promise<void> {
    const { history } = entry;
    this.held.set(history, undefined);
    try {
      const { geometry, frames } = await this.workspace.load(entry);
      if (this.held.has(history)) this.held.set(history, { geometry, frames });
      this.workspace.changed();
    } catch (error) {
      showError(`${entry.name} cannot be replayed`, error);
    }
  }
}
