/** Finds bodies that start inside a solid, and refuses one that is deeper than contact can hold. */
import { isSolid, nodesOf } from '../scene/cells.ts';
import { InputError, rounded, type Warning } from '../scene/problems.ts';
import { forOverlaps } from './box-overlaps.ts';
import { areaOf, areaVector, cornersOf } from './element.ts';
import { FaceFinder } from './face-finder.ts';
import { ringsOfElement } from './faces.ts';
import { meanOf } from './mass-properties.ts';
import { hasSurface, nameElement, partOf, type Mesh, type Model } from './model.ts';
import { findPieces, Partition } from './topology.ts';
import { add, boundsOf, dot, range, scale, subtract, vectorAt, type Bounds, type Vec3 } from './vector.ts';

/** A node can be pressed this share of the way through a solid element, and this share of the typical element's size. */
const SINKING = { ofElement: 0.4, ofTypical: 0.27 };
/** An overlap may take this share of that. */
const HELD_SHARE = 0.5;
/** One of less than this share of what can be held draws no warning. */
const SLIGHT = 0.04;

/** How deep a node can be pressed into a solid's face, unless the search's margin is less. */
export function sinkingDepth(mesh: Mesh, element: number, ring: ArrayLike<number>): number {
  const area = areaOf(Array.from(ring, (node) => vectorAt(mesh.positions, node)));
  return (SINKING.ofElement * mesh.elementMass[element]) / partOf(mesh, element).section.density / area;
}

/** The elements that can touch, by the body that they are in. Whatever is joined in any way is one body. */
function listBodies(model: Model): number[][] {
  const joined = new Partition(model.nodeCount);
  findPieces(model).forEach((piece, node) => joined.join(node, piece));
  for (const { nodes } of model.bodies) for (const node of nodes) joined.join(node, nodes[0]);
  for (const { bodies } of model.joints)
    joined.join(model.bodies[bodies[0]].nodes[0], model.bodies[bodies[1] ?? bodies[0]].nodes[0]);
  const bodies = new Map<number, number[]>();
  for (const { firstElement, elementCount } of model.parts.filter(hasSurface)) {
    for (const element of range(firstElement, elementCount)) {
      const body = joined.find(model.connectivity[model.stride * element]);
      if (!bodies.get(body)?.push(element)) bodies.set(body, [element]);
    }
  }
  return [...bodies.values()];
}

const boxOf = (mesh: Mesh, elements: number[]) =>
  boundsOf(
    mesh.positions,
    elements.flatMap((element) => nodesOf(mesh, element)),
  );

/** By more than `slack` every way. */
const areOverlapping = ([low, high]: Bounds, [otherLow, otherHigh]: Bounds, slack: number) =>
  low.every((x, axis) => x + slack < otherHigh[axis] && otherLow[axis] + slack < high[axis]);

/** The ends and the middle of the part of a segment that is inside a solid element. */
function pointsInside(faces: { point: Vec3; normal: Vec3 }[], start: Vec3, end: Vec3): Vec3[] {
  let enters = 0;
  let leaves = 1;
  for (const { point, normal } of faces) {
    const height = dot(subtract(start, point), normal);
    const rise = dot(subtract(end, start), normal);
    if (rise > 0) leaves = Math.min(leaves, -height / rise);
    else if (rise < 0) enters = Math.max(enters, -height / rise);
    else if (height > 0) return [];
  }
  if (enters >= leaves) return [];
  return [enters, (enters + leaves) / 2, leaves].map((share) => add(start, scale(subtract(end, start), share)));
}

