/** The masses that a deck holds at points. */
import { lumpElement } from '../../mesh/lumping.ts';
import type { MassProperties } from '../../mesh/mass-properties.ts';
import type { Model } from '../../mesh/model.ts';
import { select } from '../../mesh/selection.ts';
import { isotropic } from '../../mesh/tensor.ts';
import { range, vectorAt } from '../../mesh/vector.ts';
import { nodesOf } from '../../scene/cells.ts';

const meshed = new WeakMap<Model, Float64Array>();

/** At each node, before any is added. */
function meshedMasses(model: Model): Float64Array {
  const masses = new Float64Array(model.nodeCount);
  for (const part of model.parts) {
    const lumps = range(part.firstElement, part.elementCount).map((element) => lumpElement(model, element, part));
    const given = part.rigid && model.scene.parts[part.name].rigid;
    const factor = (typeof given === 'object' && given.mass! / lumps.reduce((sum, { mass }) => sum + mass, 0)) || 1;
    lumps.forEach(({ mass, shares }, i) => {
      const nodes = nodesOf(model, part.firstElement + i);
      nodes.forEach((node, corner) => (masses[node] += factor * mass * (shares?.[corner] ?? 1 / nodes.length)));
    });
  }
  return masses;
}

/** One of a scene's `masses`, by node. */
export function spreadMass(model: Model, { nodes: selection, mass }: Model['scene']['masses'][0]): Map<number, number> {
  const own = meshed.get(model) ?? meshed.set(model, meshedMasses(model)).get(model)!;
  const { nodes } = select(model, selection);
  const total = nodes.reduce((sum, node) => sum + own[node], 0);
  return new Map(nodes.map((node) => [node, mass * (total ? own[node] / total : 1 / nodes.length)]));
}

/** The added masses, and the points of parts that are not rigid, that lie on these nodes. */
export function massesOn(model: Model, nodes: Set<number>): MassProperties[] {
  const at = (node: number, mass: number, inertia = 0) =>
    nodes.has(node) ? { mass, centre: vectorAt(model.positions, node), inertia: isotropic(inertia) } : [];
  const added = model.scene.masses.flatMap((given) =>
    [...spreadMass(model, given)].flatMap(([node, mass]) => at(node, mass)),
  );
  const points = model.parts.flatMap(({ section, rigid, firstElement, elementCount }) =>
    section.family === 'mass' && !rigid
      ? range(firstElement, elementCount).flatMap((point) =>
          at(nodesOf(model, point)[0], section.mass, section.inertia),
        )
      : [],
  );
  return [...added, ...points];
}
