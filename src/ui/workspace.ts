/** The runs and tests that the page holds, and how they are compared. Every panel draws from this. */
import { readCheckpoint, readRunFile, writeCheckpoint, writeRunFile, type Checkpoint, type Run } from '../index.ts';
import { compare, DEFAULT_SETTINGS, type Comparison } from '../report/comparison.ts';
import type { TestTrace } from '../report/test-setup.ts';
import { newLook, traceOfRun, type Look, type Trace } from '../report/trace.ts';
import { download, fileStem } from './export/download.ts';
import { addError, isErrorShown, showNotice } from './notice.ts';
import { claim, isClaimed, listenToOtherTabs, tellOtherTabs } from './other-tabs.ts';
import { Storage, type Entry, type Preferences } from './storage.ts';

const newId = () => [...crypto.getRandomValues(new Uint32Array(3))].map((word) => word.toString(36)).join('');

const whyNotStored = (error: unknown) =>
  (error as Error).name === 'QuotaExceededError'
    ? "The browser's storage is full. Remove older runs to make room."
    : `The browser did not store it: ${(error as Error).message}`;

const warnOfEdits = (why: string) =>
  showNotice('warning', 'Your edits will be lost on a reload', [why, 'Save the scene with Ctrl+S.']);

const downloadOf = (name: string, file: Uint8Array) => ({
  label: 'Download the run',
  act: () => download(`${fileStem(name)}.crumple`, file),
});

export class Workspace {
  private readonly listeners: (() => void)[] = [];
  /** Entries that are still being solved, each with the end of this tab's claim on it. */
  private readonly growing = new Map<Entry, () => void>();
  /** Run files that the browser has not taken. */
  private readonly unstored = new Map<string, Uint8Array>();
  /** Why, for those that it has refused. */
  private readonly refusals = new Map<string, string>();
  /** The last checkpoint, if the browser has not taken it. */
  private unstoredCheckpoint?: { id: string; bytes: Uint8Array };
  /** What has become of the scene in the editor. It is `away` while it is written, too large, or replaced by another tab's. */
  private draft: 'kept' | 'away' | 'refused' = 'kept';
  /** Whether that scene has been edited since it was opened or saved. */
  hasEdits = false;
  private isDue = false;

  static async open(): Promise<Workspace> {
    try {
      const storage = await Storage.open();
      const { entries, preferences } = await storage.read();
      return new Workspace(entries, { compare: DEFAULT_SETTINGS, ...preferences }, storage);
    } catch (error) {
      const why =
        (error as Error).name === 'VersionError'
          ? 'The runs in this browser are from a newer release, and are left as they are.'
          : `The browser refuses its storage: ${(error as Error).message}`;
      showNotice('warning', 'Runs will not be kept after a reload', [why, 'Use Export to save what you want to keep.']);
      return new Workspace([], { compare: DEFAULT_SETTINGS }, undefined, why);
    }
  }

  private constructor(
    public entries: Entry[],
    readonly preferences: Preferences,
    private readonly storage?: Storage,
    private readonly whyNoStorage = '',
  ) {
    if (!storage) return;
    listenToOtherTabs((written) => {
      if (written !== 'draft') return void this.catchUp(storage, written.id);
      if (this.hasEdits && this.draft === 'kept') warnOfEdits('The browser now keeps the scene of another tab.');
      this.draft = 'away';
    });
  }

  /** Otherwise a change here would write the older curves over the other tab's. */
  private async catchUp(storage: Storage, id: string): Promise<void> {
    const entry = this.entries.find((entry) => entry.id === id);
    const stored = entry && (await storage.readEntry(id));
    if (!stored || this.growing.has(entry) || this.unstored.has(id)) return;
    const { name, colour, visible, history, specimen, summary, test } = stored;
    const isFurther = summary?.endTime_ms !== entry.summary?.endTime_ms;
    Object.assign(
      entry,
      { name, colour, visible, summary },
      isFurther && { history },
      test && { history, specimen, test },
    );
    this.changed();
  }

