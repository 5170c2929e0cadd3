/** How a value shows in a text field, and how what is typed there becomes a value. */
import { formsOf, type Declaration } from '../../scene/declarations.ts';
import { DIMENSIONS, parseQuantity, systemUnit, type Dimension, type UnitSystem } from '../../scene/units.ts';

export interface Entry {
  text: string;
  /** The unit of a number typed without one. */
  unit: string;
  /** What is typed, as it goes in the scene. Nonsense goes in too, so that the scene's own check explains it. */
  read(typed: string): unknown;
}

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/i;
const NAMED_UNITS = ['Pa', 'GPa', 'psi', 'N', 'lbf', 'mJ'];

export const numberOrText = (typed: string) =>
  NUMBER.exec(typed)?.[0] === typed && Number.isFinite(Number(typed)) ? Number(typed) : typed;

/** What is typed ends in a unit of its own. */
export const hasUnit = (typed: string) =>
  /^\s*[a-z°µ/]/i.test(typed.trim().replace(NUMBER, '')) && !typed.includes(',');

/** Nonsense is passed on, so that the scene's own check explains it. */
export const withUnit = (typed: string, unit: string) =>
  /[\d.]\s*$/.test(typed) && !hasUnit(typed) ? `${typed.trim()} ${unit}` : typed.trim();

/** The unit of a bare number in `system`. */
export function bareUnit(dimension: Dimension, system: UnitSystem): string {
  const named = [DIMENSIONS[dimension].usual, ...NAMED_UNITS].find((unit) => {
    const read = parseQuantity(`1 ${unit}`, dimension, system);
    return 'value' in read && Math.abs(read.value / systemUnit(system, dimension) - 1) < 1e-9;
  });
  if (named) return named;
  const [length, time, third] = system.split('-');
  const [m, l, t, angle, kelvin] = DIMENSIONS[dimension].powers;
  // A system that names a force has force x time^2 / length for its mass.
  const force = third === 'lbf' ? m : 0;
  const powers = Object.entries({ [third]: m, rad: angle, [length]: l - force, [time]: t + 2 * force, K: kelvin });
  const side = (sign: number) =>
    powers
      .filter(([, power]) => sign * power > 0)
      .map(([unit, power]) => unit + (sign * power > 1 ? sign * power : ''));
  return [side(1).join(' '), ...side(-1)].join('/');
}

function quantityEntry(value: unknown, dimension: Dimension, system: UnitSystem): Entry {
  const bare = bareUnit(dimension, system);
  const written = value === undefined ? '' : listText(value).trim();
  const digits = NUMBER.exec(written)?.[0] ?? '';
  const own = typeof value === 'string' && 'value' in parseQuantity(value, dimension, system);
  const ownUnit = own ? written.slice(digits.length).trim() : '';
  const unit = value === undefined ? DIMENSIONS[dimension].usual : ownUnit || bare;
  return {
    text: ownUnit ? digits : written,
    unit,
    read(typed) {
      const given = numberOrText(typed);
      return typeof given === 'number' && (ownUnit || unit !== bare) ? `${typed} ${unit}` : given;
    },
  };
}

/** A list without its quotes and outer brackets: `0, 0, 10 m/s`. */
export function listText(value: unknown, depth = 0): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  const items = value.map((item) => listText(item, depth + 1)).join(', ');
  return depth ? `[${items}]` : items;
}

const membersOf = ({ items, prefixItems }: Declaration) => prefixItems ?? (items ? [items] : []);
const depthOf = (form: Declaration): number => (form.type === 'array' ? 1 + depthOf(membersOf(form)[0] ?? {}) : 0);
const dimensionsOf = (declared: Declaration): Dimension[] =>
  formsOf(declared).flatMap((form) => form.dimension ?? membersOf(form).flatMap(dimensionsOf));

function readList(typed: string, form: Declaration): unknown {
  const json = typed.replace(/[^[\],]+/g, (piece) => {
    const item = piece.trim().replace(/^"(.*)"$/, '$1');
    return item === '' || item === 'null' ? item : JSON.stringify(numberOrText(item));
  });
  try {
    const list = JSON.parse(`[${json.replace(/,$/, '')}]`) as unknown[];
    // The outer brackets may be typed as well.
    const nesting = /^\[*/.exec(json)![0].length;
    return list.length === 1 && nesting === depthOf(form) ? list[0] : list;
  } catch {
    return typed;
  }
}

/** A flat list of quantities shows one unit, if its items agree on one. Zeros need none. */
function vectorEntry(value: unknown, form: Declaration, dimension: Dimension, system: UnitSystem): Entry | undefined {
  const items: unknown[] = Array.isArray(value) ? value : [];
  const entryOf = (item: unknown) => quantityEntry(item, dimension, system);
  const sized = items.filter(Boolean);
  const { unit, read } = entryOf(sized[0]);
  if (sized.some((item) => entryOf(item).unit !== unit)) return undefined;
  return {
    text: items.map((item) => entryOf(item).text).join(', '),
    unit,
    read(typed) {
      const list = readList(typed, form);
      return Array.isArray(list)
        ? list.map((item) => (item && typeof item === 'number' ? read(String(item)) : item))
        : list;
    },
  };
}

/** Names with commas between. There is no such entry where a name has a comma of its own. */
export function namesEntry(value: unknown, takesOne: boolean): Entry | undefined {
  const names = [value ?? []].flat();
  if (!names.every((name) => typeof name === 'string' && !name.includes(','))) return undefined;
  const read = (typed: string) => {
    const list = typed.split(',').flatMap((name) => name.trim() || []);
    return takesOne && list.length === 1 && !Array.isArray(value) ? list[0] : list;
  };
  return { text: names.join(', '), unit: '', read };
}

export function entryFor(value: unknown, form: Declaration, system: UnitSystem): Entry {
  if (form.dimension) return quantityEntry(value, form.dimension, system);
  const text = value === undefined ? '' : listText(value);
  if (form.type !== 'array') return { text, unit: '', read: form.type === 'string' ? String : numberOrText };
  const dimensions = [...new Set(dimensionsOf(form))];
  const isVector = depthOf(form) === 1 && dimensions.length === 1 && typeof value !== 'string';
  const vector = isVector && vectorEntry(value, form, dimensions[0], system);
  if (vector) return vector;
  const units = new Set(dimensions.map((dimension) => bareUnit(dimension, system)));
  return { text, unit: [...units].join(', '), read: (typed) => readList(typed, form) };
}
