/** A sweep on the disk: its plan, and a folder for each variant that is there whole or not at all. */
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, readRunFile, type Result, type Study, type SweepRow, type Variant } from '../index.ts';
import type { Summary } from '../index.ts';
import { withoutSlowdown } from '../results/slowing.ts';
import { STUDY_FORMAT } from '../study/sweep-table.ts';
import { variantScene } from '../study/variants.ts';
import { COMPARISON_NAMES } from './compare.ts';
import { setAside } from './earlier.ts';
import { withFile, type ModelFlags } from './input.ts';
import { asJson, prepareFolder, readJson, runFiles, writeFiles } from './output.ts';
import { printAll } from './print.ts';

export interface Plan extends Study {
  variants: Variant[];
  /** How a task on a cluster opens the model, where a variant needs its files again. */
  source?: ModelFlags & { path: string };
  isDeck?: boolean;
}

const PLAN = 'plan.json';
const FAILURE = 'failure.json';
const INPUT = 'input.json';
/** What a sweep would write over, or another command's results. */
const TAKEN = /^(\d{3,}|plan\.json|sweep\.(csv|json)|report\.html|summary\.json|(force|sea|energy|trade-offs)\.svg)$/;

/** A run that was cut short is solved again. One that diverged would only do so again. */
export const isMissing = ({ status }: SweepRow) => status === 'waiting' || status === 'stopped';

export function readPlan(path: string): Plan | undefined {
  const plan = readJson<Plan & { format: number }>(join(path, PLAN));
  if (plan && plan.format > STUDY_FORMAT) {
    const cause = `format ${plan.format} is from a newer release; this one reads up to ${STUDY_FORMAT}`;
    throw new InputError({ file: join(path, PLAN), cause, mend: 'Update Crumple.' });
  }
  return Array.isArray(plan?.variants) && Array.isArray(plan.parameters) ? plan : undefined;
}

/** A scene holds all that was read from its mesh files, or from its deck and the deck's includes. */
const hashOf = (scene: object) =>
  createHash('sha256')
    .update(JSON.stringify(withoutSlowdown(scene)))
    .digest('hex');

/** What the files hold may change within one sweep, since each result is keyed by that. */
function isSameModel(held: Plan, plan: Plan): boolean {
  if (plan.isDeck && JSON.stringify(held.source) === JSON.stringify(plan.source)) return true;
  const asWritten = ({ scene }: Plan) =>
    JSON.stringify(scene, function (key, value) {
      return key === 'data' && typeof this.file === 'string' ? undefined : value;
    });
  return asWritten(held) === asWritten(plan);
}

/** What a variant is, as its files now stand: the hash of its scene, or else why it has none. */
interface Input {
  sha256?: string;
  cause?: string;
}

export class SweepFolder {
  private readonly inputs = new Map<number, Input>();

  /** Throws if the folder holds something else. It writes nothing yet. */
  constructor(
    readonly path: string,
    readonly plan: Plan,
  ) {
    const refuse = (cause: string) =>
      new InputError({ file: path, cause, mend: 'Give --out another folder, or remove this one.' });
    const held = readPlan(path);
    if (!held) {
      const names = existsSync(path) ? withFile(path, 'Give --out a folder.', () => readdirSync(path)) : [];
      const taken = names.find((name) => TAKEN.test(name));
      if (taken) throw refuse(`it holds other results, such as ${taken}`);
      return;
    }
    const differs = (part: (plan: Plan) => unknown) => JSON.stringify(part(held)) !== JSON.stringify(part(plan));
    if (!isSameModel(held, plan)) throw refuse('it holds a different sweep, of another scene');
    if (
      differs(({ parameters, variants }) => [parameters.map(({ path }) => path), variants.map(({ values }) => values)])
    )
      throw refuse('it holds a different sweep, over other values');
  }

  prepare(): void {
    prepareFolder(this.path);
    const held = readPlan(this.path);
    // The model may have been moved since, or its files edited.
    if (!held || JSON.stringify([held.source, held.scene]) !== JSON.stringify([this.plan.source, this.plan.scene]))
      writeFiles(this.path, { [PLAN]: asJson({ format: STUDY_FORMAT, ...this.plan }) });
  }

  private nameOf({ number }: Variant): string {
    return String(number).padStart(Math.max(3, String(this.plan.variants.length).length), '0');
  }

  private folderOf(variant: Variant): string {
    return join(this.path, this.nameOf(variant));
  }

