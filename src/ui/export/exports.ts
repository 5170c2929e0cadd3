/** What can be taken away from the page. */
import { describeProblem, historyCsv, writeRunFile } from '../../index.ts';
import { comparisonCharts } from '../../report/charts.ts';
import type { Comparison } from '../../report/comparison.ts';
import { curvesCsv, probesCsv, tableCsv } from '../../report/csv.ts';
import { reportHtml } from '../../report/html.ts';
import { chartSvg, stackedSvg } from '../../report/svg.ts';
import { designsOf, tradeOffSvg } from '../../report/trade-offs.ts';
import type { Curves } from '../compare/curves.ts';
import type { ProbePlots } from '../compare/probe-plots.ts';
import type { Editor } from '../edit/editor.ts';
import { shareLink, standaloneText } from '../edit/share.ts';
import { find } from '../dom.ts';
import type { MenuItem } from '../menu.ts';
import { attempt, showNotice } from '../notice.ts';
import { inBackground } from '../open/background.ts';
import { stemOf } from '../scene-files.ts';
import type { Entry } from '../storage.ts';
import type { Stage } from '../watch/stage.ts';
import type { Workspace } from '../workspace.ts';
import { download, fileStem } from './download.ts';
import { rasterise, stagePicture, toPng } from './pictures.ts';
import { zipVtk } from './vtk-zip.ts';

/** Mail and chat programs may cut a link that is longer. */
const LONG_LINK = 8000;

const item = (label: string, disabled: boolean, work: () => unknown): MenuItem => ({
  ...{ label, disabled },
  act: () => void attempt(`${label}: not saved`, work),
});

/** Shows how `work` goes, in a dialog that can cancel it. */
async function whileBusy<Result>(
  heading: string,
  work: (signal: AbortSignal, onProgress: (fraction: number) => void) => Promise<Result>,
): Promise<Result> {
  const dialog = find<HTMLDialogElement>('#busy');
  const progress = find<HTMLProgressElement>('#busy progress');
  const cancelling = new AbortController();
  dialog.onclose = () => cancelling.abort();
  [progress.value, find('#busy-heading').textContent] = [0, heading];
  dialog.showModal();
  return work(cancelling.signal, (fraction) => (progress.value = fraction)).finally(() => dialog.close());
}

export class Exports {
  constructor(
    private readonly workspace: Workspace,
    private readonly stage: Stage,
    private readonly plots: { curves: Curves; probes: ProbePlots },
    private readonly editor: Editor,
  ) {}

  /** Of the curves that are on the plots, as they are zoomed. */
  menu(): MenuItem[] {
    const { workspace, stage } = this;
    const comparison = workspace.comparison(true);
    const isEmpty = !comparison.rows.length;
    const charts = comparisonCharts(comparison);
    const hasPicture = stage.shown.some(({ view }) => view);
    const picture = async () => (hasPicture ? (await stagePicture(stage)).canvas.toDataURL() : undefined);
    const plots = (['force', 'sea', 'energy'] as const).flatMap((key) => {
      const svg = () => chartSvg(charts[key], this.plots.curves.zoom);
      return [
        item(`${charts[key].y.label} plot (SVG)`, isEmpty, () => download(`${key}.svg`, svg().text)),
        item(`${charts[key].y.label} plot (PNG)`, isEmpty, async () =>
          download(`${key}.png`, await toPng(await rasterise(svg(), 2))),
        ),
      ];
    });
    return [
      item('Report (HTML)', isEmpty, async () => download('report.html', reportHtml(comparison, await picture()))),
      item('Table (CSV)', isEmpty, () => download('comparison.csv', tableCsv(comparison))),
      item('Curves (CSV)', isEmpty, () => download('curves.csv', curvesCsv(comparison))),
      'line',
      ...plots,
      item('Trade-offs (SVG)', isEmpty, () =>
        download('trade-offs.svg', tradeOffSvg(designsOf(comparison), comparison.settings.basis).text),
      ),
      ...this.probeItems(comparison),
      'line',
      item('3D view (PNG)', !hasPicture, async () => download('view.png', await toPng(await stagePicture(stage)))),
      item('Video of the crush', !hasPicture || !stage.timeline.solved, () => this.saveVideo()),
      ...this.runItems(workspace.selected).slice(0, 2),
      'line',
      item('Scene (JSON)', false, () => this.saveScene()),
      item('Scene as an LS-DYNA deck', false, () => this.saveDeck()),
      item('Copy a link to the scene', false, () => this.copyLink()),
    ];
  }

