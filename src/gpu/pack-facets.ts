/** The faces of a model, for the contact search of a mixed one and for round walls. */
import { findFaces } from '../mesh/faces.ts';
import { hasSurface, partOf, type Model, type ModelPart } from '../mesh/model.ts';
import { sinkingDepth } from '../mesh/overlaps.ts';
import { listByNode } from '../mesh/topology.ts';
import { range } from '../mesh/vector.ts';
import { hasFacesForWalls, widthOf } from '../mesh/wall-distance.ts';
import { isSolid } from '../scene/cells.ts';
import { Facet } from '../shaders/contact/contact-records.ts';
import { CODES } from '../shaders/records.ts';
import type { Places } from './blocks.ts';
import { erodes } from './scales.ts';
import type { Tables } from './tables.ts';

interface Listing {
  hasFaces(part: ModelPart, number: number): boolean;
  /** What a node's list holds for the facet at a place in the table. */
  entryOf(place: number, faceTable: number): number;
  mostDepth: number;
}

/** A covered face is listed too if what covers it can erode. */
function listFacets(tables: Tables, model: Model, { firstNode, indices }: Places, listing: Listing) {
  const { parts, bodyOf, kinds } = model;
  const numbers = new Map(parts.map((part, number) => [part, number]));
  const listed = parts.map(listing.hasFaces);
  const eroding = parts.map(erodes);
  const partAt = (element: number) => numbers.get(partOf(model, element))!;
  const { rings, elements, behind } = findFaces(
    model,
    (element, behind) => listed[partAt(element)] && (behind < 0 || eroding[partAt(behind)]),
  );

  // The first face at a node answers for it, and one with a thickness should. Otherwise they keep the device's order.
  const rank = (face: number) => Number(isSolid(kinds[elements[face]])) * 2 ** 32 + indices[elements[face]];
  const order = range(0, elements.length).sort((a, b) => rank(a) - rank(b));
  const facets = Facet.allocate(order.length);
  let thinnestWall = 1e15;
  let widestFace = 0;
  order.forEach((face, i) => {
    const element = elements[face];
    const ring = rings.subarray(4 * face, 4 * face + 4);
    const depth = isSolid(kinds[element]) ? Math.min(sinkingDepth(model, element, ring), listing.mostDepth) : 0;
    thinnestWall = Math.min(thinnestWall, model.thickness[element] || 2 * depth);
    widestFace = Math.max(widestFace, widthOf(model, ring));
    Facet.write(facets, i, {
      a: firstNode + ring[0],
      b: firstNode + ring[1],
      c: firstNode + ring[2],
      d: firstNode + ring[3],
      depth,
      thickness: model.thickness[element],
      element: indices[element],
      part: partAt(element),
      behind: behind[face] < 0 ? CODES.NONE : indices[behind[face]],
      body: ring.every((node) => bodyOf[node] === bodyOf[ring[0]]) ? bodyOf[ring[0]] >>> 0 : CODES.NONE,
    });
  });

  const faceTable = tables.add(facets.words);
  const lists = listByNode(model.nodeCount, (add) =>
    order.forEach((face, i) => {
      for (let at = 4 * face; at < 4 * face + 4; at++)
        if (at % 4 === 0 || rings[at] !== rings[at - 1]) add(rings[at], listing.entryOf(i, faceTable));
    }),
  );
  const firstList = tables.addLists(lists);
  const nodeFaceTable = tables.add(lists.starts.slice(0, -1).map((start, node) => firstList + node + start));
  return { faceCount: order.length, thinnestWall, widestFace, faceTable, nodeFaceTable };
}

export function packFacets(tables: Tables, model: Model, places: Places, firstFace: number, margin: number) {
  const { parts, frictions, dampings } = model;
  const touchesAny = (number: number) =>
    frictions?.subarray(number * parts.length, (number + 1) * parts.length).some((friction) => friction >= 0) ?? true;
  const { faceCount, thinnestWall, faceTable, nodeFaceTable } = listFacets(tables, model, places, {
    hasFaces: (part, number) => hasSurface(part) && touchesAny(number),
    entryOf: (place) => firstFace + place,
    mostDepth: 0.9 * margin,
  });
  return {
    faceCount,
    thinnestWall,
    faceTable,
    nodeFaceTable,
    firstFace,
    partCount: parts.length,
    frictionTable: frictions ? tables.add(frictions) : CODES.NONE,
    dampingTable: dampings ? tables.add(dampings) : CODES.NONE,
  };
}

export const packWallFacets = (tables: Tables, model: Model, places: Places) =>
  listFacets(tables, model, places, {
    hasFaces: hasFacesForWalls,
    entryOf: (place, faceTable) => faceTable + place * Facet.words,
    mostDepth: 0,
  });
