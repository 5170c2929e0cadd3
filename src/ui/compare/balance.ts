/** The selected run's energy balance, and the verdict on it. */
import type { History } from '../../index.ts';
import { ledgerChart, TIME_AXIS } from '../../report/charts.ts';
import { nameParts } from '../../report/table.ts';
import { VERDICTS, type Verdict } from '../../results/verdict/check.ts';
import { judgeTrust } from '../../results/verdict/trust.ts';
import { element, find, setText, swatch } from '../dom.ts';
import { likelyEnd, type Live } from '../runner.ts';
import type { Entry } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import { PlotGroup } from './plot-group.ts';

const MEANINGS: Record<Verdict, string> = {
  sound: 'passes every check. Its figures are as good as its materials.',
  doubtful: 'needs a second look before you use its figures.',
  unsound: 'cannot be trusted. Mend what is marked below and run it again.',
};

const describeEnd = ({ summary, specimen: { parts } }: Entry) =>
  summary?.outcome && parts ? ` Outcome: ${summary.outcome}. The SEA counts ${nameParts(parts)}.` : '';

export class Balance extends PlotGroup {
  constructor(
    private readonly workspace: Workspace,
    private readonly live: Map<Entry, Live>,
    onSeek: (time: number) => void,
  ) {
    super([find('#ledger-plot')], onSeek);
  }

  draw(): void {
    const entry = this.workspace.selected;
    const live = entry && this.live.get(entry);
    const history = entry?.history as History;
    const trust = entry?.summary?.trust ?? (live && judgeTrust(live.model, history));
    const chart = entry
      ? ledgerChart(history)
      : { title: 'Energy balance', note: '', x: TIME_AXIS, y: { label: 'Energy', unit: 'J' }, lines: [] };
    this.show([chart], live && likelyEnd(live));
    find('#ledger-key').replaceChildren(
      ...chart.lines.map(({ name, colour }) => element('li', {}, swatch(colour), name)),
    );

    setText(
      find('#verdict'),
      trust
        ? `${entry!.summary ? '' : 'So far, '}${entry!.name} ${MEANINGS[trust.verdict]}${describeEnd(entry!)}`
        : 'Run a scene to see its verdict and its energy balance.',
    );
    const item = (verdict: Verdict, name: string, reason: string) =>
      element(
        'li',
        {},
        element('span', { className: `verdict ${verdict}` }, verdict),
        element('p', {}, element('b', {}, `${name}. `), reason),
      );
    const warnings = entry?.summary?.warnings.filter((text) => text !== entry.summary!.stop?.message) ?? [];
    const worstFirst = (trust?.checks ?? []).toSorted(
      (a, b) => VERDICTS.indexOf(b.verdict) - VERDICTS.indexOf(a.verdict),
    );
    find('#checks').replaceChildren(
      ...worstFirst.map(({ verdict, name, reason }) => item(verdict, name, reason)),
      ...warnings.map((text) =>
        element('li', {}, element('span', { className: 'verdict' }, 'note'), element('p', {}, text)),
      ),
    );
  }
}
