/** Each part as the run has left it. */
import type { Model, ModelPart } from '../mesh/model.ts';
import { add, boundsOf, range, scale, type Bounds, type Vec3 } from '../mesh/vector.ts';
import { nodeCountOf, nodesOf } from '../scene/cells.ts';
import { CODES, Node } from '../shaders/records.ts';
import type { Memory } from '../shaders/struct.ts';

/** A part in its last state. All but its mass are null if the device was lost before they could be read. */
export interface PartSummary {
  name: string;
  mass_g: number;
  addedMass_g: number | null;
  bounds_mm: Bounds | null;
  /** Like the bounds, of what has not eroded, unless all has. */
  velocity_m_per_s: Vec3 | null;
  erodedElements: number | null;
  erodedMass_g: number | null;
}

/** The last state: the device's nodes, and each element's thickness in the last frame. */
interface LastState {
  nodes: Memory;
  thickness: Float32Array;
}

/** Each node's share of a part's eroded elements. It is added to `lost`, which `summariseParts` clears again. */
function weighEroded(
  model: Model,
  { firstElement, elementCount }: ModelPart,
  thickness: Float32Array,
  lost: Float64Array,
) {
  const eroded = range(firstElement, elementCount).filter((element) => thickness[element] < 0);
  for (const element of eroded) {
    for (const node of nodesOf(model, element))
      lost[node] += model.elementMass[element] / nodeCountOf(model.kinds[element]);
  }
  return {
    erodedElements: eroded.length,
    erodedMass_g: eroded.reduce((sum, element) => sum + model.elementMass[element], 0),
  };
}

export function summariseParts(model: Model, last?: LastState): PartSummary[] {
  const positions = new Float64Array(3 * model.nodeCount);
  const counted = new Uint8Array(model.nodeCount);
  const lost = new Float64Array(model.nodeCount);
  return model.parts.map((part) => {
    const { name, mass: mass_g, nodes, nodeMass } = part;
    if (!last)
      return {
        name,
        mass_g,
        addedMass_g: null,
        bounds_mm: null,
        velocity_m_per_s: null,
        erodedElements: null,
        erodedMass_g: null,
      };
    const eroded = weighEroded(model, part, last.thickness, lost);
    const isLeft = mass_g > 0 && eroded.erodedElements < part.elementCount;
    let momentum: Vec3 = [0, 0, 0];
    let addedMass_g = 0;
    let weight = 0;
    const attached = nodes.filter((node, i) => {
      const { anchor, offset, velocity, flags, inverseMass } = Node.read(last.nodes, node);
      const before = model.nodeMass[node];
      // What a shared node gains counts towards its first part.
      const gained = before && !counted[node] && inverseMass !== Math.fround(1 / before) ? 1 / inverseMass - before : 0;
      const isLoose = (flags & CODES.LOOSE) !== 0;
      const mass = !isLeft ? nodeMass[i] || 1 : isLoose ? 0 : Math.max(nodeMass[i] + gained - lost[node], 0);
      counted[node] = 1;
      lost[node] = 0;
      addedMass_g += gained;
      weight += mass;
      for (let axis = 0; axis < 3; axis++)
        positions[3 * node + axis] = model.centre[axis] + anchor[axis] + offset[axis];
      momentum = add(momentum, scale(velocity as Vec3, mass));
      return !isLoose;
    });
    const bounds_mm = boundsOf(positions, attached.length ? attached : nodes);
    return { name, mass_g, addedMass_g, bounds_mm, velocity_m_per_s: scale(momentum, 1 / weight), ...eroded };
  });
}