  /** Those that the browser has refused. */
  get refused(): Entry[] {
    return this.entries.filter(({ id }) => this.refusals.has(id));
  }

  /** Whether a reload now would lose nothing. */
  get isAllKept(): boolean {
    return !this.unstored.size && !this.refused.length && (this.draft === 'kept' || !this.hasEdits);
  }

  /** Calls `listener` now, and after each batch of changes. */
  watch(listener: () => void): void {
    this.listeners.push(listener);
    listener();
  }

  changed(): void {
    if (this.isDue) return;
    this.isDue = true;
    queueMicrotask(() => {
      this.isDue = false;
      for (const listener of this.listeners) listener();
    });
  }

  get runs(): Entry[] {
    return this.entries.filter(({ scene }) => scene);
  }

  /** The run that the 3D view and the energy balance are about. */
  get selected(): Entry | undefined {
    return this.runs.find(({ id }) => id === this.preferences.selected) ?? this.runs.at(-1);
  }

  /** With `visibleOnly`, as the plots and exports have it. A hidden baseline still serves as one. */
  comparison(visibleOnly = false): Comparison<Entry> {
    const baseline = this.entries.find(({ id }) => id === this.preferences.baseline);
    const all = compare(this.entries, this.preferences.compare, baseline);
    return visibleOnly ? { ...all, rows: all.rows.filter(({ trace }) => trace.visible) } : all;
  }

  prefer<Key extends keyof Preferences>(key: Key, value: Preferences[Key]): void {
    this.preferences[key] = value;
    if (key === 'draft') void this.storeDraft();
    else this.storage?.prefer(key, value).catch(() => {});
    this.changed();
  }

  /** Only the first of a row of refusals is shown. */
  private async storeDraft(): Promise<void> {
    const { draft } = this.preferences;
    if (this.draft === 'kept') this.draft = 'away';
    if (!this.storage) return;
    try {
      await this.storage.prefer('draft', draft);
      if (draft === this.preferences.draft) this.draft = draft ? 'kept' : 'away';
      tellOtherTabs('draft');
    } catch (error) {
      if (this.draft !== 'refused') warnOfEdits(whyNotStored(error));
      this.draft = 'refused';
    }
  }

  /** Adds an entry that `keep` will store once it is whole. */
  begin(title: string, make: (look: Look) => Trace): Entry {
    const added = Math.max(Date.now(), (this.entries.at(-1)?.added ?? 0) + 1);
    const entry = { ...make(newLook(title, this.entries)), id: newId(), added, visible: true };
    this.entries = [...this.entries, entry];
    this.growing.set(entry, claim(entry.id));
    this.changed();
    return entry;
  }

  /** Takes up a stopped run again, whose curves are then those of `history`. */
  reopen(entry: Entry, history: Entry['history']): Entry {
    this.growing.set(entry, claim(entry.id));
    this.changed();
    return Object.assign(entry, { history, summary: undefined });
  }

  /** Stores a run that is being solved as it would be if it stopped here. Only its first refusal is shown. */
  async keepSoFar(entry: Entry, run: Run, checkpoint: Checkpoint): Promise<void> {
    const { id, name, colour } = entry;
    const isListed = () => this.entries.includes(entry);
    const [file, bytes] = [writeRunFile(run), writeCheckpoint(checkpoint)];
    this.unstoredCheckpoint = { id, bytes };
    if (!this.storage) return;
    try {
      // The curves alone may still fit.
      if (isListed()) await this.storage.write({ ...entry, ...traceOfRun(run, { name, colour }) }, file);
      if (isListed()) await this.storage.writeCheckpoint(id, bytes);
      this.unstoredCheckpoint = undefined;
      this.refusals.delete(id);
      tellOtherTabs({ id });
    } catch (error) {
      if (this.refusals.has(id)) return;
      this.refusals.set(id, whyNotStored(error));
      const lines = [whyNotStored(error), 'The solve goes on.'];
      showNotice('warning', `${name} could not go on after a reload`, lines, downloadOf(name, file));
    }
  }