  /** The plots are those of the probe that is chosen. */
  private probeItems(comparison: Comparison): MenuItem[] {
    const { chosen, zoom } = this.plots.probes;
    const table = comparison.rows.some(({ trace }) => trace.history.probes)
      ? [item('Probes (CSV)', false, () => download('probes.csv', probesCsv(comparison)))]
      : [];
    if (!chosen) return table;
    const [stem, svg] = [`probe-${fileStem(chosen.name)}`, () => stackedSvg(chosen.charts, zoom)];
    return [
      'line',
      ...table,
      item(`Probe ${chosen.name} (SVG)`, false, () => download(`${stem}.svg`, svg().text)),
      item(`Probe ${chosen.name} (PNG)`, false, async () =>
        download(`${stem}.png`, await toPng(await rasterise(svg(), 2))),
      ),
    ];
  }

  runItems(entry?: Entry): MenuItem[] {
    const isMissing = !entry?.summary;
    const [stem, load] = [fileStem(entry?.name ?? ''), () => this.workspace.load(entry!)];
    return [
      item('Run file', isMissing, async () => download(`${stem}.crumple`, writeRunFile(await load()))),
      item('VTK series for ParaView (ZIP)', isMissing, async () => {
        const zip = await whileBusy('Writing the series', async (...watch) => zipVtk(await load(), stem, ...watch));
        if (zip) download(`${stem}-vtk.zip`, zip);
      }),
      item('History (CSV)', isMissing, async () => download(`${stem}.csv`, historyCsv(await load()))),
    ];
  }

  saveScene(): void {
    const { file } = this.editor;
    download(`${fileStem(stemOf(file.name))}.json`, standaloneText(file));
    this.workspace.hasEdits = false;
  }

  private async saveDeck(): Promise<void> {
    const { file } = this.editor;
    // A deck that was opened keeps its name, and is not taken for this one.
    const name = `${fileStem(stemOf(file.name))}${file.deck ? '-crumple' : ''}.k`;
    const written = (await inBackground(`Writing ${name}`, ['writeDeck', file]))?.result;
    if (!written) return;
    download(name, written.blob);
    const lacking = file.deck?.report.keywords.unsupported.map(
      ({ keyword }) => `It lacks the first deck's ${keyword}.`,
    );
    const lines = [...new Set(lacking), ...written.messages.map(describeProblem)];
    const heading = `${name} is saved, in mm, ms and g`;
    showNotice(
      lines.length ? 'warning' : 'news',
      lines.length ? `${heading}. Not all has an exact counterpart` : heading,
      lines,
    );
  }

  private async copyLink(): Promise<void> {
    const link = shareLink(this.editor.file, location.origin + location.pathname);
    const reach = /^(localhost|127\.)/.test(location.hostname)
      ? 'It opens for anyone who runs Crumple on the same port.'
      : 'The scene is in the link itself; no server sees it.';
    const length = `It is ${link.length.toLocaleString('en')} characters long, and mail or chat may cut it. A file is safer.`;
    try {
      await navigator.clipboard.writeText(link);
      showNotice('news', 'Link copied', link.length > LONG_LINK ? [reach, length] : [reach]);
    } catch {
      showNotice('warning', 'The browser did not allow copying. Here is the link.', [link, reach]);
    }
  }

  private async saveVideo(): Promise<void> {
    const video = await whileBusy('Making the video', async (...watch) => {
      const { recordVideo } = await import('./video.ts');
      return recordVideo(this.stage, comparisonCharts(this.workspace.comparison(true)).force, ...watch);
    });
    if (video) download(fileStem(this.stage.shown[0].subject.title) + video.extension, video.bytes);
  }
}
