/** Runs the study that the form sets up, shows how it goes, and offers to go on with one that was cut short. */
import { calibrate, checkFit, checkVariants, describeCalibration, planSweep, solveVariants } from '../../index.ts';
import type { Fit, Scene, Variant } from '../../index.ts';
import { withoutSlowdown } from '../../results/slowing.ts';
import type { Solved } from '../../study/calibrate.ts';
import { describeTrial } from '../../study/findings.ts';
import { variantScene } from '../../study/variants.ts';
import { element, find, setText } from '../dom.ts';
import { sceneFileOf } from '../edit/mesh-notes.ts';
import { isSame } from '../edit/values.ts';
import { counted } from '../edit/words.ts';
import { attempt, showNotice } from '../notice.ts';
import { rereaderOf, withParameters } from '../open/deck-file.ts';
import type { Runner, Session } from '../runner.ts';
import type { SceneFile } from '../scene-files.ts';
import type { Entry, StudyRequest } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import { StudyForm } from './form.ts';
import './study.css';

export interface StudyHost {
  /** The editor's, unless it has errors. */
  scene(): Scene | undefined;
  file(): SceneFile;
  showTab(): void;
  swept(): void;
  fitted(file: SceneFile): void;
}

const kindOf = ({ aim }: StudyRequest) => (aim ? 'fit' : 'sweep');
const log = find('#study-log');

function showResult([heading = '', ...lines]: string[], tone = ''): void {
  const result = Object.assign(find('#study-result'), { hidden: !heading, className: tone });
  result.replaceChildren(element('h2', {}, heading), ...lines.map((line) => element('p', {}, line)));
  result.scrollIntoView({ block: 'nearest' });
}

function logLine(name: string, text: string): void {
  log.append(element('p', {}, name, element('small', {}, text)));
}

export class StudyPanel {
  private readonly form: StudyForm;
  private running?: StudyRequest;

  constructor(
    private readonly workspace: Workspace,
    private readonly runner: Runner,
    private readonly host: StudyHost,
  ) {
    this.form = new StudyForm(workspace, () => this.start(() => this.form.read()));
    // The buttons that were pressed go away, and would take the focus with them.
    const goOn = () => {
      this.start(() => workspace.preferences.study!);
      find('#study-tab').focus();
    };
    find('#study-go-on').onclick = goOn;
    find('#study-discard').onclick = () => {
      workspace.prefer('study', undefined);
      find('#study-tab').focus();
    };
    const { study } = workspace.preferences;
    if (study)
      showNotice('warning', `The ${kindOf(study)} of ${study.title} is not finished`, [], {
        label: 'Go on',
        act: goOn,
      });
  }

  draw(): void {
    this.form.show(this.host.scene(), this.host.file());
    const { study } = this.workspace.preferences;
    find('#study-unfinished').hidden = !study || !!this.running;
    if (study)
      setText(
        find('#study-unfinished p'),
        `The ${kindOf(study)} of ${study.title} is not finished. What is solved is kept.`,
      );
  }

  private start(read: () => StudyRequest): void {
    void attempt('The study cannot be run', () => {
      const stored = read();
      const request = { ...stored, reread: stored.file && rereaderOf(stored.file) };
      const fit = request.aim && { ...request, ...request.aim };
      const variants = fit ? [] : planSweep(request.parameters, request.sampling);
      if (fit) checkFit(fit);
      else checkVariants(request, variants);
      this.host.showTab();
      this.runner.study(`The ${kindOf(request)}`, async (session) => {
        this.workspace.prefer('study', (this.running = stored));
        showResult([]);
        log.replaceChildren();
        try {
          const end = await (fit ? this.fit(fit, session) : this.sweep(request, variants, session));
          if (end.isWhole) this.workspace.prefer('study', undefined);
          return end;
        } finally {
          this.running = undefined;
          this.workspace.changed();
        }
      });
    });
  }

  /** The run of this variant, if the study has solved it and it is still in the table. */
  private recall(request: StudyRequest, variant: Variant): (Entry & Solved) | undefined {
    let wanted: object;
    try {
      wanted = variantScene(request, variant).document;
    } catch {
      return undefined;
    }
    const isVaried = request.parameters.some(({ path }) => path === 'rig.slowdown');
    const comparable = (scene: object) => (isVaried ? scene : withoutSlowdown(scene));
    return this.workspace.runs.find(
      (entry): entry is Entry & Solved =>
        entry.added >= request.began &&
        (entry.summary?.status ?? 'stopped') !== 'stopped' &&
        isSame(comparable(entry.scene!), comparable(wanted)),
    );
  }

  private async sweep(request: StudyRequest, variants: Variant[], { engine, signal, run }: Session) {
    const missing = variants.filter((variant) => !this.recall(request, variant));
    let [done, failed] = [variants.length - missing.length, 0];
    const status = () => `${done} of ${counted(variants.length, 'variant')} done`;
    await solveVariants(engine, request, missing, {
      signal,
      run: (job, models) =>
        run(job, models, ({ fraction }) => ({
          text: status(),
          fraction: (done + models.length * fraction) / variants.length,
        })),
      solved({ name }, { status, cause }) {
        if (status !== 'stopped') done++;
        if (!cause || (status === 'stopped' && signal.aborted)) return;
        if (status !== 'stopped') failed++;
        logLine(name, `${status}: ${cause}`);
      },
    });
    const isWhole = done === variants.length;
    if (isWhole) {
      const lines = [
        `${counted(done - failed, 'run')} in the table.`,
        ...(failed ? [`${failed} failed, as listed below.`] : []),
      ];
      showResult(['The sweep is finished', lines.join(' ')], failed ? 'warning' : 'good');
      this.host.swept();
    }
    return { isWhole, status: status() };
  }

  private async fit(fit: Fit & StudyRequest, { engine, signal, run }: Session) {
    let text = '';
    const calibration = await calibrate(engine, fit, {
      signal,
      run: (job, models) => run(job, models, ({ fraction }) => ({ text, fraction })),
      recall: (variant) => this.recall(fit, variant),
      onRound(round, variants) {
        text = `Round ${round}, ${counted(variants.length, 'variant')}`;
        log.append(element('h3', {}, `Round ${round}`));
      },
      onTrial(trial) {
        if (trial.fault !== 'stopped' || !signal.aborted) logLine(trial.name, describeTrial(fit, trial));
      },
    });
    const { status, trials, best, scene } = calibration;
    if (status === 'stopped') return { isWhole: false, status: text };

    // The plots are left with the nearest run, beside whatever was there before.
    for (const trial of trials) {
      const entry = this.recall(fit, trial);
      if (entry && trial === best) this.workspace.prefer('selected', entry.id);
      else if (entry && best) this.workspace.change(entry, { visible: false });
    }
    const saved = scene ? ['The fitted scene is in the editor, and saved as a file.'] : [];
    if (scene) {
      const set = fit.parameters.map(({ path }, i) => `${path}=${best!.values[i]}`);
      const fitted = sceneFileOf(`${fit.title} fitted.json`, { title: fit.title, ...scene });
      this.host.fitted({ ...(fit.file && withParameters(fit.file, set)), ...fitted });
    }
    showResult([...describeCalibration(fit, calibration), ...saved], scene ? 'good' : 'warning');
    return { isWhole: true, status: `${status} in ${counted(trials.length, 'run')}` };
  }
}
