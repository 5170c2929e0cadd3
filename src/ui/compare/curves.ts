/** The force, SEA and energy plots. */
import { freeTravel } from '../../mesh/platen.ts';
import { comparisonCharts } from '../../report/charts.ts';
import { find, setText } from '../dom.ts';
import { likelyEnd, type Live } from '../runner.ts';
import type { Entry } from '../storage.ts';
import type { Workspace } from '../workspace.ts';
import { PlotGroup } from './plot-group.ts';

/** How far a run will go along the x axis, where that is known. */
function plannedWidth(live: Live, byTime: boolean): number {
  const { scene, walls, gauge, platen } = live.model;
  const wall = walls[gauge.displacement.wall ?? -1];
  if (byTime) return likelyEnd(live);
  return wall && wall.mass === undefined ? Math.min(freeTravel(wall, scene.endTime), platen?.limit ?? Infinity) : 0;
}

export class Curves extends PlotGroup {
  constructor(
    private readonly workspace: Workspace,
    private readonly live: Map<Entry, Live>,
    onSeek: (time: number) => void,
  ) {
    super(
      ['#force-plot', '#sea-plot', '#energy-plot'].map((id) => find(id)),
      onSeek,
    );
  }

  draw(): void {
    const comparison = this.workspace.comparison(true);
    const { force, sea, energy } = comparisonCharts(comparison);
    const widths = [...this.live.values()].map((live) => plannedWidth(live, comparison.settings.against === 'time'));
    this.show([force, sea, energy], Math.max(0, ...widths));
    const sources = [...new Set(sea.lines.flatMap(({ band }) => band?.source ?? []))];
    const timeless = comparison.rows.length - force.lines.length;
    const notes = [
      sources.length && `Bands: tests by ${sources.join('; ')}.`,
      timeless && `${timeless} with no time cannot be drawn against it.`,
    ];
    setText(find('#plot-notes'), notes.filter(Boolean).join(' '));
  }
}
