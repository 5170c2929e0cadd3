/** Finds a thin wall that is meshed with too few solids through it to bend as it should. */
import { areaOf } from '../mesh/element.ts';
import { findFaces, ringOf } from '../mesh/faces.ts';
import { isStructure, partOf, type Model, type ModelPart, type Specimen } from '../mesh/model.ts';
import { partsNamed } from '../mesh/specimen.ts';
import { vectorAt } from '../mesh/vector.ts';

export interface ThinlyMeshed {
  part: string;
  /** The elements through it. */
  layers: number;
}

/** A wall is this many times as wide as it is thick, and bends well on more layers than this. */
const THIN = 10;
const FEWEST_LAYERS = 2.5;

const isSolidWall = (part: ModelPart) =>
  isStructure(part) &&
  part.section.family === 'solid' &&
  !part.section.planar &&
  !part.stack &&
  !part.section.layers[0].material.cellular;

export function findThinlyMeshed(model: Model, { parts: names, loading, length }: Specimen): ThinlyMeshed | undefined {
  const parts = partsNamed(model, names!).filter(isSolidWall);
  if (!parts.length || loading!.kind === 'other') return undefined;
  const surfaces = new Map(parts.map((part) => [part, { area: 0, nodes: new Set<number>() }]));
  const faces = findFaces(model);
  faces.elements.forEach((element, face) => {
    const surface = surfaces.get(partOf(model, element));
    if (!surface) return;
    const ring = ringOf(faces, face);
    surface.area += areaOf(ring.map((node) => vectorAt(model.positions, node)));
    for (const node of ring) surface.nodes.add(node);
  });
  for (const [part, { area, nodes }] of surfaces) {
    const thickness = (2 * part.mass) / (part.section.density * area);
    // Two of every n + 1 nodes through a wall of n layers are on its faces.
    const layers = (2 * part.nodes.length) / nodes.size - 1;
    const isEdgeOn = length > THIN * thickness;
    const isWall = Math.sqrt(area / 2) > THIN * thickness;
    if (isWall && layers < FEWEST_LAYERS && (loading!.kind === 'bending' || isEdgeOn))
      return { part: part.name, layers };
  }
  return undefined;
}
