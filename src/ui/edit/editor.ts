/** The scene editor: a form and a text view of one text, with one history. */
import type { PointResult, StrainLeg } from '../../gpu/material-point.ts';
import type { Model } from '../../mesh/model.ts';
import type { Problem } from '../../scene/problems.ts';
import { element } from '../dom.ts';
import { inBackground } from '../open/background.ts';
import type { SceneFile } from '../scene-files.ts';
import { check, type Checked } from './check.ts';
import type { Edits } from './controls.ts';
import { Draft } from './draft.ts';
import './editor.css';
import { Form } from './form.ts';
import { Frame } from './frame.ts';
import { History } from './history.ts';
import { meshBytes } from './mesh-notes.ts';
import { panelsOf, PARAMETER, parameterPanels, type Folding } from './panels.ts';
import type { TextView } from './text-view.ts';
import type { Change, JsonObject, Path } from './values.ts';
import { sentenceOf } from './words.ts';

export interface EditorHost {
  /** After each change that the user makes, undo and redo included, but not after `open`. There is no model with errors, or while it is built. */
  changed(model: Model | undefined): void;
  /** The user has given one of the deck's parameters a value, or none. */
  setParameter(name: string, value: unknown): void;
  /** `scene` is a Scene's `document`, and `material` a name in it. It rejects where there is no solver. */
  driveMaterial(scene: object, material: string, legs: StrainLeg[]): Promise<PointResult[]>;
}

/** In ms: after a click, after a keystroke, and after a keystroke that makes the mesh much slower to build. */
const WAIT = { click: 30, key: 300, largeMesh: 1200 };
/** In plain elements: a mesh that is built in a moment, and one above which the user must ask for it. */
const QUICK_MESH = 15_000;
export const LARGE_MESH = 150_000;
/** In bytes of mesh data, or about 20,000 shells. A scene with more is built in the background. */
const HEAVY_MESH = 1.5e6;
/** A pause this long in the text view starts a new step to undo. */
const PAUSE = 1000;

export class Editor {
  private history = new History(new Draft({ name: '', content: '' }));
  private isLoaded = false;
  private checked: Checked = { errors: [], warnings: [] };
  private allowed = LARGE_MESH;
  private lastCost = 0;
  /** Set while a change waits to be checked. */
  private timer?: ReturnType<typeof setTimeout>;
  /** Set while a check is in the background. */
  private building?: { done: Promise<void>; interruption: AbortController };
  private typedParameter?: Change;
  private lastKeyAt = 0;
  private readonly folding: Folding = new Map();
  private readonly form: Form;
  private readonly unreadable = element('p', { className: 'editor-empty', hidden: true });
  private readonly frames: Frame[];
  private textView?: TextView;

  constructor(
    form: HTMLElement,
    text: HTMLElement,
    private readonly host: EditorHost,
  ) {
    this.form = new Form(this.formEdits(), (...request) => host.driveMaterial(...request));
    const shared = { undo: () => this.undo(), redo: () => this.redo(), meshAnyway: () => this.meshAnyway() };
    const formFrame = new Frame(form, {
      ...shared,
      reveal: ({ path = [] }) => path.length && this.form.reveal(path),
      describe: (problem) => {
        const field = this.draft.document && this.form.fieldOf(problem);
        return field ? `${field}: ${problem.cause}` : this.located(problem);
      },
    });
    const textFrame = new Frame(text, {
      ...shared,
      reveal: (problem) => this.textView?.reveal(problem),
      describe: (problem) => this.located(problem),
    });
    this.frames = [formFrame, textFrame];
    this.unreadable.append('The scene cannot be read. Mend it in the text view, or undo.');
    formFrame.body.append(this.unreadable, this.form.element);

    const whenShown = new ResizeObserver(() => {
      if (!textFrame.body.offsetWidth) return;
      whenShown.disconnect();
      void this.loadTextView(textFrame.body);
    });
    whenShown.observe(textFrame.body);
  }

  /** Loads a scene, errors and all, as a step that can be undone. Gives false if another change came before its check. */
  async open(file: SceneFile): Promise<boolean> {
    this.typedParameter = undefined;
    this.form.finishTyping();
    const draft = new Draft(file);
    const isNews = draft.text !== this.draft.text || file.name !== this.draft.file.name || file.meshes;
    if (!this.isLoaded) this.history = new History(draft);
    else if (isNews) this.history.step(() => draft);
    else this.history.present = draft;
    this.isLoaded = true;
    this.allowed = LARGE_MESH;
    this.folding.clear();
    if (this.isHeavy) await this.build(() => {});
    else this.accept(check(draft.file, this.allowed));
    return this.draft === draft;
  }

  /** A step to the same scene made again, as from a deck with another parameter. */
  replace(file: SceneFile): void {
    this.history.step(() => new Draft(file));
    this.draw();
    this.wait('click');
  }

  apply(changes: Change[], adds?: Path): void {
    if (!changes.length) return;
    this.history.step((from) => from.withChanges(changes));
    this.draw();
    if (adds) this.form.reveal(adds);
    this.wait('click');
  }

  finishTyping(): void {
    this.form.finishTyping();
  }

  /** Waits until the last change is checked. */
  async settled(): Promise<void> {
    for (this.settle(); this.building; this.settle()) await this.building.done;
  }

  /** As last checked. */
  get latest(): Checked {
    return this.checked;
  }

  /** There is none while it is being built in the background. */
  get model(): Model | undefined {
    this.settle();
    return this.checked.model;
  }

  /** The errors; none when there is a model. */
  get problems(): Problem[] {
    this.settle();
    return this.checked.errors;
  }