/** Points of an element that are inside a solid one: on its edges, and between its corners and its centre. */
function findIntrusion(mesh: Mesh, intruder: number, solid: number): Vec3[] {
  const placesOf = (ring: number[]) => ring.map((node) => vectorAt(mesh.positions, node));
  const faces = ringsOfElement(mesh, solid)
    .map(placesOf)
    .map((corners) => ({ point: meanOf(corners), normal: areaVector(corners) }));
  const centre = meanOf(cornersOf(mesh.positions, mesh, intruder));
  return ringsOfElement(mesh, intruder)
    .map(placesOf)
    .flatMap((corners) =>
      corners.flatMap((corner, i) => [corners.at(i - 1)!, centre].flatMap((end) => pointsInside(faces, corner, end))),
    );
}

function canMeet(model: Model, first: number, second: number): boolean {
  const { parts, frictions, held, drives, bodies, bodyOf } = model;
  const isFixed = (node: number) => {
    const holder = bodies[bodyOf[node]] ?? { held: held[node], drives: drives.get(node) };
    return (holder.held & 7) === 7 && !holder.drives?.length;
  };
  if ([first, second].every((element) => nodesOf(model, element).every(isFixed))) return false;
  const placeOf = (element: number) => parts.indexOf(partOf(model, element));
  return !frictions || frictions[placeOf(first) * parts.length + placeOf(second)] >= 0;
}

export function checkOverlaps(model: Model): Warning[] {
  if (!model.scene.contact || !model.parts.some((part) => hasSurface(part) && part.section.family === 'solid'))
    return [];
  const bodies = listBodies(model);
  if (bodies.length < 2) return [];
  const slack = 1e-3 * model.elementSize;
  const bodyBoxes = bodies.map((elements) => boxOf(model, elements));
  const neighbours = bodies.map((): Bounds[] => []);
  forOverlaps(bodyBoxes, (one, other) => {
    neighbours[one].push(bodyBoxes[other]);
    neighbours[other].push(bodyBoxes[one]);
  });
  const suspects = bodies.flatMap((elements, body) =>
    (neighbours[body].length ? elements : [])
      .map((element) => ({ element, body, box: boxOf(model, [element]) }))
      .filter(({ box }) => neighbours[body].some((other) => areOverlapping(box, other, slack))),
  );

  const finders = new Map<number, FaceFinder>();
  const warnings: Warning[] = [];
  function checkDepth(intruder: number, { element, body }: (typeof suspects)[number]): void {
    if (!isSolid(model.kinds[element]) || !canMeet(model, intruder, element)) return;
    for (const point of findIntrusion(model, intruder, element)) {
      if (!finders.has(body)) {
        const parts = new Set(bodies[body].map((own) => partOf(model, own)));
        const solids = [...parts].filter(({ section }) => section.family === 'solid');
        finders.set(body, new FaceFinder(model, solids, 0));
      }
      const foot = finders.get(body)!.nearest(point);
      const sinking = foot ? sinkingDepth(model, foot.element, foot.ring) : Infinity;
      const most = HELD_SHARE * Math.min(sinking, SINKING.ofTypical * model.elementSize);
      const depth = foot?.distance ?? Infinity;
      if (depth <= (warnings.length ? 1 : SLIGHT) * most) continue;
      const { name, stack } = partOf(model, intruder);
      const path = ['parts', stack?.name ?? name];
      const inside = `${nameElement(model, intruder)} starts inside ${nameElement(model, element)}`;
      if (depth > most) {
        const cause = `${inside}, deeper than the ${rounded(most)} mm that contact can hold there`;
        const mend =
          'Move them apart. If they are meant to overlap, list the two in contact.pairs with "touch": false.';
        throw new InputError({ path, cause, mend });
      }
      const cause = `${inside}. They are kept from coming closer, not pushed apart`;
      warnings.push({ path, cause, mend: 'Move them apart.', isHarmless: true });
    }
  }
  forOverlaps(
    suspects.map(({ box }) => box),
    (first, second) => {
      const one = suspects[first];
      const other = suspects[second];
      if (one.body === other.body || !areOverlapping(one.box, other.box, slack)) return;
      checkDepth(one.element, other);
      checkDepth(other.element, one);
    },
  );
  return warnings;
}
