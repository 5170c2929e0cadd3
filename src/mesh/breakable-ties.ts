/** Ties that can break. Each is a cohesive link from a node to one that is tied to the face beneath it. */
import { CellList } from '../scene/cells.ts';
import { collect, InputError, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import { buildSection } from './build-section.ts';
import { areaOf, areaVector } from './element.ts';
import { findFaces, ringOf } from './faces.ts';
import { partOf, type Mesh } from './model.ts';
import { generatedName } from './names.ts';
import type { Section } from './sections.ts';
import { findFeet } from './ties.ts';
import { dot, scale, subtract, vectorAt } from './vector.ts';
import { UNPLACED, type LinkRow } from './welds.ts';

/** The faces that have all their nodes among these. */
export function ringsAmong(mesh: Mesh, nodes: Set<number>): number[][] {
  const faces = findFaces(
    mesh,
    (element, behind) => behind < 0 && ['shell', 'solid'].includes(partOf(mesh, element).section.family),
  );
  return Array.from(faces.elements, (_, face) => ringOf(faces, face)).filter((ring) =>
    ring.every((node) => nodes.has(node)),
  );
}

/** Each node's share of those faces. */
function areasOf(mesh: Mesh, nodes: Set<number>): Map<number, number> {
  const areas = new Map<number, number>();
  for (const ring of ringsAmong(mesh, nodes)) {
    const share = areaOf(ring.map((node) => vectorAt(mesh.positions, node))) / ring.length;
    for (const node of ring) areas.set(node, (areas.get(node) ?? 0) + share);
  }
  return areas;
}

function placeTie(mesh: Mesh, tie: SceneData['ties'][number], name: string): LinkRow {
  const near = findFeet(mesh, tie);
  const areas = areasOf(mesh, new Set(near.map(({ node }) => node)));
  const feet = near.filter(({ node }) => areas.has(node));
  if (!feet.length) {
    const cause = 'no face has all its nodes near the other part, so the tie has no area to give it strength';
    throw new InputError({ cause, mend: 'Select a surface, or give a reach.' });
  }
  const materials = new Map([...mesh.materialNames].map(([material, name]) => [name, material]));
  const input = { type: 'cohesive', material: tie.interface!, between: 'shells' } as const;
  const section = buildSection(input, { materials, turn: (direction) => direction, axis: [1, 0, 0], doubts: [] });

  const place = (node: number) => vectorAt(mesh.positions, node);
  const list = new CellList();
  feet.forEach((_, i) => list.add('line', [2 * i, 2 * i + 1]));
  // A solid's face points out. A shell opens towards whichever side the node is on.
  const normals = feet.map(({ node, ring, point, thickness }) => {
    const normal = areaVector(ring.map(place));
    return scale(normal, thickness && dot(normal, subtract(place(node), point)) < 0 ? -1 : 1);
  });
  const shape = {
    ...{ ...list.finish(), sets: new Map(), axes: Float32Array.from(normals.flat()) },
    positions: Float64Array.from(feet.flatMap(({ node, point }) => [...point, ...place(node)])),
    existing: Int32Array.from(feet.flatMap(({ node }) => [-1, node])),
  };
  return {
    feet: feet.flatMap((foot) => [foot, undefined]),
    part: {
      name,
      shape,
      part: UNPLACED,
      rigid: false,
      section: { ...section, areas: feet.map(({ node }) => areas.get(node)!) } as Section,
    },
  };
}

export const placeBreakableTies = (scene: SceneData, mesh: Mesh): LinkRow[] =>
  collect(scene.ties, (tie, index) =>
    tie.interface === undefined
      ? []
      : [within(['ties', index], () => placeTie(mesh, tie, generatedName(scene, `tie ${index + 1}`)))],
  ).flat();
