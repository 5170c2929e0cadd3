/** The faces of a mixed model, for its contact search. */
import { findFaces } from '../mesh/faces.ts';
import { partOf, type Model } from '../mesh/model.ts';
import { listByNode } from '../mesh/topology.ts';
import { areaOf } from '../mesh/element.ts';
import { range, vectorAt } from '../mesh/vector.ts';
import { isSolid } from '../scene/cells.ts';
import { Facet } from '../shaders/contact/contact-records.ts';
import { CODES } from '../shaders/records.ts';
import type { Places } from './blocks.ts';
import { erodes } from './scales.ts';
import type { Tables } from './tables.ts';

/** A node can be pressed this share of the way through a solid element, if the search's margin allows. */
const DEPTH = 0.4;

/** A covered face is listed too if what covers it can erode. */
export function packFacets(
  tables: Tables,
  model: Model,
  { firstNode, indices }: Places,
  firstFace: number,
  margin: number,
) {
  const { parts, frictions, bodyOf, kinds } = model;
  const numbers = new Map(parts.map((part, number) => [part, number]));
  const touches = parts.map(
    ({ section }, a) =>
      ['shell', 'solid', 'line'].includes(section.family) &&
      !section.planar &&
      (!frictions || frictions.subarray(a * parts.length, (a + 1) * parts.length).some((friction) => friction >= 0)),
  );
  const [eroding, partAt] = [parts.map(erodes), (element: number) => numbers.get(partOf(model, element))!];
  const { rings, elements, behind } = findFaces(
    model,
    (element, behind) => touches[partAt(element)] && (behind < 0 || eroding[partAt(behind)]),
  );

  // The first face at a node answers for it, and one with a thickness should. Otherwise they keep the device's order.
  const rank = (face: number) => Number(isSolid(kinds[elements[face]])) * 2 ** 32 + indices[elements[face]];
  const order = range(0, elements.length).sort((a, b) => rank(a) - rank(b));
  const facets = Facet.allocate(order.length);
  let thinnestWall = Infinity;
  order.forEach((face, i) => {
    const [element, ring] = [elements[face], rings.subarray(4 * face, 4 * face + 4)];
    const part = partOf(model, element);
    const area = () => areaOf(Array.from(ring, (node) => vectorAt(model.positions, node)));
    const depth = isSolid(kinds[element])
      ? Math.min((DEPTH * model.elementMass[element]) / part.section.density / area(), 0.9 * margin)
      : 0;
    thinnestWall = Math.min(thinnestWall, model.thickness[element] || 2 * depth);
    Facet.write(facets, i, {
      ...{ a: firstNode + ring[0], b: firstNode + ring[1], c: firstNode + ring[2], d: firstNode + ring[3], depth },
      ...{ thickness: model.thickness[element], element: indices[element], part: numbers.get(part) },
      behind: behind[face] < 0 ? CODES.NONE : indices[behind[face]],
      body: ring.every((node) => bodyOf[node] === bodyOf[ring[0]]) ? bodyOf[ring[0]] >>> 0 : CODES.NONE,
    });
  });

  const lists = listByNode(model.nodeCount, (add) =>
    order.forEach((face, i) => {
      for (let at = 4 * face; at < 4 * face + 4; at++)
        if (at % 4 === 0 || rings[at] !== rings[at - 1]) add(rings[at], firstFace + i);
    }),
  );
  const firstList = tables.addLists(lists);
  return {
    ...{ firstFace, faceCount: order.length, partCount: parts.length, thinnestWall: Math.min(thinnestWall, 1e15) },
    faceTable: tables.add(facets.words),
    nodeFaceTable: tables.add(lists.starts.slice(0, -1).map((start, node) => firstList + node + start)),
    frictionTable: frictions ? tables.add(frictions) : CODES.NONE,
  };
}
