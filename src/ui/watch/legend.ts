/** What the colours mean, and the choice of field and layer. */
import { PALETTES } from '../../render/colours.ts';
import {
  CONTOURS,
  contoursOf,
  fitRange,
  isContoured,
  isLayered,
  isShare,
  type Contour,
  type Footage,
} from '../../render/contours.ts';
import { lookOf, LOOKS } from '../../render/looks.ts';
import type { ViewOptions } from '../../render/view.ts';
import { axisTitle } from '../../report/charts.ts';
import { FAILURE_MODES } from '../../shaders/frame-records.ts';
import { element, find, setChoices, setText, swatch } from '../dom.ts';

const contourList = find<HTMLSelectElement>('#contour');
const levelList = find<HTMLSelectElement>('#level');

/** The ends and the middle of the scale. */
export const scaleLabels = ({ low, high }: ViewOptions) =>
  [low, (low + high) / 2, high].map((value) => String(Number(value.toPrecision(3))));

/** The kinds of part in view that have a colour of their own. */
export function ownColours(shown: Footage[], { contour, hiddenParts }: ViewOptions) {
  const parts = shown.flatMap(({ geometry }) => geometry.parts).filter(({ name }) => !hiddenParts.includes(name));
  const looks = [...new Set(parts.map(lookOf))].filter((look) => !isContoured(look, contour));
  return looks.map((look) => LOOKS[look]).filter(({ label }) => label);
}

export class Legend {
  /** Whether the range follows the runs in view. */
  automatic = true;
  private fitted: unknown[] = [];
  /** What the user chose last, which comes back with a run that has it. */
  private wanted?: Contour;

  constructor(
    private readonly options: ViewOptions,
    onChange: () => void,
  ) {
    contourList.addEventListener('change', () => {
      [this.wanted, this.automatic] = [contourList.value as Contour, true];
      onChange();
    });
    levelList.addEventListener('change', () => {
      options.level = Number(levelList.value);
      onChange();
    });
    find('#legend .modes').append(
      ...FAILURE_MODES.map(([, name], mode) => element('li', {}, swatch(PALETTES.modes[mode]), name)),
    );
  }

  /** Runs side by side share one scale. */
  draw(shown: Footage[]): void {
    const { options } = this;
    find('#legend').hidden = !shown.length;
    if (!shown.length) return;
    const { geometry } = shown[0];
    const contours = contoursOf(geometry);
    options.contour = contours.find((contour) => contour === this.wanted) ?? contours[0];
    if (options.level > geometry.levels.length) options.level = 0;

    const basis = [
      this.automatic,
      options.contour,
      options.level,
      ...shown.flatMap(({ frames }) => [frames, frames.length]),
    ];
    if (this.automatic && (basis.length !== this.fitted.length || basis.some((item, i) => item !== this.fitted[i]))) {
      [options.low, options.high] = fitRange(shown, options.contour, options.level);
    }
    this.fitted = basis;

    const { palette } = CONTOURS[options.contour];
    const levels = [`${palette === 'modes' ? 'Worst' : 'Largest'} of all layers`, ...geometry.levels];
    setChoices(
      contourList,
      contours.map((contour) => [contour, axisTitle(CONTOURS[contour])]),
      options.contour,
    );
    setChoices(
      levelList,
      levels.map((name, level) => [String(level), name]),
      String(options.level),
    );
    levelList.hidden =
      levels.length === 1 || !((isLayered(options.contour) && options.contour !== 'delamination') || options.fibres);
    find('#legend .scale').hidden = palette === 'modes';
    find('#legend .modes').hidden = palette !== 'modes';
    find('#legend .ramp').style.backgroundImage =
      `linear-gradient(to right in srgb-linear, ${PALETTES[palette].join()})`;
    const own = ownColours(shown, options);
    find('#legend .looks').hidden = !own.length;
    find('#legend .looks').replaceChildren(...own.map(({ colour, label }) => element('li', {}, swatch(colour), label)));
    // Values beyond the ends take the ends' colours.
    const marks = [options.low ? '≤ ' : '', '', isShare(options.contour) && options.high >= 1 ? '' : '≥ '];
    scaleLabels(options).forEach((label, i) => setText(find('#legend .ticks').children[i], marks[i] + label));
  }
}
