/** Force-displacement curves as an SVG for the manual. */
import { analyseCrush, type Run } from '../src/index.ts';
import { DISPLACEMENT_AXIS } from '../src/report/charts.ts';
import { chartSvg } from '../src/report/svg.ts';
import { COLOURS } from '../src/report/trace.ts';

export interface Line {
  name: string;
  run: Run;
  /** A reference mean force in kN, drawn dashed as far as `stroke`. */
  reference?: { force: number; stroke?: number };
}

export function forcePlot(runs: Line[]): string {
  const lines = runs.flatMap(({ name, run: { history, specimen, summary }, reference }, i) => {
    const { stroke_mm, filteredForce_kN } = analyseCrush(history, specimen, summary.crush.filter).curves;
    const ours = { name, colour: COLOURS[i], x: stroke_mm, y: filteredForce_kN };
    if (!reference) return [ours];
    const { force, stroke = summary.crush.stroke_mm } = reference;
    return [ours, { name: 'Reference mean', colour: ours.colour, x: [0, stroke], y: [force, force], dashed: true }];
  });
  const { filter } = runs[0].run.summary.crush;
  const note = filter === 'none' ? 'unfiltered' : `filtered at ${filter}`;
  return chartSvg({ title: 'Force', note, x: DISPLACEMENT_AXIS, y: { label: 'Force', unit: 'kN' }, lines }).text;
}
