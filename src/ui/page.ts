/** Joins the panels to the workspace, the editor and the solver. */
import type { Reading } from '../formats/reading.ts';
import { describeProblem } from '../index.ts';
import { setUpBenchmark } from './benchmark.ts';
import { Balance } from './compare/balance.ts';
import { Curves } from './compare/curves.ts';
import { ProbePlots } from './compare/probe-plots.ts';
import { setUpSettings } from './compare/settings.ts';
import { RunTable } from './compare/table.ts';
import { TradeOffs } from './compare/trade-offs.ts';
import { find } from './dom.ts';
import { Editor, LARGE_MESH } from './edit/editor.ts';
import { meshBytes, sceneFileOf } from './edit/mesh-notes.ts';
import { Exports } from './export/exports.ts';
import { listenForFiles, openFiles } from './files.ts';
import { markCurrent, setUpGallery } from './gallery.ts';
import { attachMenu, type MenuItem } from './menu.ts';
import { addError, attempt, hideNotice, showError, showNotice } from './notice.ts';
import { settingParameter } from './open/deck-file.ts';
import { DeckPanel } from './open/deck-panel.ts';
import { MeshPanel } from './open/mesh-panel.ts';
import { answeredFile } from './open/mesh-setup.ts';
import './open/open.css';
import { Opener } from './open/opener.ts';
import { answerWithFiles } from './open/questions.ts';
import type { Given } from './open/sort-files.ts';
import type { Route } from './route.ts';
import { Runner } from './runner.ts';
import type { SceneFile } from './scene-files.ts';
import { listenForShortcuts } from './shortcuts.ts';
import { canGoOn, type Entry } from './storage.ts';
import { StudyPanel } from './study/panel.ts';
import { Tabs } from './tabs.ts';
import { Probe } from './watch/probe.ts';
import { Stage } from './watch/stage.ts';
import type { Workspace } from './workspace.ts';

/** In bytes of meshes and decks. Storing more would hold the page still. */
const MOST_KEPT = 50e6;

const isKept = (file: SceneFile) =>
  (file.others ?? []).reduce((sum, { content }) => sum + content.length, meshBytes(file)) <= MOST_KEPT;

export class Page {
  private readonly sidebar = new Tabs(find('#sidebar-tabs'), () => {
    document.body.dataset.sidebar = this.sidebar.current;
    this.workspace.changed();
  });
  private readonly analysis = new Tabs(find('#analysis-tabs'), () => this.workspace.changed());
  readonly runner: Runner;
  private readonly editor: Editor;
  private readonly stage: Stage;
  private readonly panels: { curves: Curves; balance: Balance; probes: ProbePlots; probe: Probe };
  private readonly exports: Exports;
  private readonly opener = new Opener();
  /** Changes to a deck's reading, which take their turns. */
  private rereading = Promise.resolve();
  /** Why the last of them failed. Pressing Run both ends the typing of one and clears the strip. */
  private refusedReading?: unknown;
  private readonly deckPanel = new DeckPanel(find('#source'), {
    reread: (change) => this.reread(() => change),
    apply: (changes) => this.editor.apply(changes),
    showParameters: () => this.sidebar.show('form'),
  });
  private readonly meshPanel = new MeshPanel(find('#source'), {
    answer: (answers) => {
      const { file } = this.editor;
      void attempt('The scene is not changed', () =>
        this.editor.replace(answeredFile(file, file.setup!.survey, answers)),
      );
    },
    run: () => void this.run(),
  });

