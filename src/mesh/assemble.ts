/** Meshes every part, puts it in place, and lumps its mass on the nodes. */
import { inSlowTest, materialModel } from '../materials/registry.ts';
import { KINDS, nodeCountOf } from '../scene/cells.ts';
import { countOf, LIMITS } from '../scene/limits.ts';
import { collect, InputError, within, type Problem } from '../scene/problems.ts';
import type { Part, SceneData } from '../scene/schema.ts';
import { buildSection } from './build-section.ts';
import { cornersOf } from './element.ts';
import { estimateElements } from './estimate.ts';
import { lumpElement } from './lumping.ts';
import type { Mesh, ModelPart } from './model.ts';
import { generatedName } from './names.ts';
import { numberNodes, type Placed } from './numbering.ts';
import { bends } from './sections.ts';
import type { ShapeMesh } from './shape-mesh.ts';
import { meshShape, wantedBy } from './shapes.ts';
import { sizedShape } from './sizing.ts';
import { stackPart } from './stack.ts';
import { add, boundsOf, norm, range, rotate, subtract, vectorAt, type Vec3 } from './vector.ts';

export interface PlacedPart extends Placed, Pick<ModelPart, 'section' | 'rigid' | 'stack'> {}

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const turnWith = ({ rotation }: Part, vector: Vec3) =>
  rotation.reduce((turned, angle, axis) => (angle ? rotate(turned, AXES[axis], angle) : turned), vector);

/** Takes a shape from its own axes to the global ones. */
function place(shape: ShapeMesh, part: Part, nominal: number): void {
  const { positions, axes, thicknessAt } = shape;
  if (thicknessAt) {
    shape.thickness = Float32Array.from(shape.kinds, (_, element) =>
      thicknessAt(cornersOf(positions, shape, element), nominal),
    );
  }
  if (![...part.rotation, ...part.position].some(Boolean)) return;
  for (let at = 0; at < positions.length; at += 3)
    positions.set(add(turnWith(part, vectorAt(positions, at / 3)), part.position), at);
  for (let at = 0; axes && at < axes.length; at += 3) axes.set(turnWith(part, vectorAt(axes, at / 3)), at);
  for (const set of shape.sets.values()) set.inward &&= turnWith(part, set.inward);
}

function tooMany(name: string): InputError {
  const cause = `it takes the model past ${countOf(LIMITS.elements)} elements`;
  return new InputError({ path: ['parts', name], cause, mend: 'Use larger elements.' });
}

/** Before any is meshed. The estimate may be out by a factor of 2. */
function refuseIfFarTooMany({ parts }: SceneData): void {
  let total = 0;
  for (const [name, part] of Object.entries(parts)) {
    const count = estimateElements(part);
    // Its own mesher refuses such a shape at once, and says what size would do.
    const isStack = part.section.type === 'shell' && part.section.stack;
    if ((count <= LIMITS.elements || isStack) && (total += count) > 2 * LIMITS.elements) throw tooMany(name);
  }
}

/** Each part on its own. */
export function placeParts(scene: SceneData, doubts: Problem[]) {
  const materials = new Map(
    Object.entries(scene.materials).map(([name, material]) => [
      name,
      materialModel(scene.crush.quasiStatic ? inSlowTest(material) : material),
    ]),
  );
  refuseIfFarTooMany(scene);
  let elementCount = 0;
  const parts = collect(Object.entries(scene.parts), ([name, part]): PlacedPart[] => {
    if (elementCount > LIMITS.elements) return [];
    const path = ['parts', name, 'section'];
    const context = {
      materials,
      turn: (vector: Vec3) => turnWith(part, vector),
      doubts: [] as Problem[],
      axis: AXES[part.shape.type === 'extrusion' ? 2 : 0],
    };
    const section = within(path, () => buildSection(part.section, context));

    const wanted = wantedBy(section);
    const shape = within(['parts', name, 'shape'], () => meshShape(sizedShape(part), wanted, scene.meshes));
    if (!wanted.suits(shape.kinds[0])) {
      const cause = `it is for ${wanted.name}, and the shape's elements are each a ${KINDS[shape.kinds[0]]}`;
      throw new InputError({ path: [...path, 'type'], cause, mend: 'Change the section or the shape.' });
    }
    elementCount += shape.kinds.length;
    if (elementCount > LIMITS.elements) throw tooMany(name);
    place(shape, part, section.thickness);
    const input = part.section;
    const placed =
      input.type === 'shell' && input.stack
        ? within(['parts', name], () => stackPart(name, part, input, shape, section, context)).map((layer) => ({
            ...layer,
            name: generatedName(scene, layer.name),
          }))
        : [{ name, part, shape, section, rigid: part.rigid !== false }];
    // The layers of a stack would each say the same.
    for (const doubt of new Map(context.doubts.map((doubt) => [JSON.stringify(doubt), doubt])).values())
      doubts.push({ ...doubt, path: [...path, ...doubt.path!] });
    return placed;
  }).flat();
  if (!parts.length) throw new InputError({ path: ['parts'], cause: 'there are none', mend: 'Add a part.' });
  return { parts, materialNames: new Map([...materials].map(([name, material]) => [material, name])) };
}

