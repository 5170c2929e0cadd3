/** Points, directions, axes and boxes, each placed as the *INCLUDE_TRANSFORM of its file says. */
import { add, cross, dot, norm, rotate, scale, subtract, unit, vectorAt, type Vec3 } from '../../mesh/vector.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { Scope } from './blocks.ts';
import type { Bulk } from './bulk.ts';
import type { Deck } from './deck.ts';
import type { Entry } from './entry.ts';
import { factorOf } from './fields.ts';

export type Move = (point: Vec3) => Vec3;
export type Axes = [Vec3, Vec3, Vec3];

export const ORIGIN: Vec3 = [0, 0, 0];
export const GLOBAL: Axes = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const radians = (degrees: number) => (degrees * Math.PI) / 180;

export const inAxes = (axes: Axes, local: Vec3) => axes.map((axis, i) => scale(axis, local[i])).reduce(add);

/** The global axis that a unit vector lies along, or -1. */
export const axisAlong = (direction: Vec3) => direction.findIndex((component) => Math.abs(component) > 1 - 1e-8);

export function directionOf(entry: Entry, vector: Vec3, what: string): Vec3 {
  if (norm(vector)) return unit(vector);
  throw entry.fault(`${what} has no length`, 'Give two different points, or a direction.');
}

/** From the x axis and a vector in the xy plane. */
export function axesFrom(entry: Entry, along: Vec3, inPlane: Vec3): Axes {
  const x = directionOf(entry, along, 'its first axis');
  const z = directionOf(entry, cross(x, inPlane), 'the normal to its two vectors');
  return [x, cross(z, x), z];
}

/** The surface halfway from a hexahedron's or a wedge's bottom to its top: its normal, times its area. */
export function midSurface(corners: Vec3[]): Vec3 {
  const half = corners.length / 2;
  const sums = corners.slice(half).map((top, i) => add(corners[i], top));
  return scale(cross(subtract(sums[2], sums[0]), subtract(sums[half - 1], sums[1])), 1 / 8);
}

export class Geometry {
  private readonly moves = new Map<Scope, Move | undefined>();

  constructor(
    private readonly deck: Deck,
    private readonly bulk: Bulk,
  ) {
    for (const { block, first, end } of bulk.nodeBlocks) {
      const move = this.moveOf(block.scope);
      for (let node = first; move && node < end; node++) this.moveNode(node, move);
    }
  }

  at(node: number): Vec3 {
    return vectorAt(this.bulk.positions, node);
  }

  nodeAt(entry: Entry, field: string, id?: number): Vec3 {
    return this.at(this.bulk.node(entry, field, id));
  }

  moveNode(node: number, move: Move): void {
    move(this.at(node)).forEach((value, axis) => (this.bulk.positions[3 * node + axis] = value));
  }

  private step(row: Entry, points: Map<number, Vec3>): Move {
    const size = factorOf(row.block.scope, 'length');
    const [first, second, angle] = [row.vector('a1'), row.vector('a4'), radians(row.get('a7'))];
    const turn = (about: Vec3, axis: Vec3, angle: number): Move => {
      const direction = directionOf(row, axis, 'the axis');
      return (point) => add(about, rotate(subtract(point, about), direction, angle));
    };
    const option = row.text('option').toUpperCase();
    if (option === 'TRANSL') return (point) => add(point, scale(first, size));
    if (option === 'SCALE') return (point) => point.map((value, axis) => value * (first[axis] || 1)) as Vec3;
    if (option === 'POINT') {
      points.set(first[0], scale(row.vector('a2'), size));
      return (point) => point;
    }
    if (option === 'TRANSL2ND') {
      const span = subtract(this.nodeAt(row, 'a2', row.id('a2', 'node')), this.nodeAt(row, 'a1', row.id('a1', 'node')));
      const shift = first[2] ? scale(directionOf(row, span, 'the line'), first[2] * size) : span;
      return (point) => add(point, shift);
    }
    if (option === 'MIRROR') {
      const normal = directionOf(row, subtract(second, first), 'the normal');
      return (point) => add(point, scale(normal, 2 * dot(subtract(scale(first, size), point), normal)));
    }
    if (option !== 'ROTATE') throw row.unsupported(`the option ${option} has no counterpart`);
    const [tail, head] = [points.get(first[0]), points.get(first[1])];
    if (!angle && !norm(second) && tail && head) return turn(tail, subtract(head, tail), radians(first[2]));
    return turn(scale(second, size), first, angle);
  }

