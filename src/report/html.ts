/** A comparison as one HTML file, with no script and no outside request. */
import type { History } from '../results/history.ts';
import { documentText } from '../scene/document.ts';
import { rounded } from '../scene/problems.ts';
import { comparisonCharts, ledgerChart } from './charts.ts';
import { describeMethod, describeRow, type Comparison, type Row } from './comparison.ts';
import { describeDifference } from './differences.ts';
import { Markup, markup } from './markup.ts';
import { probeCharts } from './probe-charts.ts';
import { chartSvg } from './svg.ts';
import { changeOf, columnsOf, formatChange, formatFigure, nameParts } from './table.ts';
import { designsOf, tradeOffSvg } from './trade-offs.ts';

const STYLE = new Markup(`
body { max-width: 1000px; margin: 32px auto; padding: 0 20px; color: #1b222c; background: #fff; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
table { width: 100%; margin: 16px 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 6px 8px; border-bottom: 1px solid #e2e6ec; text-align: right; vertical-align: top; white-space: nowrap }
th:first-child { text-align: left; white-space: normal }
small { display: block; color: #566172; font-weight: 400 }
i { display: inline-block; width: 10px; height: 10px; margin-right: 8px; border-radius: 50% }
section > svg, img { max-width: 100%; height: auto; break-inside: avoid }
section { margin-top: 32px }
pre { padding: 12px; background: #f4f6f9; font-size: 12px; white-space: pre-wrap }
.sound { color: #1a7448 } .doubtful { color: #8f5a00 } .unsound { color: #c0343a }
`);

function table(comparison: Comparison): Markup {
  const columns = columnsOf(comparison);
  const rows = comparison.rows.map((row) => {
    const { name, colour, summary } = row.trace;
    const note = [row === comparison.baseline && 'baseline', describeRow(row)].filter(Boolean).join(' · ');
    return markup`<tr><th scope="row"><i style="background:${colour}"></i>${name}<small>${note}</small></th>${columns.map(
      (column) =>
        markup`<td>${formatFigure(column.value(row))}<small>${formatChange(changeOf(comparison, row, column))}</small></td>`,
    )}<td class="${summary?.trust.verdict}">${summary?.trust.verdict}<small>${summary?.outcome}</small></td></tr>\n`;
  });
  const head = columns.map(({ label, unit }) => markup`<th scope="col">${label}<small>${unit}</small></th>`);
  return markup`<table><thead><tr><th scope="col">Run</th>${head}<th scope="col">Verdict</th></tr></thead><tbody>\n${rows}</tbody></table>`;
}

const list = (items: (string | Markup)[] = []) =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

function details({ trace: { name, summary, scene, history, test, specimen }, differences }: Row): Markup {
  if (!summary)
    return markup`<section><h2>${name}</h2><p>${test ? 'A measured curve.' : 'It was still being solved.'}</p>${list(test?.notes)}</section>\n`;
  const { elements, steps, endTime_ms, solveSeconds, adapter, outcome, trust, warnings } = summary;
  return markup`<section><h2>${name}</h2>
<p>${elements} elements, ${steps} steps to ${rounded(endTime_ms)} ms, solved in ${rounded(solveSeconds)} s on ${adapter}.${outcome && ` Outcome: ${outcome}.`}${specimen.parts && ` The SEA counts ${nameParts(specimen.parts)}.`}</p>
${list(differences?.map((difference) => describeDifference(difference, true)))}
${list(trust.checks.map(({ name, verdict, reason }) => markup`<b>${name}: <span class="${verdict}">${verdict}</span>.</b> ${reason}`))}
${list(warnings)}
${chartSvg(ledgerChart(history as History))}
<details><summary>Scene</summary><pre>${scene && documentText(scene)}</pre></details></section>\n`;
}

export const htmlPage = (title: string, body: Markup) =>
  markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>${title}</title><style>${STYLE}</style></head>
<body><main><h1>${title}</h1>
${body}
<p><small>Made with Crumple.</small></p></main></body></html>
`.text;

/** `picture` is a PNG of the 3D view as a data URL. */
export function reportHtml(comparison: Comparison, picture?: string): string {
  const { force, energy, sea } = comparisonCharts(comparison);
  const designs = designsOf(comparison);
  const tradeOffs = designs.length > 2 && tradeOffSvg(designs, comparison.settings.basis);
  const probes = probeCharts(comparison.rows.map(({ trace }) => trace)).map(
    ({ name, charts }) => markup`<section><h2>Probe ${name}</h2>${charts.map((chart) => chartSvg(chart))}</section>\n`,
  );
  return htmlPage(
    'Crush comparison',
    markup`<p>${describeMethod(comparison)}</p>
${table(comparison)}
<section>${[force, sea, energy].map((chart) => chartSvg(chart))}${tradeOffs}${picture && markup`<img src="${picture}" alt="The model in 3D">`}</section>
${probes}${comparison.rows.map(details)}`,
  );
}
