/** The selected run's probes, one at a time, under the same curves of the other runs on the plots. */
import { probeCharts, type ProbeCharts } from '../../report/probe-charts.ts';
import { element, find, setChoices, swatch } from '../dom.ts';
import { likelyEnd, type Live } from '../runner.ts';
import type { Entry } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import { PlotGroup } from './plot-group.ts';

const probeList = find<HTMLSelectElement>('#probes-name');

/** A short stretch of a line. */
function pen(colour: string, dash: number[]): HTMLElement {
  let end = 0;
  const stops = dash.map((length, i) => `${i % 2 ? 'transparent' : colour} ${end}px ${(end += length)}px`);
  const made = element('i', { className: 'pen' });
  made.style.background = dash.length ? `repeating-linear-gradient(to right, ${stops.join()})` : colour;
  return made;
}

export class ProbePlots extends PlotGroup {
  /** What the user chose last, which comes back with a run that has it. */
  private wanted?: string;

  constructor(
    private readonly workspace: Workspace,
    private readonly live: Map<Entry, Live>,
    onSeek: (time: number) => void,
  ) {
    super([...document.querySelectorAll<HTMLElement>('#probes .plot')], onSeek);
    probeList.addEventListener('change', () => {
      this.wanted = probeList.value;
      this.draw();
    });
  }

  private get all(): ProbeCharts[] {
    const { runs, selected } = this.workspace;
    const compared = runs.filter(({ visible }) => visible);
    return selected ? probeCharts(compared, selected) : [];
  }

  get chosen(): ProbeCharts | undefined {
    const { all } = this;
    return all.find(({ name }) => name === this.wanted) ?? all.at(0);
  }

  draw(): void {
    const { all, chosen } = this;
    if (!chosen) return;
    setChoices(
      probeList,
      all.map(({ name }) => [name, name]),
      chosen.name,
    );
    find('#probes-key').replaceChildren(
      ...chosen.key.map(({ name, colour, dash }) => element('li', {}, dash ? pen(colour, dash) : swatch(colour), name)),
    );
    const live = this.live.get(this.workspace.selected!);
    this.show(chosen.charts, live && likelyEnd(live));
  }
}