  constructor(
    private readonly workspace: Workspace,
    route: Route,
  ) {
    const { device, engine } = route;
    const { live } = (this.runner = new Runner(route, workspace));
    this.editor = new Editor(find('#form'), find('#text'), {
      changed: (model) => {
        if (model) this.stage.showScene(model);
        workspace.hasEdits = true;
        this.followEditor();
      },
      setParameter: (name, value) => this.reread((file) => settingParameter(file, name, value)),
      driveMaterial: async (...request) => {
        if (!engine) throw new Error('There is no solver.');
        return engine.driveMaterial(...request);
      },
    });
    this.stage = new Stage(workspace, live, device, {
      drawn: () => this.followStage(),
      picked: () => this.analysis.show('probe'),
    });
    const seek = (time: number) => this.stage.timeline.seek(time);
    this.panels = {
      curves: new Curves(workspace, live, seek),
      balance: new Balance(workspace, live, seek),
      probes: new ProbePlots(workspace, live, seek),
      probe: new Probe(this.stage),
    };
    this.exports = new Exports(workspace, this.stage, this.panels, this.editor);

    const watch = (entry: Entry) => entry.scene && this.stage.watch(entry);
    const saveScene = () => void attempt('The scene is not saved', () => this.exports.saveScene());
    const tradeOffs = new TradeOffs(workspace, watch);
    const study = new StudyPanel(workspace, this.runner, {
      scene: () => this.editor.model?.scene,
      file: () => this.editor.file,
      showTab: () => this.sidebar.show('study'),
      swept: () => this.analysis.show('trade-offs'),
      fitted: (file) => {
        void this.resume(file);
        this.analysis.show('curves');
        saveScene();
      },
    });

    setUpSettings(workspace);
    setUpBenchmark(this.runner, engine !== undefined);
    setUpGallery((file) => void this.openScene(file));
    new RunTable(workspace, {
      watch,
      explainVerdict: (entry) => {
        this.stage.watch(entry);
        this.analysis.show('balance');
      },
      actions: (entry) => this.actionsFor(entry),
    });
    workspace.watch(() => {
      this.analysis.offer('probes', workspace.selected?.history.probes !== undefined);
      const { current } = this.analysis;
      if (current === 'curves' || current === 'balance' || current === 'probes') this.panels[current].draw();
      if (current === 'trade-offs') tradeOffs.draw();
      if (this.sidebar.current === 'study') study.draw();
      this.stage.draw();
    });

    find('#run').addEventListener('click', () => void this.run());
    find('#plies-open').addEventListener(
      'click',
      () => void attempt('The calculator did not open', () => this.calculate()),
    );
    addEventListener('beforeunload', (event) => {
      // This sends the last keystrokes to be stored.
      void this.editor.settled();
      if (!workspace.isAllKept) event.preventDefault();
    });
    attachMenu(find('#export'), () => this.exports.menu());
    listenForFiles((files) => answerWithFiles(files) || this.openFiles(files));
    listenForShortcuts({
      run: () => void this.run(),
      save: saveScene,
      undo: () => this.editor.undo(),
      redo: () => this.editor.redo(),
      replay: () => this.stage.timeline.togglePlay(),
    });
  }

  private async calculate(): Promise<void> {
    const { openCalculator } = await import('./plies/dialog.ts');
    openCalculator(this.editor.document, (changes) => {
      this.sidebar.show('form');
      this.editor.apply(changes, changes[0].path);
    });
  }

  private followStage(): void {
    const { curves, balance, probes, probe } = this.panels;
    const { time } = this.stage.timeline;
    const names = this.stage.shown.flatMap(({ subject }) => (subject.colour ? [subject.title] : []));
    if (this.analysis.current === 'probe') probe.draw();
    curves.mark(time, names);
    balance.mark(names.length ? time : NaN);
    probes.mark(names.length ? time : NaN);
    probe.mark(time);
  }

  private async correctTest(entry: Entry): Promise<void> {
    const { askForSetup } = await import('./test-dialog.ts');
    const corrected = await askForSetup(entry.name, { ...entry, test: entry.test! });
    if (corrected) this.workspace.change(entry, corrected);
  }

  private actionsFor(entry: Entry): MenuItem[] {
    const { workspace, stage } = this;
    const remove = async (entries: Entry[], what: string) => {
      const wasWhole = !entries.some((one) => workspace.isGrowing(one));
      const act = await workspace.remove(entries);
      const lines = workspace.refused.map(({ name }) => `${name} is still not stored.`);
      showNotice(
        lines.length ? 'warning' : 'news',
        `Removed ${what}`,
        lines,
        wasWhole ? { label: 'Undo', act } : undefined,
      );
    };
    const edit = () => {
      void this.openScene(sceneFileOf(`${entry.name}.json`, entry.scene!), false);
      this.sidebar.show('form');
    };
    const correct = () => void attempt('The test is not changed', () => this.correctTest(entry));
    const others = workspace.entries.filter((other) => other !== entry && !workspace.isGrowing(other));
    const ofRun: MenuItem[] = [
      ...(canGoOn(entry) ? [this.runner.goOnAction(entry)] : []),
      { label: 'Show side by side', disabled: entry === workspace.selected, act: () => stage.showBeside(entry.id) },
      { label: 'Edit its scene', act: edit },
      'line',
      ...this.exports.runItems(entry),
    ];
    return [
      ...(entry.scene ? ofRun : [{ label: 'Touch, tare, mass and length…', act: correct }]),
      'line',
      { label: 'Remove', act: () => void remove([entry], entry.name) },
      { label: 'Remove all others', disabled: !others.length, act: () => void remove(others, `all but ${entry.name}`) },
    ];
  }

