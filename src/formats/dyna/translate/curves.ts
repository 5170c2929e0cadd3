/** *DEFINE_CURVE and *DEFINE_TABLE as a scene's curves. */
import { range } from '../../../mesh/vector.ts';
import type { Curve } from '../../../scene/quantity.ts';
import type { Dimension } from '../../../scene/units.ts';
import type { Entry } from '../entry.ts';
import { factorOf } from '../fields.ts';
import type { Translation } from './translation.ts';

/** A step is a ramp this short, as a share of its abscissa, which 32-bit floats can still tell apart. */
const STEP = 1e-6;
const RAMP_POINTS = 32;

/** A scene's curve has no two points at one abscissa. */
export function rising(points: Curve): Curve {
  const span = Math.max(Math.abs(points[0][0]), Math.abs(points.at(-1)![0])) || 1;
  // Many curves end at a time like 1e10, which must not widen their steps.
  const gapAt = (x: number) => STEP * Math.max(Math.abs(x), Math.min(span, 1));
  const apart: Curve = [];
  for (const [x, y] of points) {
    const last = apart.at(-1);
    if (!last || x - last[0] > STEP * Math.abs(x)) apart.push([x, y]);
    else if (y !== last[1]) apart.push([last[0] + gapAt(x), y]);
  }
  return apart.length > 1 ? apart : [apart[0], [apart[0][0] + span, apart[0][1]]];
}

/** From x = 0 on. A curve that starts later is carried back along its first segment. */
export function fromZero(points: Curve): Curve {
  const next = Math.max(
    points.findIndex(([x]) => x > 0),
    1,
  );
  const [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
  return rising([[0, y0 - (x0 * (y1 - y0)) / (x1 - x0)], ...points.filter(([x]) => x > 0)]);
}

function smooth(entry: Entry): Curve {
  const [distance, start, rise] = ['dist', 'tstart', 'trise'].map((field) => entry.get(field));
  const top = entry.get('tend') ? distance / (entry.get('tend') - start - rise) : entry.get('vmax');
  const end = start + rise + distance / top;
  if (!(end >= start + 2 * rise)) throw entry.fault('its ramps overlap', 'Give TEND or VMAX, and a shorter TRISE.');
  entry.accept('vmax').replace('its ramps are half waves of a cosine');
  const ramp = range(0, RAMP_POINTS + 1, 1 / RAMP_POINTS).map((at) => [
    at * rise,
    (top * (1 - Math.cos(Math.PI * at))) / 2,
  ]);
  const points = [...ramp.map(([time, y]) => [start + time, y]), ...ramp.reverse().map(([time, y]) => [end - time, y])];
  return points as Curve;
}

/** As they are written, in any order. */
export function pairsOf(entry: Entry): Curve {
  if (isTable(entry)) throw entry.unsupported('a table stands where only a curve can');
  if (entry.name === 'DEFINE_CURVE_SMOOTH') return smooth(entry);
  return entry.rows.map((row) => [
    entry.get('sfa') * (row.get('a') + entry.get('offa')),
    entry.get('sfo') * (row.get('o') + entry.get('offo')),
  ]);
}

export const isTable = ({ name }: Entry) => name.startsWith('DEFINE_TABLE');

/** The dimensions are those of its abscissa and ordinate, for a file in other units. */
export function pointsOf(entry: Entry, x?: Dimension, y?: Dimension): Curve {
  const [across, up] = [x, y].map((dimension) => factorOf(entry.block.scope, dimension));
  const points = pairsOf(entry);
  if (!points.length) throw entry.fault(`curve ${entry.key} has no points`, 'Add them, a pair in each line.');
  if (points[0][0] > points.at(-1)![0] && entry.peek('sfa') < 0) points.reverse();
  const fall = points.findIndex(([a], i) => i > 0 && a < points[i - 1][0] - STEP * Math.abs(a));
  if (fall > 0) {
    throw (entry.rows[fall] ?? entry).fault(`curve ${entry.key} runs backwards here`, 'Put its points in order.');
  }
  return rising(points.map(([a, o]) => [a * across, o * up]));
}

export const curveOf = ({ deck }: Translation, from: Entry, field: string, x?: Dimension, y?: Dimension, id?: number) =>
  pointsOf(deck.find('curve', from, field, id), x, y);

/** Each row's value and curve. Rows that name no curve take those that follow the table. */
export function tableOf({ deck }: Translation, table: Entry): { value: number; curve: Entry }[] {
  const following = deck.all('DEFINE_CURVE').filter(({ block }) => block.order > table.block.order);
  if (!table.rows.length) throw table.fault(`table ${table.key} has no rows`, 'Add them.');
  return table.rows.map((row, i) => {
    const curve = row.get('lcid') ? deck.find('curve', row, 'lcid') : following[i]?.accept('lcid');
    if (!curve) throw row.fault('no curve follows for this row', 'Put a *DEFINE_CURVE for each row after the table.');
    return { value: table.get('sfa') * (row.get('value') + table.get('offa')), curve };
  });
}

export const isConstant = (curve: Curve) => curve.every(([, y]) => y === curve[0][1]);

/** Something that varies in time as `factor` times `curve`. */
export interface History {
  factor: number;
  curve?: Curve;
}

/**
 * The curve in LCID, put off by `delay`. As in LS-DYNA, it is 0 before its first point and after its last; a displacement
 * `holds` instead. Undefined if it is only for the relaxation.
 */
export function historyOf(
  translation: Translation,
  from: Entry,
  dimension: Dimension | undefined,
  { delay = 0, holds = false } = {},
): History | undefined {
  const entry = translation.deck.find('curve', from, 'lcid');
  const points = pointsOf(entry, 'time', dimension).map(([time, y]): Curve[number] => [time + delay, y]);
  if (entry.get('sidr')) translation.relaxedBy ??= entry;
  if (entry.get('sidr') === 1) return void from.accept().replace('it acts only in the relaxation, so it is left out');

  const [[start], [end, last]] = [points[0], points.at(-1)!];
  if (!holds && start > 0) points.unshift([start, 0]);
  if (last && end < (1 - STEP) * translation.endTime) {
    if (holds) from.replace('the displacement holds after the last point of its curve');
    else points.push([end, 0]);
  }
  const curve = start < 0 ? fromZero(rising(points)) : rising(points);
  return isConstant(curve) && !holds ? { factor: curve[0][1] } : { factor: 1, curve };
}
