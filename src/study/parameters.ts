/** What a study changes: a path into the scene, with a list of values or a range. */
import { declareScene, formsOf, type Declaration } from '../scene/declarations.ts';
import { InputError } from '../scene/problems.ts';
import { DIMENSIONS, parseQuantity, type Dimension } from '../scene/units.ts';

export interface Span {
  low: number;
  high: number;
  /** Empty for bare numbers. */
  unit: string;
  /** How many values a grid takes from it. */
  count?: number;
  /** The scene takes only whole numbers here. */
  whole: boolean;
}

export interface Parameter {
  /** Dotted, as `--set` takes it. */
  path: string;
  /** What variants' names call it. Default: the end of the path. */
  label?: string;
  /** Each is JSON or plain text. A parameter has these or a span. */
  values?: string[];
  /** Short names for `values`. */
  names?: string[];
  span?: Span;
}

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const END = String.raw`(${NUMBER})\s*([^\s.:\d][^.:]*?)?`;
const SPAN = new RegExp(String.raw`^${END}\s*\.\.\s*${END}\s*(?::\s*(\d+))?$`);
const BARE = new RegExp(`^${NUMBER}$`);

/** A file's path such as `../fine.msh` is not. */
const isLikeSpan = (item: string) => /^[-+.\d].*\.\.|^\.\./.test(item) && !/(^|[\\/])\.\.[\\/]/.test(item);

/** Splits at the commas that are outside brackets and quotes. Undefined if those do not close. */
export function splitList(text: string): string[] | undefined {
  const items = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(/"(?:[^"\\]|\\.)*"|./gs)) {
    if ('[{('.includes(piece)) depth++;
    if (piece === '"' || (']})'.includes(piece) && --depth < 0)) return undefined;
    if (piece === ',' && !depth) items.push('');
    else items[items.length - 1] += piece;
  }
  return depth ? undefined : items.map((item) => item.trim());
}

/** Undefined unless both units measure the same thing. */
function convert(value: number, from: string, to: string): number | undefined {
  if (from === to) return value;
  for (const dimension of Object.keys(DIMENSIONS) as Dimension[]) {
    // The zero of °C is not that of K.
    const [given, zero, one] = [`${value} ${from}`, `0 ${to}`, `1 ${to}`].map((quantity) =>
      parseQuantity(quantity, dimension, 'mm-ms-g'),
    );
    if ('value' in given && 'value' in zero && 'value' in one)
      return (given.value - zero.value) / (one.value - zero.value);
  }
  return undefined;
}

function takesWholeNumbers(path: string): boolean {
  const inner = (form: Declaration, key: string) =>
    form.properties?.[key] || form.prefixItems?.[Number(key)] || form.items || form.additionalProperties || [];
  const forms = path
    .split('.')
    .reduce((above, key) => above.flatMap((form) => inner(form, key)).flatMap(formsOf), [declareScene()]);
  return forms.some(({ type }) => type === 'integer');
}

/** Reads `A,B,C`, `LO..HI` or `LO..HI:COUNT`. `unit` goes with numbers that have none; `source` is for messages. */
export function readValues(path: string, text: string, { unit = '', source = path } = {}): Parameter {
  const refuse = (cause: string, mend: string) => new InputError({ file: source, cause, mend });
  const items = splitList(text);
  if (!items) throw refuse('a bracket or a quote is not closed', 'Close it.');
  if (items.includes('')) throw refuse('a value is missing', 'Give values like 1,1.5,2 or a range like 1..2.');
  if (!items.some(isLikeSpan)) {
    const values = items.map((item) => (unit && BARE.test(item) ? `${item} ${unit}` : item));
    return { path, values: [...new Set(values)] };
  }

  // 0...5 could end at 5 or at .5.
  const match = items.length === 1 && !/^[-+]?\d.*\.\.\./.test(items[0]) && SPAN.exec(items[0]);
  if (!match) throw refuse('this is not a range', 'Write one range alone, like 1..2, "1 mm..2 mm" or 1..2:5.');
  const [, first, firstUnit, second, secondUnit, count] = match;
  const own = firstUnit ?? secondUnit ?? unit;
  const end = convert(Number(second), secondUnit ?? own, own);
  if (end === undefined)
    throw refuse(`"${own}" and "${secondUnit}" do not measure the same thing`, 'Give both ends one unit.');
  const [low, high] = [Number(first), Number(end.toPrecision(12))];
  if (!(low < high && Number.isFinite(high - low))) throw refuse('the range does not rise', 'Put the lower end first.');
  if (count && Number(count) < 2) throw refuse('a range needs 2 values or more', 'Raise the count after the colon.');
  const whole = takesWholeNumbers(path);
  return { path, span: { low, high, unit: own, whole, ...(count && { count: Number(count) }) } };
}

/** Reads `PATH=VALUES`, as given to `flag`. */
export function readParameter(text: string, flag = '--vary'): Parameter {
  const equals = text.indexOf('=');
  const [path, source] = [text.slice(0, Math.max(equals, 0)).trim(), `${flag} ${text}`];
  if (!path.split('.').includes('')) return readValues(path, text.slice(equals + 1), { source });
  const mend = 'Write it like parts.tube.section.thickness=1..2.';
  throw new InputError({ file: source, cause: 'it is not PATH=VALUES', mend });
}

/** The number at `share` of the way along, with no more figures than tell it from its neighbours. */
export function numberAt({ low, high, whole }: Span, share: number, logarithmic = false): number {
  const exact = logarithmic ? low * (high / low) ** share : low + (high - low) * share;
  if (whole) return Math.round(exact);
  if (share <= 0 || share >= 1) return share <= 0 ? low : high;
  const step = 10 ** Math.floor(Math.log10((logarithmic ? exact : high - low) / 2000));
  return Math.min(Math.max(Number((Math.round(exact / step) * step).toPrecision(12)), low), high);
}

export const withUnit = (value: number, { unit }: Span) => `${value} ${unit}`.trim();

/** The fewest last keys of each path that tell it from the others. */
export function labelsOf(parameters: Parameter[]): string[] {
  const ending = (path: string, keys: number) => path.split('.').slice(-keys).join('.');
  return parameters.map(({ path, label }) => {
    for (let keys = 1; ; keys++) {
      const end = ending(path, keys);
      const isShared = parameters.some((other) => other.path !== path && ending(other.path, keys) === end);
      if (end === path || (!isShared && !/^(\d+|type)(\.|$)/.test(end))) return label ?? end;
    }
  });
}
