/** One box of elements, which a crack parts by opening or by sliding. */
import { TETRAHEDRON_EDGES } from '../src/shaders/elements/shape-functions.ts';

const BRICK = ['000', '100', '110', '010', '001', '101', '111', '011'].map((digits) => [...digits].map(Number));
const SQUARE = BRICK.slice(0, 4);
/** About the diagonal from corner 1 to corner 7. */
const TETRAHEDRA = [2, 3, 4, 8, 5, 6].map((corner, i, ring) => [1, corner, ring[(i + 1) % 6], 7]);

function withMidsides(tetrahedra: number[][]) {
  const nodes = [...BRICK];
  const numberOf = (place: number[]) => nodes.findIndex((node) => `${node}` === `${place}`) + 1 || nodes.push(place);
  const between = (a: number, b: number) => numberOf(BRICK[a - 1].map((x, i) => (x + BRICK[b - 1][i]) / 2));
  const elements = tetrahedra.map((ring) => [...ring, ...TETRAHEDRON_EDGES.map(([a, b]) => between(ring[a], ring[b]))]);
  return { nodes, elements };
}

const HEXAHEDRON = { nodes: BRICK, elements: [[1, 2, 3, 4, 5, 6, 7, 8]] };
const QUADRILATERAL = { nodes: SQUARE, elements: [[1, 2, 3, 4]] };
const TRIANGLES = { nodes: SQUARE, elements: [2, 3].map((corner) => [1, corner, corner + 1]) };
const WEDGES = { nodes: BRICK, elements: TRIANGLES.elements.map((base) => [...base, ...base.map((node) => node + 4)]) };

/** Each fills a unit box. */
export const FORMULATIONS = {
  'one-point': { ...HEXAHEDRON, section: { type: 'solid' } },
  'selectively-reduced': { ...HEXAHEDRON, section: { type: 'solid', formulation: 'selectively-reduced' } },
  wedges: { ...WEDGES, section: { type: 'solid' } },
  tetrahedra: { nodes: BRICK, elements: TETRAHEDRA, section: { type: 'solid' } },
  'quadratic tetrahedra': { ...withMidsides(TETRAHEDRA), section: { type: 'solid' } },
  'plane strain': { ...QUADRILATERAL, section: { type: 'plane-strain' } },
  'plane-strain triangles': { ...TRIANGLES, section: { type: 'plane-strain' } },
  'belytschko-tsay': { ...QUADRILATERAL, section: { type: 'shell' } },
  'fully-integrated': { ...QUADRILATERAL, section: { type: 'shell', formulation: 'fully-integrated' } },
  triangles: { ...TRIANGLES, section: { type: 'shell' } },
  membrane: { ...QUADRILATERAL, section: { type: 'membrane' } },
};

export interface Crack {
  /** Along x, y and z, in mm. */
  sides: number[];
  /** The axis that is normal to the crack, and that along which its far face moves. */
  normal: number;
  along: number;
  /** How far that face moves, in mm. */
  travel: number;
  /** The box may narrow as it is pulled. */
  free?: boolean;
}

/** The material's axes are x, y and z, unless `section` turns them. */
export function crackedBox(material, formulation: keyof typeof FORMULATIONS, crack: Crack, section = {}) {
  const { sides, normal, along, travel, free } = crack;
  const { nodes, elements, section: own } = FORMULATIONS[formulation];
  const nodesAt = (axis: number, place: number) => ({
    part: 'box',
    numbers: nodes.flatMap((node, i) => (node[axis] === place ? i + 1 : [])),
  });
  const isFlat = nodes.length === 4;
  const others = [0, 1, 2].filter((axis) => axis !== along);
  const held = others.map((axis) => ({ nodes: free ? nodesAt(axis, 0) : 'box', fix: 'xyz'[axis] }));
  const turns = own.type === 'shell' ? [{ nodes: 'box', fix: ['rx', 'ry'] }] : [];
  const endTime = Math.min(...sides.slice(0, isFlat ? 2 : 3)) / 4;
  const shape = { type: 'mesh', nodes: nodes.map((node) => node.map((x, i) => x * sides[i])), elements };
  return {
    materials: { material },
    parts: {
      box: { shape, section: { ...own, ...(isFlat && { thickness: sides[2] }), ...section, material: 'material' } },
    },
    supports: [...held, ...turns, { nodes: nodesAt(normal, 0), fix: 'xyz'[along] }],
    motions: [...new Set(nodes.map((node) => node[normal]))].filter(Boolean).map((place) => ({
      nodes: nodesAt(normal, place),
      displacement: [null, null, null].with(along, place * travel),
    })),
    contact: false,
    endTime,
  };
}

/** The work that the elements took, in mJ. */
export const workOf = ({ summary: { energy } }) => 1000 * (energy.internal_J + energy.hourglass_J + energy.eroded_J);

/** The same for each area of the crack, in kJ/m2. */
export const fractureEnergyOf = (run, { sides, normal }: Crack) =>
  (workOf(run) * sides[normal]) / (sides[0] * sides[1] * sides[2]);