  private inputOf(variant: Variant): Input {
    if (!this.inputs.has(variant.number)) {
      try {
        this.inputs.set(variant.number, { sha256: hashOf(variantScene(this.plan, variant).document) });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.inputs.set(variant.number, { cause: error.message.replaceAll('\n', ' ') });
      }
    }
    return this.inputs.get(variant.number)!;
  }

  /** Whether its folder was solved from what its files now hold. */
  private isCurrent(variant: Variant, hasRun: boolean): boolean {
    const held = readJson<Input>(join(this.folderOf(variant), INPUT));
    // Without that file, the run itself tells what it was solved from.
    try {
      const sha256 = held || !hasRun ? held?.sha256 : hashOf(this.load(variant).scene);
      return sha256 === this.inputOf(variant).sha256;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** One whose results are gone or damaged, or whose model's files have changed, is waiting again. */
  row(variant: Variant): SweepRow {
    const row = this.heldRow(variant);
    if (isMissing(row) || !this.plan.reread) return row;
    if (!this.isCurrent(variant, row.summary !== undefined)) return { ...variant, status: 'waiting' };
    return { ...row, cause: this.inputOf(variant).cause ?? row.cause };
  }

  private heldRow(variant: Variant): SweepRow {
    const folder = this.folderOf(variant);
    const summary = readJson<Summary>(join(folder, 'summary.json'));
    if (summary?.crush && existsSync(join(folder, 'run.crumple')))
      return { ...variant, status: summary.status, cause: summary.stop?.message, summary };
    const { status = 'waiting', cause } = readJson<Result>(join(folder, FAILURE)) ?? {};
    return { ...variant, status, cause };
  }

  missing(among = this.plan.variants): Variant[] {
    return among.filter((variant) => isMissing(this.row(variant)));
  }

  save(variant: Variant, { run, status, cause }: Result): void {
    // Another process may have got there first.
    if (!isMissing(this.row(variant))) return;
    const folder = this.folderOf(variant);
    const partial = join(this.path, `.partial-${randomUUID()}`);
    prepareFolder(partial);
    writeFiles(partial, run ? runFiles(run) : { [FAILURE]: asJson({ format: STUDY_FORMAT, status, cause }) });
    const sha256 = this.plan.reread && (run ? hashOf(run.scene) : this.inputOf(variant).sha256);
    if (sha256) writeFiles(partial, { [INPUT]: asJson({ format: STUDY_FORMAT, sha256 }) });
    withFile(folder, 'Give the same command again.', () => {
      const held = this.heldRow(variant);
      if (held.summary && !isMissing(held)) this.setRunAside(variant);
      rmSync(folder, { recursive: true, force: true });
      renameSync(partial, folder);
    });
  }

  /** To the first of `earlier/002.1`, `earlier/002.2` and so on that is free. */
  private setRunAside(variant: Variant): void {
    const shelf = join(this.path, 'earlier');
    const place = (copy: number) => join(shelf, `${this.nameOf(variant)}.${copy}`);
    let copy = 1;
    while (existsSync(place(copy))) copy++;
    mkdirSync(shelf, { recursive: true });
    renameSync(this.folderOf(variant), place(copy));
  }

  /** Says which of these have a run from before their files changed. */
  noteChanged(missing: Variant[]): void {
    const changed = missing.map((variant) => this.heldRow(variant)).filter((row) => row.summary && !isMissing(row));
    const shelf = join(this.path, 'earlier');
    printAll(
      'note',
      changed.map(({ name }) => `${name}: its files have changed, so it is solved again. Its run moves to ${shelf}.`),
    );
  }

  /** Without its frames. */
  load(variant: Variant) {
    const file = join(this.folderOf(variant), 'run.crumple');
    const { history, specimen, scene, summary } = readRunFile(readFileSync(file), file);
    return { history, specimen, scene, summary };
  }

  /** The plots of `crumple compare` have the same names as a sweep's. */
  setComparisonAside(): void {
    if (existsSync(join(this.path, COMPARISON_NAMES[0]))) setAside(this.path, COMPARISON_NAMES);
  }

  /** Removes what a killed process was writing. Call it only when nothing is left to solve. */
  tidy(): void {
    for (const name of readdirSync(this.path))
      if (name.startsWith('.partial-')) rmSync(join(this.path, name), { recursive: true, force: true });
  }
}
