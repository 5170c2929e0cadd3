/** The 3D half of the page: one run, two side by side, or the scene that is being edited. */
import type { Geometry, Model } from '../../index.ts';
import type { Framing } from '../../render/camera.ts';
import type { Picked } from '../../render/pick.ts';
import type { ViewOptions } from '../../render/view.ts';
import { find, setChoices } from '../dom.ts';
import type { Live } from '../runner.ts';
import type { Entry } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import { Legend } from './legend.ts';
import { Pane, type Subject } from './pane.ts';
import { previewOf, Subjects } from './subjects.ts';
import { Timeline } from './timeline.ts';
import { ViewPanel } from './view-panel.ts';

const besideList = find<HTMLSelectElement>('#beside');

export interface StageHost {
  /** After every change of time or subject. */
  drawn(): void;
  picked(): void;
}

export class Stage {
  readonly options: ViewOptions = {
    ...{ contour: 'plasticStrain', level: 0, low: 0, high: 1, edges: true, walls: true, fibres: false },
    ...{ sectionAxis: -1, sectionAt: 0, sectionFlipped: false, hiddenParts: [] },
  };
  readonly timeline = new Timeline(() => this.draw());
  private readonly panes: Pane[] = [];
  private readonly legend = new Legend(this.options, () => this.draw());
  private readonly panel: ViewPanel;
  private readonly subjects: Subjects;
  private preview?: Subject;
  private selected?: Entry;
  private wasGrowing = false;
  private besideId = '';
  /** What the cameras were last fitted to. */
  private framing?: Framing;
  /** They were then fitted to a later frame, which suits no other subject. */
  private reframedFor?: Geometry;

  constructor(
    private readonly workspace: Workspace,
    live: Map<Entry, Live>,
    private readonly device: GPUDevice | undefined,
    private readonly host: StageHost,
  ) {
    this.subjects = new Subjects(workspace, live);
    const resetCamera = () => {
      const widest = this.widest('presentFraming');
      if (widest) this.panes[0].view?.orbit.frame(widest);
      this.reframedFor = this.panes[0].subject?.geometry;
    };
    this.panel = new ViewPanel(this.options, this.legend, { changed: () => this.draw(), resetCamera });
    this.selected = workspace.selected;
    this.addPane();
    besideList.addEventListener('change', () => this.showBeside(besideList.value));
  }

  /** Those that show something. */
  get shown(): (Pane & { subject: Subject })[] {
    return this.panes.filter((pane): pane is Pane & { subject: Subject } => pane.subject !== undefined);
  }

  private addPane(): void {
    const pane = new Pane(this.options, this.device, (pane, picked) => this.pick(pane, picked));
    find('#panes').append(pane.node);
    this.panes.push(pane);
    void pane.ready.then(() => {
      const [first] = this.panes;
      if (pane !== first && first.view) pane.view?.orbit.tieTo(first.view.orbit);
      this.draw();
    });
  }

  pick(pane: Pane, picked?: Picked): void {
    for (const other of this.panes) if (other.view) other.view.picked = other === pane ? picked : undefined;
    if (picked) this.host.picked();
    this.draw();
  }

  /** Shows a scene that has not been run, until a run is watched or started. */
  showScene(model: Model): void {
    this.preview = previewOf(model);
    this.selected = this.workspace.selected;
    this.draw();
  }

  watch(entry: Entry): void {
    this.preview = undefined;
    this.workspace.prefer('selected', entry.id);
  }

  showBeside(id: string): void {
    [this.besideId, this.preview] = [id, undefined];
    this.draw();
  }

  draw(): void {
    const { workspace, timeline, panes } = this;
    const { selected } = workspace;
    const isGrowing = !!selected && workspace.isGrowing(selected);
    const isGoingOn = isGrowing && !this.wasGrowing;
    this.wasGrowing = isGrowing;
    if (selected && (selected !== this.selected || isGoingOn)) {
      // Choosing the run that is beside the first swaps the two.
      if (selected.id === this.besideId) this.besideId = this.selected?.id ?? '';
      [this.selected, this.preview] = [selected, undefined];
      if (isGrowing) return timeline.seek(Infinity);
    }
    const others = workspace.runs.filter((entry) => entry !== selected);
    const beside = this.preview ? undefined : others.find(({ id }) => id === this.besideId);
    const choices = others.map(({ id, name }): [string, string] => [id, `Beside ${name}`]);
    setChoices(besideList, [['', beside ? 'One run alone' : 'Side by side…'], ...choices], beside?.id ?? '');
    besideList.hidden = !others.length;

    const runs = this.subjects.of([selected, beside].flatMap((entry) => entry ?? []));
    const subjects = this.preview ? [this.preview] : runs;
    if (subjects.length > panes.length) this.addPane();
    document.body.classList.toggle('side-by-side', subjects.length > 1);
    const present = subjects.filter((subject) => subject !== undefined);
    const most = (key: 'solved' | 'end') => Math.max(0, ...present.map((subject) => subject[key]));
    // While one is being solved, the other keeps to its time.
    const growing = present.find(({ solved, end }) => solved < end);
    timeline.setSpan(growing?.solved ?? most('solved'), most('end'));
    this.legend.draw(present);
    this.panel.draw(present.map(({ geometry }) => geometry));
    panes.forEach((pane, i) => {
      pane.node.hidden = i > 0 && i >= subjects.length;
      pane.show(subjects[i], timeline.time, timeline.isFollowing);
    });
    this.fitCameras();
    this.host.drawn();
  }

  private widest(key: 'framing' | 'presentFraming'): Framing | undefined {
    return this.panes.flatMap(({ view }) => view?.[key] ?? []).sort((a, b) => b.radius - a.radius)[0];
  }

  /** The view stays put through a small change of size, so that the change can be seen. */
  private fitCameras(): void {
    const widest = this.widest('framing');
    if (!widest) return;
    const isAlike = widest.isPlanar === this.framing?.isPlanar;
    const change = widest.radius / (this.framing?.radius ?? 1);
    const isStale = this.reframedFor && this.reframedFor !== this.panes[0].subject?.geometry;
    if (isAlike && change > 0.8 && change < 1.15 && !isStale) return;
    this.panes[0].view?.orbit.frame(widest, isAlike);
    [this.framing, this.reframedFor] = [widest, undefined];
  }
}