  /** With its includes merged in. There is none while the text cannot be read. */
  get document(): JsonObject | undefined {
    return this.draft.document;
  }

  get file(): SceneFile {
    return { ...this.draft.file };
  }

  undo(): void {
    this.travel(() => this.history.undo());
  }

  redo(): void {
    this.travel(() => this.history.redo());
  }

  private get draft(): Draft {
    return this.history.present;
  }

  private get isHeavy(): boolean {
    return meshBytes(this.draft.file) > HEAVY_MESH;
  }

  private formEdits(): Edits {
    return {
      type: (id, change) => {
        // A deck is not read again for each keystroke.
        if (change.path[0] === PARAMETER) return void (this.typedParameter = change);
        // Each keystroke starts from the text before the first, so a field emptied on the way leaves no trace.
        this.history.step((from) => from.withChanges([change]), id);
        this.draw();
        this.wait('key');
      },
      finish: () => {
        const typed = this.typedParameter;
        this.typedParameter = undefined;
        if (typed) return this.host.setParameter(String(typed.path[1]), typed.value);
        this.history.endRun();
        this.draw();
        if (this.timer) this.wait('click');
      },
      apply: (changes, adds) => this.apply(changes, adds),
    };
  }

  private typedInText(text: string): void {
    if (performance.now() - this.lastKeyAt > PAUSE) this.history.endRun();
    this.lastKeyAt = performance.now();
    // From the present state, which holds any mesh that was pasted earlier in this step.
    this.history.step(() => this.draft.withText(text), 'text');
    this.folding.clear();
    this.wait('key');
  }

  private travel(move: () => boolean): void {
    this.form.finishTyping();
    if (!move()) return;
    this.draw();
    this.wait('click');
  }

  private meshAnyway(): void {
    // With room to go on editing a mesh of about this size.
    this.allowed = Math.max(this.allowed, 1.5 * (this.checked.cost ?? 0));
    this.wait('click');
  }

  private wait(after: keyof typeof WAIT): void {
    clearTimeout(this.timer);
    this.building?.interruption.abort();
    this.timer = setTimeout(() => this.settle(after === 'key'), WAIT[after]);
  }

  /** Checks the change that is waiting, if one is, and tells the host. */
  private settle(isTyping = false): void {
    if (!this.timer) return;
    if (this.isHeavy) {
      void this.build(() => this.host.changed(this.checked.model));
      // The edit is not left unstored for as long as that takes.
      return this.host.changed(undefined);
    }
    const quick = Math.min(this.allowed, Math.max(QUICK_MESH, 2 * this.lastCost));
    const checked = check(this.draft.file, isTyping ? quick : this.allowed);
    // The number may be half typed.
    if (isTyping && checked.heldBack) return this.wait('largeMesh');
    this.accept(checked);
    this.host.changed(checked.model);
  }

  /** Checks the scene in the background, and then calls `after` unless it has been changed again. */
  private build(after: () => void): Promise<void> {
    const [{ file }, allowed] = [this.draft, this.allowed];
    this.accept({ errors: [], warnings: [] });
    const interruption = new AbortController();
    const stopped = (cause: string): Checked => ({
      ...{ warnings: [], heldBack: true },
      errors: [{ file: file.name, cause, mend: 'Choose "Mesh it anyway" in the editor to build it.' }],
    });
    const lean = { ...file, others: file.deck ? undefined : file.others };
    const done = inBackground('Building the model', ['check', lean, allowed], interruption.signal)
      .then((answer) => (answer ? (answer.result ?? check(file, allowed)) : stopped('its building was cancelled')))
      .catch((error: Error) => stopped(`it was not built: ${error.message.replace(/\.$/, '')}`))
      .then((checked) => {
        if (this.building?.done === done) this.building = undefined;
        if (interruption.signal.aborted) return;
        if (checked.scene) checked.scene.locate ??= (problem) => problem;
        this.accept(checked);
        after();
      });
    this.building = { done, interruption };
    return done;
  }

  private accept(checked: Checked): void {
    this.building?.interruption.abort();
    clearTimeout(this.timer);
    this.timer = undefined;
    this.checked = checked;
    if (checked.model) this.lastCost = checked.cost!;
    this.draw();
    this.textView?.underline(checked);
    for (const frame of this.frames) frame.report(checked);
  }

  /** Shows the scene's values again. */
  draw(): void {
    const { document, file } = this.draft;
    this.unreadable.hidden = document !== undefined;
    this.form.element.hidden = !document;
    if (document)
      this.form.show(
        [...parameterPanels(file.deck?.report.parameters), ...panelsOf(document, this.folding)],
        this.checked,
      );
    this.textView?.show(file.name, file.content);
    for (const frame of this.frames) frame.enable(this.history.canUndo, this.history.canRedo);
  }

  private located(problem: Problem): string {
    const { file = this.draft.file.name, line, path = [] } = problem;
    const place = [file !== this.draft.file.name && file, line && `Line ${line}`, path.map(String).join('.')];
    return [place.filter(Boolean).join(', '), sentenceOf(problem)].filter(Boolean).join(': ');
  }

  private async loadTextView(parent: HTMLElement): Promise<void> {
    const loaded = await import('./text-view.ts').catch(() => undefined);
    if (!loaded)
      return parent.append(element('p', { className: 'editor-empty' }, 'The text view did not load. Reload the page.'));
    this.textView = new loaded.TextView(parent, (text) => this.typedInText(text));
    this.textView.show(this.draft.file.name, this.draft.text);
    if (!this.timer) this.textView.underline(this.checked);
  }
}
