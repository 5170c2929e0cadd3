/** SEA against peak force: a good absorber has much of the first and little of the second. */
import type { Summary } from '../results/summary.ts';
import type { Range } from './charts.ts';
import { BASES, type CompareSettings, type Comparison } from './comparison.ts';
import { markup, type Markup } from './markup.ts';
import { shortened, ticks } from './svg.ts';
import { formatFigure } from './table.ts';
import type { Look, Trace } from './trace.ts';

export interface Design extends Look {
  peak: number;
  sea: number;
  /** Why it cannot be among the best. */
  fault?: string;
  /** What the plot calls it. Default: its place among the best. */
  number?: number;
}

/** Why a run's figures do not stand for its design, in a word. */
export function faultOf({ status, outcome, trust }: Pick<Summary, 'status' | 'outcome' | 'trust'>): string | undefined {
  if (status !== 'finished') return status;
  if (outcome === 'buckled' || outcome === 'broke' || outcome === 'bottomed-out') return outcome;
  return trust.verdict === 'unsound' ? 'unsound' : undefined;
}

/** The Pareto front, by rising peak: those that no other equals or beats on both counts and beats on one. */
export function bestTradeOffs<T extends Design>(designs: T[]): T[] {
  const sound = designs.filter(({ fault, sea, peak }) => !fault && sea > 0 && peak > 0);
  const front: T[] = [];
  for (const design of sound.sort((a, b) => a.peak - b.peak || b.sea - a.sea)) {
    const last = front.at(-1);
    if (!last || design.sea > last.sea || (design.sea === last.sea && design.peak === last.peak)) front.push(design);
  }
  return front;
}

export const seaKey = (basis: CompareSettings['basis']) => (basis === 'whole' ? 'seaWholeMass_J_per_g' : 'sea_J_per_g');

/** Those that have ended and have an SEA. A test is shown, but is not a design to choose. */
export function designsOf<T extends Trace>({ rows, settings }: Comparison<T>): (Design & { trace: T })[] {
  return rows.flatMap(({ trace, crush }) => {
    const { name, colour, summary, test } = trace;
    const sea = crush[seaKey(settings.basis)];
    if (sea === null || !(summary || test)) return [];
    return { trace, name, colour, sea, peak: crush.peakForce_kN, fault: summary ? faultOf(summary) : 'test' };
  });
}

export const TRADE_OFF_KEY = 'Ringed: no other run has both more SEA and a lower peak. Hollow: a test or a failed run.';
const KEY_LINE = 18;

function padded(values: number[]): Range {
  if (!values.length) return [0, 1];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const margin = Math.max(0.12 * (high - low), 0.01 * Math.abs(high)) || 1;
  return [low < 0 ? low - margin : Math.max(low - margin, 0), high + margin];
}

/** With a `size`, it is the bare plot in the colour of the text around it. Without, it is a file with its key. */
export function tradeOffSvg(designs: Design[], basis: CompareSettings['basis'], size?: Range): Markup {
  const [width, plotHeight] = size ?? [720, 380];
  const [left, right, top, bottom] = [56, width - 16, size ? 8 : 40, plotHeight - 40];
  const best = bestTradeOffs(designs);
  // A diverged run's force can be anything, and would squash the rest.
  const shown = designs.filter(({ fault }) => fault !== 'diverged');
  const [across, up] = [padded(shown.map(({ peak }) => peak)), padded(shown.map(({ sea }) => sea))];
  const toX = (peak: number) => Math.round(left + ((right - left) * (peak - across[0])) / (across[1] - across[0]));
  const toY = (sea: number) => Math.round(bottom + ((top - bottom) * (sea - up[0])) / (up[1] - up[0]));
  const figures = ({ name, sea, peak, fault }: Design) =>
    `${shortened(name, 70)}: ${formatFigure(sea)} J/g at ${formatFigure(peak)} kN${fault ? ` (${fault})` : ''}`;

  // Where numbers would lie on each other, only the first is written.
  const numbered: Design[] = [];
  for (const design of best) {
    const last = numbered.at(-1);
    if (!last || Math.hypot(toX(design.peak) - toX(last.peak), toY(design.sea) - toY(last.sea)) > 14)
      numbered.push(design);
  }
  const dots = [...shown.filter((design) => !best.includes(design)), ...best].map((design) => {
    const { colour, fault } = design;
    const [x, y, rank] = [toX(design.peak), toY(design.sea), best.indexOf(design) + 1];
    return markup`<g data-design="${designs.indexOf(design)}"><title>${figures(design)}</title><circle cx="${x}" cy="${y}" r="4" fill="${colour}" fill-opacity="${fault ? 0 : 1}" stroke="${colour}" stroke-width="1.5"/>${
      rank > 0 &&
      markup`<circle class="best" cx="${x}" cy="${y}" r="8" fill="none" stroke="currentColor" stroke-width="1.5"/><text x="${x - 9}" y="${y - 9}" text-anchor="end" font-weight="600">${numbered.includes(design) && (design.number ?? rank)}</text>`
    }</g>\n`;
  });
  const key = size ? [] : [TRADE_OFF_KEY, ...best.map((design, i) => `${design.number ?? i + 1}. ${figures(design)}`)];
  const height = plotHeight + (size ? 0 : KEY_LINE * (key.length + 1));
  const grid = markup`stroke="currentColor" stroke-opacity="0.12"`;

  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="SEA against peak force" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="${size ? 11 : 12}" fill="currentColor"${!size && markup` color="#1b222c"`}>
${!size && markup`<rect width="${width}" height="${height}" fill="#fff"/><text x="${left}" y="24" font-size="15" font-weight="600">SEA against peak force</text>`}
${ticks(across).map((x) => markup`<path d="M${toX(x)} ${top}V${bottom}" ${grid}/><text x="${toX(x)}" y="${bottom + 16}" text-anchor="middle">${x}</text>\n`)}
${ticks(up).map((y) => markup`<path d="M${left} ${toY(y)}H${right}" ${grid}/><text x="${left - 6}" y="${toY(y) + 4}" text-anchor="end">${y}</text>\n`)}
<polyline fill="none" stroke="currentColor" stroke-opacity="0.5" stroke-dasharray="4 3" points="${best.map(({ peak, sea }) => `${toX(peak)},${toY(sea)}`).join(' ')}"/>
${dots}<text x="${(left + right) / 2}" y="${bottom + 34}" text-anchor="middle">Peak force (kN)</text>
<text transform="translate(14 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">SEA (J/g of the ${BASES[basis]})</text>
${key.map((text, i) => markup`<text x="${left}" y="${plotHeight + KEY_LINE * (i + 1)}">${text}</text>\n`)}</svg>
`;
}