function addPart(mesh: Mesh, { name, shape, section, rigid, stack }: PlacedPart, nodes: Uint32Array): ModelPart {
  const { stride, elementCount: firstElement } = mesh;
  nodes.forEach((node, i) => {
    for (let axis = 0; axis < 3; axis++) mesh.positions[3 * node + axis] = shape.positions[3 * i + axis];
  });
  mesh.kinds.set(shape.kinds, firstElement);
  if (shape.axes) mesh.axes!.set(shape.axes, 3 * firstElement);
  shape.kinds.forEach((_, i) => {
    for (let corner = 0; corner < stride; corner++) {
      const own = shape.connectivity[shape.stride * i + Math.min(corner, shape.stride - 1)];
      mesh.connectivity[stride * (firstElement + i) + corner] = nodes[own];
    }
    mesh.thickness[firstElement + i] = shape.thickness?.[i] || section.thickness;
  });
  mesh.elementCount += shape.kinds.length;
  return {
    ...{ name, section, rigid, stack, nodes, firstElement, mass: 0, source: shape.source },
    nodeMass: new Float64Array(nodes.length),
    elementCount: shape.kinds.length,
    sets: new Map([...shape.sets].map(([key, set]) => [key, { ...set, nodes: set.nodes.map((node) => nodes[node]) }])),
  };
}

/** Returns each element's longest side. `own` is scratch, with a zero for each node. */
function lumpPart(mesh: Mesh, part: ModelPart, own: Float64Array): Float32Array {
  const { firstElement, section, rigid } = part;
  const turns = Number(bends(section) || (section.family === 'mass' && section.inertia > 0));
  const sizes = new Float32Array(part.elementCount).map((_, i) => {
    const element = firstElement + i;
    const { mass, shares, gyration = 0, size, frequency = 0 } = lumpElement(mesh, element, part);
    const count = nodeCountOf(mesh.kinds[element]);
    for (let corner = 0; corner < count; corner++) {
      const node = mesh.connectivity[mesh.stride * element + corner];
      const share = shares ? mass * shares[corner] : mass / count;
      own[node] += share;
      if (rigid) continue;
      mesh.nodeMass[node] += share;
      mesh.nodeInertia[node] += turns * share * gyration;
      mesh.turns[node] |= turns;
    }
    mesh.elementMass[element] = mass;
    mesh.stableSteps[element] = 2 / frequency;
    part.mass += mass;
    return size;
  });
  part.nodes.forEach((node, i) => ([part.nodeMass[i], own[node]] = [own[node], 0]));
  return sizes;
}

export function assemble({ parts, materialNames }: ReturnType<typeof placeParts>, meshes: SceneData['meshes']): Mesh {
  const { nodeCount, sources, nodes } = numberNodes(parts, meshes);
  const elementCount = parts.reduce((sum, { shape }) => sum + shape.kinds.length, 0);
  const stride = parts.reduce((most, { shape }) => Math.max(most, shape.stride), 4);
  const mesh: Mesh = {
    ...{ parts: [], sources, materialNames, nodeCount, stride, elementCount: 0, elementSize: 0, longestSide: 0 },
    positions: new Float64Array(3 * nodeCount),
    kinds: new Uint8Array(elementCount),
    connectivity: new Uint32Array(stride * elementCount),
    thickness: new Float32Array(elementCount),
    axes: parts.some(({ shape }) => shape.axes) ? new Float32Array(3 * elementCount) : undefined,
    elementMass: new Float32Array(elementCount),
    stableSteps: new Float32Array(elementCount),
    nodeMass: new Float64Array(nodeCount),
    nodeInertia: new Float64Array(nodeCount),
    turns: new Uint8Array(nodeCount),
  };
  mesh.parts = parts.map((part, i) => addPart(mesh, part, nodes[i]));

  const [all, scratch] = [new Float32Array(elementCount), new Float64Array(nodeCount)];
  for (const part of mesh.parts)
    all.set(
      within(['parts', part.stack?.name ?? part.name], () => lumpPart(mesh, part, scratch)),
      part.firstElement,
    );
  const sizes = all.filter(Boolean).sort();
  mesh.elementSize =
    sizes[sizes.length >> 1] ?? (norm(subtract(...boundsOf(mesh.positions, range(0, nodeCount)))) || 1);
  mesh.longestSide = sizes.at(-1) ?? mesh.elementSize;
  return mesh;
}
