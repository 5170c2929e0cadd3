/** How the metal walls of a run have folded, and how their elements measure against those folds. */
import { areaVector, cornersOf, sidesOf } from '../mesh/element.ts';
import { halfFold, hingeLength, MOSTLY_CURVED, type Wall } from '../mesh/folds.ts';
import { isStructure, type Model, type ModelPart } from '../mesh/model.ts';
import { bends } from '../mesh/sections.ts';
import { slenderness } from '../mesh/slivers.ts';
import { findAdjacency, type NodeLists } from '../mesh/topology.ts';
import { dot, norm, range, unit, type Vec3 } from '../mesh/vector.ts';
import { isSurface, nodesOf } from '../scene/cells.ts';
import { fieldOf, type Frame, type Geometry } from './frames.ts';

/** An element in a fold has at least this plastic strain, and a folded part has this share of its mass in such. */
const FOLD_STRAIN = 0.1;
const FOLDED_MASS = 0.02;
/** A sharper angle between two elements is a corner, and a larger change in it is a kink. */
const CORNER = (50 * Math.PI) / 180;
const KINK = (25 * Math.PI) / 180;
/** An element is curved if it turns this share as much as the part does on average. */
const CURVED = 0.4;
/** An element that is more slender than this cannot follow a fold across it. */
export const SLENDER = 5;

export interface Folding {
  /** The part that has folded most: its elements' size, and the lengths of its hinges and of half its folds. */
  part: string;
  elementSize: number;
  hingeLength: number;
  halfFold: number;
  /** Over all folds, by their work: the element size in hinge lengths, and the share in slender elements. */
  coarseness: number;
  slenderShare: number;
}

const angleBetween = (a: Vec3, b: Vec3) => Math.acos(Math.min(Math.abs(dot(a, b)), 1));
const total = <Item>(items: Item[], value: (item: Item) => number) => items.reduce((sum, item) => sum + value(item), 0);

/** For each side of a shell, its length and the other shells on it. */
function sidesWithNeighbours(model: Model, { starts, items }: NodeLists, element: number) {
  const nodes = nodesOf(model, element);
  const elementsAt = (node: number) => items.subarray(starts[node], starts[node + 1]);
  return sidesOf(cornersOf(model.positions, model, element)).map((side, i) => ({
    length: norm(side),
    neighbours: Array.from(elementsAt(nodes[i])).filter(
      (other) => other !== element && isSurface(model.kinds[other]) && elementsAt(nodes.at(i - 1)!).includes(other),
    ),
  }));
}

function normalsAt(model: Model, positions: ArrayLike<number>): (element: number) => Vec3 {
  const known = new Map<number, Vec3>();
  return (element) =>
    known.get(element) ?? known.set(element, unit(areaVector(cornersOf(positions, model, element)))).get(element)!;
}

/** A mesh's wall, from how much it turns for its area. A square tube turns a right angle for each width. */
function wallOfPart(model: Model, part: ModelPart, adjacency: NodeLists): Wall {
  const normalOf = normalsAt(model, model.positions);
  const elements = range(part.firstElement, part.elementCount).map((element) => {
    const turns = sidesWithNeighbours(model, adjacency, element).map(({ length, neighbours }) => {
      const angle = neighbours.length === 1 ? angleBetween(normalOf(element), normalOf(neighbours[0])) : 0;
      // A junction holds each wall that meets there as a corner would.
      return { length, angle: neighbours.length > 1 ? Math.PI / 2 : angle };
    });
    return {
      area: norm(areaVector(cornersOf(model.positions, model, element))) / 2,
      turning: total(turns, ({ length, angle }) => (length * angle) / 2),
      isSmooth: turns.every(({ angle }) => angle < CORNER),
    };
  });
  const area = total(elements, ({ area }) => area);
  const thickness = part.mass / (area * part.section.density);
  const radius = area / total(elements, ({ turning }) => turning);
  const isCurved = ({ area, turning }: (typeof elements)[number]) => turning * radius > CURVED * area;
  const curved = elements.filter((element) => element.isSmooth && isCurved(element));
  if (radius < Math.sqrt(area) && total(curved, ({ area }) => area) >= MOSTLY_CURVED * area)
    return { thickness, radius };
  // A trigger's gentle waves are no corners.
  const cornerTurning = total(elements, (element) => (isCurved(element) ? element.turning : 0));
  return { thickness, width: Math.min(((Math.PI / 2) * area) / cornerTurning, Math.sqrt(area)) };
}

function hasKink(model: Model, elements: number[], adjacency: NodeLists, frame: Frame): boolean {
  const before = normalsAt(model, model.positions);
  const after = normalsAt(model, frame.data);
  const change = (a: number, b: number) => angleBetween(after(a), after(b)) - angleBetween(before(a), before(b));
  return elements.some((element) =>
    sidesWithNeighbours(model, adjacency, element).some(({ neighbours }) =>
      neighbours.some((other) => Math.abs(change(element, other)) > KINK),
    ),
  );
}

/** A quadrilateral's longest side. Two triangles make a square, whose side is their second longest. */
function sizeOf(corners: Vec3[]): number {
  const sides = sidesOf(corners).map(norm);
  return sides.sort((a, b) => b - a)[corners.length === 3 ? 1 : 0];
}

/** Undefined if no wall has folded by this frame. */
export function measureFolding(model: Model, geometry: Geometry, frame: Frame): Folding | undefined {
  const { kind } = model.gauge.specimen.loading!;
  if (!geometry.fields.includes('plasticStrain') || kind === 'other') return undefined;
  const strain = fieldOf(geometry, frame, 'plasticStrain');
  const workOf = (element: number) => strain[element] * model.elementMass[element];
  const strained = model.parts.flatMap((part) => {
    const { section, firstElement, elementCount } = part;
    if (!isStructure(part) || section.family !== 'shell' || !bends(section) || section.planar) return [];
    const elements = range(firstElement, elementCount).filter((element) => strain[element] > FOLD_STRAIN);
    return total(elements, (element) => model.elementMass[element]) > FOLDED_MASS * part.mass ? { part, elements } : [];
  });
  if (!strained.length) return undefined;

  const adjacency = findAdjacency(model);
  // A wall that is too coarse to fold at all is squashed straight, with no kink.
  const folded = strained
    .filter(({ elements }) => kind === 'crush' || hasKink(model, elements, adjacency, frame))
    .map(({ part, elements }) => {
      const cornersAt = (element: number) => cornersOf(model.positions, model, element);
      const work = total(elements, workOf);
      const wall = wallOfPart(model, part, adjacency);
      return {
        part: part.name,
        work,
        elementSize: total(elements, (element) => workOf(element) * sizeOf(cornersAt(element))) / work,
        hingeLength: hingeLength(wall),
        halfFold: halfFold(wall),
        slenderWork: total(elements, (element) => (slenderness(cornersAt(element)) > SLENDER ? workOf(element) : 0)),
      };
    });
  if (!folded.length) return undefined;
  const work = total(folded, ({ work }) => work);
  const { part, elementSize, ...most } = folded.reduce((most, one) => (one.work > most.work ? one : most));
  return {
    part,
    elementSize,
    hingeLength: most.hingeLength,
    halfFold: most.halfFold,
    coarseness: total(folded, (one) => (one.work * one.elementSize) / one.hingeLength) / work,
    slenderShare: total(folded, ({ slenderWork }) => slenderWork) / work,
  };
}