  openFiles(files: Given[], reading?: Reading): Promise<void> {
    hideNotice();
    return openFiles(files, this.workspace, async (models, rest) => {
      const opened = await this.opener
        .open(models, rest, reading)
        .catch((error) => showError(`${reading?.main ?? models[0].path.split('/')[0]} cannot be opened`, error));
      if (opened) await this.openScene(opened.file);
      return opened?.read;
    });
  }

  /** `change` is asked when its turn comes. */
  private reread(change: (file: SceneFile) => Reading): void {
    const { editor } = this;
    const { others } = editor.file;
    this.rereading = this.rereading.then(async () => {
      this.refusedReading = undefined;
      try {
        // An edit that is made meanwhile must not be lost.
        for (let { file } = editor; file.others === others; { file } = editor) {
          const made = await this.opener.reread(file, change(file));
          if (!made) break;
          if (editor.file.content !== file.content || editor.file.deck !== file.deck) continue;
          hideNotice();
          editor.replace(made);
          break;
        }
      } catch (error) {
        showError('The deck is not changed', (this.refusedReading = error));
      }
      editor.draw();
      this.drawSource();
    });
  }

  private drawSource(): void {
    const {
      file: { deck, setup },
      latest: { model, errors },
    } = this.editor;
    this.sidebar.offer('source', Boolean(deck ?? setup));
    document.body.dataset.sidebar = this.sidebar.current;
    find('#source-tab').textContent = deck ? 'Deck' : 'Mesh';
    if (deck) this.deckPanel.draw(deck, model);
    else if (setup) this.meshPanel.draw(setup, errors);
  }

  private followEditor(): void {
    const { file } = this.editor;
    this.workspace.prefer('draft', isKept(file) ? file : undefined);
    this.drawSource();
  }

  /** A scene with errors leaves the present run alone. One that is large, or was made from a mesh alone, waits for Run. */
  async openScene(file: SceneFile, andRun = true): Promise<void> {
    this.opener.cancel();
    [this.workspace.hasEdits, this.refusedReading] = [false, undefined];
    const opening = this.editor.open(file);
    markCurrent(file);
    this.followEditor();
    if (file.deck ?? file.setup) this.sidebar.show('source');
    if (!(await opening)) return;
    this.drawSource();
    this.workspace.changed();
    const { model } = this.editor;
    if (!model) return this.showProblems();
    this.stage.showScene(model);
    if (!andRun) return;
    if (!file.setup && model.elementCount <= LARGE_MESH) return this.runner.start(model, false);
    this.runner.giveWay();
    const large = 'Starting so large a run holds the page still for a while, so it waits for Run.';
    const lines = [
      ...(model.elementCount > LARGE_MESH ? [large] : []),
      ...(isKept(file) ? [] : ['It is too large to be kept over a reload.']),
      ...model.warnings,
    ];
    if (lines.length) showNotice('warning', `${model.scene.title} is not run yet`, lines);
    else hideNotice();
  }

  /** Puts a scene in the editor, such as a fitted one or the last visit's, whose runs are already on the plots. */
  async resume(draft: SceneFile, isStored = false): Promise<void> {
    const opening = this.editor.open(draft);
    markCurrent(draft);
    if (!isStored) this.followEditor();
    if (!(await opening)) return;
    this.drawSource();
    this.workspace.changed();
    const { model } = this.editor;
    if (model && !this.workspace.selected) this.stage.showScene(model);
  }

  private showProblems(): void {
    const action = { label: 'Show in the text', act: () => this.sidebar.show('text') };
    showNotice('error', `${this.editor.file.name} cannot be run`, this.editor.problems.map(describeProblem), action);
  }

  private async run(): Promise<void> {
    this.editor.finishTyping();
    // A field of the mesh's form gives its value as it is left.
    if (document.activeElement?.matches('#source input')) find('#run').focus();
    await this.rereading;
    await this.editor.settled();
    const { model } = this.editor;
    if (!model) return this.showProblems();
    this.runner.start(model, true);
    if (this.refusedReading) addError('This run is without the last change to the deck', this.refusedReading);
    this.refusedReading = undefined;
  }
}
