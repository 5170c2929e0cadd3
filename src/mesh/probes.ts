/** Resolves what each probe measures. */
import { nodesOf } from '../scene/cells.ts';
import type { ProbeInput } from '../scene/probes.ts';
import { collect, InputError, within } from '../scene/problems.ts';
import type { SceneData } from '../scene/schema.ts';
import { selectWithBodies, type Bodies } from './bodies.ts';
import type { Mesh, Probe, RigidWall } from './model.ts';
import { unusedName } from './names.ts';
import { coordinateAlong, findParts } from './selection.ts';
import { dot, range, unit } from './vector.ts';
import { findWall } from './walls.ts';

/** An element is behind the plane if its middle is. The cut runs through the nodes that both sides have. */
function cutCorners(mesh: Mesh, { at, normal, parts }: Extract<ProbeInput, { type: 'section' }>): [number, number][] {
  const direction = unit(normal);
  const chosen = parts ? within(['parts'], () => findParts(mesh, parts)) : mesh.parts;
  const [behind, ahead] = [[] as number[], new Set<number>()];
  for (const element of chosen.flatMap((part) => range(part.firstElement, part.elementCount))) {
    const nodes = nodesOf(mesh, element);
    const middle =
      nodes.reduce((sum, node) => sum + coordinateAlong(mesh.positions, node, direction), 0) / nodes.length;
    if (middle < dot(at, direction) + 1e-6 * mesh.elementSize) behind.push(element);
    else for (const node of nodes) ahead.add(node);
  }
  const deforms = new Set(
    chosen
      .filter(({ rigid, section }) => !rigid && section.family !== 'mass')
      .flatMap((part) => range(part.firstElement, part.elementCount)),
  );
  const corners = behind
    .filter((element) => deforms.has(element))
    .flatMap((element) =>
      nodesOf(mesh, element).flatMap((node, corner): [number, number][] =>
        ahead.has(node) ? [[element, corner]] : [],
      ),
    );
  if (corners.length) return corners;
  throw new InputError({
    path: ['at'],
    cause: 'the plane cuts no deformable part',
    mend: 'Move it, so that there are elements on both sides.',
  });
}

function buildProbe(name: string, input: ProbeInput, mesh: Mesh, rigid: Bodies, walls: RigidWall[]): Probe[] {
  const { type } = input;
  if (type === 'section') return [{ name, type, corners: cutCorners(mesh, input) }];
  if (type === 'wall') return [{ name, type, wall: within(['wall'], () => findWall(walls, input.wall)) }];
  if (type !== 'energy')
    return [{ name, type, nodes: within(['nodes'], () => selectWithBodies(mesh, rigid, input.nodes)).nodes }];
  const parts = input.parts ? within(['parts'], () => findParts(mesh, input.parts!)) : mesh.parts;
  return parts.map((part) => ({ name: `${name}.${part.name}`, type, part: mesh.parts.indexOf(part) }));
}

export function buildProbes(scene: SceneData, mesh: Mesh, rigid: Bodies, walls: RigidWall[]): Probe[] {
  const probes = collect(Object.entries(scene.probes), ([name, input]) =>
    within(['probes', name], () => buildProbe(name, input, mesh, rigid, walls)),
  ).flat();
  // The energy probes `e` and `e.a`, of parts `a.b` and `b`, would have the same columns.
  const taken = new Set<string>();
  for (const probe of probes.filter(({ type }) => type === 'energy')) {
    probe.name = unusedName(probe.name, (name) => taken.has(name));
    taken.add(probe.name);
  }
  return probes;
}
