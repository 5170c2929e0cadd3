/** The plots and the 3D view as pixels, on white. */
import { PALETTES } from '../../render/colours.ts';
import { CONTOURS, isLayered } from '../../render/contours.ts';
import { axisTitle } from '../../report/charts.ts';
import type { Markup } from '../../report/markup.ts';
import { formatFigure } from '../../report/table.ts';
import { FAILURE_MODES } from '../../shaders/frame-records.ts';
import { element } from '../dom.ts';
import { ownColours, scaleLabels } from '../watch/legend.ts';
import type { Stage } from '../watch/stage.ts';

export type Context = CanvasRenderingContext2D;

export const newPicture = (width: number, height: number) => element('canvas', { width, height }).getContext('2d')!;

export const toPng = ({ canvas }: Context) => new Promise<Blob>((done) => canvas.toBlob((blob) => done(blob!)));

export async function rasterise(svg: Markup, scale: number): Promise<Context> {
  const image = element('img', { src: `data:image/svg+xml,${encodeURIComponent(svg.text)}` });
  await image.decode();
  const picture = newPicture(scale * image.width, scale * image.height);
  picture.drawImage(image, 0, 0, picture.canvas.width, picture.canvas.height);
  return picture;
}

function write(
  picture: Context,
  text: string,
  x: number,
  y: number,
  size = 15,
  align: CanvasTextAlign = 'left',
  most?: number,
): void {
  Object.assign(picture, { font: `${size}px system-ui, sans-serif`, fillStyle: '#1b222c', textAlign: align });
  picture.fillText(text, x, y, most);
}

function paintLegend(picture: Context, { options, shown }: Stage, left: number, bottom: number): void {
  const { palette } = CONTOURS[options.contour];
  const level = isLayered(options.contour) && shown[0].subject.geometry.levels[options.level - 1];
  const title = [axisTitle(CONTOURS[options.contour]), level].filter(Boolean).join(' · ');
  const stops = PALETTES[palette];
  if (palette === 'modes') {
    FAILURE_MODES.forEach(([, name], mode) => {
      const y = bottom - 20 * (FAILURE_MODES.length - 1 - mode);
      picture.fillStyle = stops[mode];
      picture.fillRect(left, y - 12, 13, 13);
      write(picture, name, left + 20, y);
    });
    return write(picture, title, left, bottom - 20 * FAILURE_MODES.length - 4);
  }
  const width = 260;
  const ramp = picture.createLinearGradient(left, 0, left + width, 0);
  stops.forEach((stop, i) => ramp.addColorStop(i / (stops.length - 1), stop));
  picture.fillStyle = ramp;
  picture.fillRect(left, bottom - 32, width, 14);
  write(picture, title, left, bottom - 40);
  scaleLabels(options).forEach((label, i) =>
    write(picture, label, left + (i * width) / 2, bottom, 14, (['left', 'center', 'right'] as const)[i]),
  );
}

function paintOwnColours(picture: Context, { options, shown }: Stage, right: number, bottom: number): void {
  const subjects = shown.map(({ subject }) => subject);
  ownColours(subjects, options).forEach(({ colour, label }, i) => {
    picture.fillStyle = colour;
    picture.fillRect(right - 70, bottom - 20 * i - 12, 13, 13);
    write(picture, label, right - 50, bottom - 20 * i);
  });
}

/** Calls `work` with a function that paints the stage as it is then, with its captions and legend. */
export async function withStagePainter<T>(
  stage: Stage,
  [width, height]: [number, number],
  work: (paint: (picture: Context) => void) => T | Promise<T>,
): Promise<T> {
  const panes = stage.shown.filter(({ view }) => view);
  if (!panes.length) throw new Error('The 3D view shows nothing. Run a scene or open a run first.');
  const paneWidth = Math.floor(width / panes.length);
  for (const { view } of panes) view!.setSize([paneWidth, height]);
  try {
    return await work((picture) => {
      picture.fillStyle = '#fff';
      picture.fillRect(0, 0, picture.canvas.width, picture.canvas.height);
      panes.forEach(({ view, subject }, i) => {
        view!.draw();
        picture.drawImage(view!.canvas, i * paneWidth, 0);
        write(picture, subject.title, i * paneWidth + 24, 38, 20, 'left', paneWidth - 48);
      });
      write(picture, `${formatFigure(stage.timeline.time)} ms`, 24, 64);
      paintLegend(picture, stage, 24, height - 20);
      paintOwnColours(picture, stage, width - 24, height - 20);
    });
  } finally {
    for (const { view } of panes) view!.setSize();
  }
}

export const stagePicture = (stage: Stage) =>
  withStagePainter(stage, [1280, 720], (paint) => {
    const picture = newPicture(1280, 720);
    paint(picture);
    return picture;
  });