  transformation(from: Entry, field: string): Move {
    const points = new Map<number, Vec3>();
    const { rows } = this.deck.find('transformation', from, field);
    const steps = rows.flatMap((row) => this.deck.attempt(() => this.step(row, points)) ?? []);
    return (point) => steps.reduce((moved, step) => step(moved), point);
  }

  private moveOf(scope: Scope): Move | undefined {
    if (!this.moves.has(scope)) {
      const outer = scope.parent && this.moveOf(scope.parent);
      const own = scope.include?.get('tranid') ? this.transformation(scope.include, 'tranid') : undefined;
      this.moves.set(scope, own && outer ? (point) => outer(own(point)) : (own ?? outer));
    }
    return this.moves.get(scope);
  }

  /** Its file's transformation turns solids inside out. */
  isMirrored(scope: Scope): boolean {
    const move = this.moveOf(scope);
    if (!move) return false;
    const [x, y, z] = GLOBAL.map((axis) => subtract(move(axis), move(ORIGIN)));
    return dot(cross(x, y), z) < 0;
  }

  place(entry: Pick<Entry, 'block'>, point: Vec3): Vec3 {
    return this.moveOf(entry.block.scope)?.(point) ?? point;
  }

  point(entry: Entry, first: string): Vec3 {
    return this.place(entry, entry.vector(first));
  }

  /** It keeps its length. */
  turn(entry: Pick<Entry, 'block'>, vector: Vec3): Vec3 {
    if (!this.moveOf(entry.block.scope) || !norm(vector)) return vector;
    return scale(unit(subtract(this.place(entry, vector), this.place(entry, ORIGIN))), norm(vector));
  }

  /** A vector that is in the coordinate system that `field` names, or else in its file's axes. */
  inSystem(entry: Entry, field: string, vector: Vec3): Vec3 {
    return entry.get(field) ? inAxes(this.axes(entry, field), vector) : this.turn(entry, vector);
  }

  axes(from: Entry, field: string, id = from.get(field), depth = 0): Axes {
    if (!id) return GLOBAL;
    const entry = this.deck.find('coordinate system', from, field, id);
    if (depth > LIMITS.nesting) throw entry.fault('it is defined in terms of itself', 'Correct CIDL.');
    if (entry.name === 'DEFINE_COORDINATE_VECTOR') {
      return axesFrom(entry, this.turn(entry, entry.vector('xx')), this.turn(entry, entry.vector('xv')));
    }
    if (entry.name === 'DEFINE_COORDINATE_SYSTEM') {
      const outer = this.axes(entry, 'cidl', undefined, depth + 1);
      const arms = ['xl', 'xp'].map((first) => subtract(entry.vector(first), entry.vector('xo')));
      const [x, inPlane] = arms.map((arm) => (outer === GLOBAL ? this.turn(entry, arm) : inAxes(outer, arm)));
      return axesFrom(entry, x, inPlane);
    }
    const [origin, first, second] = ['n1', 'n2', 'n3'].map((node) => this.nodeAt(entry, node));
    const axes = axesFrom(entry, subtract(first, origin), subtract(second, origin));
    const lead = Math.max('XYZ'.indexOf(entry.text('dir').toUpperCase()), 0);
    return axes.map((_, i) => axes[(i + 3 - lead) % 3]) as Axes;
  }

  /** Of unit length. */
  vector(from: Entry, field: string): Vec3 {
    const entry = this.deck.find('vector', from, field);
    const span =
      entry.name === 'DEFINE_VECTOR'
        ? this.inSystem(entry, 'cid', subtract(entry.vector('xh'), entry.vector('xt')))
        : subtract(this.nodeAt(entry, 'nodeh'), this.nodeAt(entry, 'nodet'));
    return directionOf(entry, span, 'it');
  }

  /** Whether a node is in the box. */
  box(from: Entry, field: string, id?: number): (node: number) => boolean {
    const holds = this.boxHolds(from, field, id);
    return (node) => holds(this.at(node));
  }

  boxHolds(from: Entry, field: string, id?: number): (point: Vec3) => boolean {
    const entry = this.deck.find('box', from, field, id);
    const origin = this.place(entry, ORIGIN);
    const edges = GLOBAL.map((axis) => subtract(this.place(entry, axis), origin));
    const limits = ['x', 'y', 'z'].map((axis) => [entry.get(`${axis}mn`), entry.get(`${axis}mx`)]);
    return (point) =>
      edges.every((edge, axis) => {
        const along = dot(subtract(point, origin), edge) / dot(edge, edge);
        return along >= Math.min(...limits[axis]) && along <= Math.max(...limits[axis]);
      });
  }
}
