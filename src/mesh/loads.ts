/** Forces, pressures, body accelerations and added masses. */
import { nodesOf } from '../scene/cells.ts';
import type { LoadInput } from '../scene/loads.ts';
import { collect, InputError, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import { selectWithBodies, splitByBody, type Bodies } from './bodies.ts';
import { findFaces, ringOf } from './faces.ts';
import { ownMasses, partOf, type Load, type Mesh, type Model, type RigidBody } from './model.ts';
import { addGroup, select } from './selection.ts';
import { range, scale } from './vector.ts';

type LoadOf<Type extends LoadInput['type']> = Extract<LoadInput, { type: Type }>;
type Loading = Pick<Model, 'loads' | 'accelerations' | 'nodeGroups'>;

const NO_WRENCH = { force: [0, 0, 0], moment: [0, 0, 0] } as Pick<Load, 'force' | 'moment'>;

function addForce(mesh: Mesh, rigid: Bodies, { loads }: Loading, input: LoadOf<'force'>): void {
  const { nodes } = within(['nodes'], () => selectWithBodies(mesh, rigid, input.nodes));
  const { free, rigid: touched } = splitByBody(rigid, nodes);
  if (input.moment.some(Boolean) && free.some((node) => !mesh.turns[node])) {
    const cause = 'some of its nodes cannot carry a moment';
    throw new InputError({ path: ['moment'], cause, mend: 'Put it on shells, beams or a rigid body.' });
  }
  const share = (count: number) => {
    const factor = input.each ? count : count / nodes.length;
    return { force: scale(input.force, factor), moment: scale(input.moment, factor), curve: input.curve };
  };
  for (const { body, nodes, whole } of touched) if (whole) body.loads.push(share(nodes.length));
  const single = free.concat(touched.flatMap(({ nodes, whole }) => (whole ? [] : nodes)));
  const rings = Uint32Array.from(single.flatMap((node) => [node, node, node, node]));
  if (single.length) loads.push({ on: 'nodes', ...share(1), pressure: 0, rings });
}

/** The sides that only one planar element has, anticlockwise about it. */
function outerEdges(mesh: Mesh): { ring: number[]; element: number }[] {
  const planar = mesh.parts
    .filter(({ section }) => section.planar)
    .flatMap((part) => range(part.firstElement, part.elementCount));
  const edges = planar.flatMap((element) =>
    nodesOf(mesh, element).map((end, i, nodes) => ({ ring: [nodes.at(i - 1)!, end, end, end], element })),
  );
  const known = new Set(edges.map(({ ring }) => `${ring[0]} ${ring[1]}`));
  return edges.filter(({ ring }) => !known.has(`${ring[1]} ${ring[0]}`));
}

function addPressure(mesh: Mesh, { loads }: Loading, { nodes, pressure, curve }: LoadOf<'pressure'>): void {
  const chosen = new Set(within(['nodes'], () => select(mesh, nodes)).nodes);
  const faces = findFaces(
    mesh,
    (element, behind) =>
      behind < 0 && !partOf(mesh, element).section.planar && partOf(mesh, element).section.family !== 'cohesive',
  );
  const surfaces = range(0, faces.elements.length)
    .filter((face) => ringOf(faces, face).length > 2)
    .map((face) => ({ ring: Array.from(faces.rings.subarray(4 * face, 4 * face + 4)), element: faces.elements[face] }));
  const before = loads.length;
  for (const [on, all] of [
    ['faces', surfaces],
    ['edges', outerEdges(mesh)],
  ] as const) {
    const own = all.filter(({ ring }) => ring.every((node) => chosen.has(node)));
    const [rings, elements] = [own.flatMap(({ ring }) => ring), own.map(({ element }) => element)];
    if (own.length)
      loads.push({
        on,
        ...NO_WRENCH,
        pressure,
        curve,
        rings: Uint32Array.from(rings),
        elements: Uint32Array.from(elements),
      });
  }
  if (loads.length > before) return;
  throw new InputError({ path: ['nodes'], cause: 'no face has all its nodes among them', mend: 'Select a surface.' });
}

function addAcceleration(
  mesh: Mesh,
  rigid: Bodies,
  loading: Loading,
  { nodes, acceleration, curve }: LoadOf<'acceleration'>,
): void {
  const group = nodes === undefined ? undefined : within(['nodes'], () => addGroup(mesh, loading.nodeGroups, nodes));
  loading.accelerations.push({ acceleration, curve, group });
  const pull = (body: RigidBody, mass = body.mass) =>
    body.loads.push({ ...NO_WRENCH, force: scale(acceleration, mass), curve });
  if (group === undefined) return rigid.bodies.forEach((body) => pull(body));
  const masses = ownMasses({ ...mesh, parts: mesh.parts.filter((part) => !part.rigid) });
  for (const { body, nodes, whole } of splitByBody(rigid, loading.nodeGroups[group]).rigid) {
    // Where it has only the seam with a deformable part, the body was not meant.
    const isSeam = !whole && nodes.every((node) => masses[node]);
    pull(body, isSeam ? nodes.reduce((sum, node) => sum + masses[node], 0) : undefined);
  }
}

/** Loads on whole rigid bodies go to those. */
export function buildLoads(scene: SceneData, mesh: Mesh, rigid: Bodies): Loading {
  const loading: Loading = { loads: [], accelerations: [], nodeGroups: [] };
  collect(scene.loads, (input, index) =>
    within(['loads', index], () => {
      if (input.type === 'force') addForce(mesh, rigid, loading, input);
      else if (input.type === 'pressure') addPressure(mesh, loading, input);
      else addAcceleration(mesh, rigid, loading, input);
    }),
  );
  return loading;
}

/** Each node's share counts towards the first part that has it. */
export function addMasses(scene: SceneData, mesh: Mesh): void {
  if (!scene.masses.length) return;
  const [weights, added] = [ownMasses(mesh), new Float64Array(mesh.nodeCount)];
  collect(scene.masses, ({ nodes: given, mass }, index) => {
    const { nodes } = within(['masses', index, 'nodes'], () => select(mesh, given));
    const total = nodes.reduce((sum, node) => sum + weights[node], 0);
    for (const node of nodes) added[node] += mass * (total ? weights[node] / total : 1 / nodes.length);
  });
  for (const part of mesh.parts) {
    part.nodes.forEach((node, i) => {
      part.nodeMass[i] += added[node];
      part.mass += added[node];
      mesh.nodeMass[node] += added[node];
      added[node] = 0;
    });
  }
}