  async checkpointOf({ id, name }: Entry): Promise<Checkpoint | undefined> {
    if (await isClaimed(id)) throw new Error('Another tab is solving it.');
    const { unstoredCheckpoint: held } = this;
    const bytes = held?.id === id ? held.bytes : await this.storage?.readCheckpoint(id);
    return bytes && readCheckpoint(bytes, name);
  }

  isGrowing(entry: Entry): boolean {
    return this.growing.has(entry);
  }

  async keep(entry: Entry, run?: Run): Promise<void> {
    this.growing.get(entry)?.();
    this.growing.delete(entry);
    if (!this.entries.includes(entry)) return;
    if (run) Object.assign(entry, traceOfRun(run, { name: entry.name, colour: entry.colour }));
    await this.store(entry, run && writeRunFile(run));
  }

  private async store(entry: Entry, file = this.unstored.get(entry.id)): Promise<void> {
    if (file) this.unstored.set(entry.id, file);
    this.changed();
    if (this.growing.has(entry)) return;
    if (!this.storage) return void this.refusals.set(entry.id, this.whyNoStorage);
    try {
      await this.storage.write(entry, file);
      this.unstored.delete(entry.id);
      this.refusals.delete(entry.id);
      tellOtherTabs({ id: entry.id });
    } catch (error) {
      this.refusals.set(entry.id, whyNotStored(error));
      this.warnIfRefused(entry);
    }
  }

  warnIfRefused({ id, name }: Entry): void {
    const [why, file] = [this.refusals.get(id), this.unstored.get(id)];
    if (!why) return;
    const heading = `${name} will be lost on a reload`;
    // Such as why the run diverged.
    if (isErrorShown()) addError(heading, `${why} Its row's menu can save it.`);
    else showNotice('warning', heading, [why], file && downloadOf(name, file));
  }

  /** The plots tell runs apart by their names. */
  private freeName(entry: Entry, name = entry.name): string {
    return newLook(
      name,
      this.entries.filter((other) => other !== entry),
    ).name;
  }

  change(entry: Entry, changes: Partial<Pick<Entry, 'name' | 'colour' | 'visible' | keyof TestTrace>>): void {
    void this.store(Object.assign(entry, changes, { name: this.freeName(entry, changes.name) }));
  }

  /** What was refused is tried again in the room that they leave. Returns the function that brings them back. */
  async remove(entries: Entry[]): Promise<() => void> {
    const files = await Promise.all(entries.map((entry) => this.fileOf(entry).catch(() => undefined)));
    const checkpoints = await Promise.all(entries.map(({ id }) => this.storage?.readCheckpoint(id).catch(() => {})));
    this.entries = this.entries.filter((entry) => !entries.includes(entry));
    this.changed();
    for (const { id } of entries) {
      this.unstored.delete(id);
      this.refusals.delete(id);
      await this.storage?.remove(id).catch(() => {});
    }
    if (this.draft === 'refused') await this.storeDraft();
    for (const entry of this.refused) await this.store(entry);
    return () => {
      this.entries = [...this.entries, ...entries].sort((a, b) => a.added - b.added);
      entries.forEach((entry, i) => {
        void this.store(Object.assign(entry, { name: this.freeName(entry) }), files[i]);
        if (checkpoints[i]) this.storage?.writeCheckpoint(entry.id, checkpoints[i]).catch(() => {});
      });
    };
  }

  private async fileOf({ id }: Entry): Promise<Uint8Array | undefined> {
    return this.unstored.get(id) ?? this.storage?.readFile(id);
  }

  /** With its frames, under its present name. */
  async load(entry: Entry): Promise<Run> {
    const file = await this.fileOf(entry);
    if (!file)
      throw new Error(
        this.growing.has(entry)
          ? 'It is still being solved.'
          : 'Its frames are no longer in this browser. Run its scene again.',
      );
    return { ...readRunFile(file, entry.name), title: entry.name };
  }
}
