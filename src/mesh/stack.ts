/** A laminate as a stack of solids or shells, with cohesive elements between them. Errors have paths relative to the part. */
import type { MaterialModel } from '../materials/material.ts';
import { CellList, nodesOf, type Kind } from '../scene/cells.ts';
import { countOf, LIMITS } from '../scene/limits.ts';
import { InputError, within, type KeyPath } from '../scene/problems.ts';
import type { Part } from '../scene/schema.ts';
import type { ShellInput, StackInput } from '../scene/sections.ts';
import type { PlacedPart } from './assemble.ts';
import { buildSection, type SectionContext } from './build-section.ts';
import { areaVector, cornersOf } from './element.ts';
import { resolvePlies, type Ply } from './laminate.ts';
import { checkWallAxis } from './lumping.ts';
import { meanOf } from './mass-properties.ts';
import type { NodeSet } from './model.ts';
import type { Section } from './sections.ts';
import type { ShapeMesh } from './shape-mesh.ts';
import { add, dot, range, rotate, scale, subtract, unit, vectorAt, type Vec3 } from './vector.ts';

const refuse = (path: KeyPath, cause: string, mend: string) =>
  new InputError({ path: ['section', 'stack', ...path], cause, mend });

/** For each node, the way from the mid-surface through the whole thickness. At a corner it is mitred. */
function findDirectors(shape: ShapeMesh, normals: Vec3[], nominal: number): Vec3[] {
  const around = range(0, shape.positions.length / 3).map((): number[] => []);
  normals.forEach((_, element) => nodesOf(shape, element).forEach((node) => around[node].push(element)));
  return around.map((elements) => {
    const direction = unit(meanOf(elements.map((element) => normals[element])));
    const cosines = elements.map((element) => dot(normals[element], direction));
    if (!(Math.min(...cosines) > 0.5)) {
      throw refuse(
        [],
        'the wall branches, folds back or changes the side of its normal',
        'Stack only a single, smooth wall.',
      );
    }
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
    return scale(direction, mean(elements.map((element) => shape.thickness?.[element] || nominal)) / mean(cosines));
  });
}

/** Each run of plies between two interfaces. */
function splitPlies(plies: Ply[], { interface: bond, after }: StackInput): number[][] {
  const beyond = after?.find((ply) => ply >= plies.length);
  if (beyond) throw refuse(['after'], `there is no ply above ply ${beyond}`, `Use 1 to ${plies.length - 1}.`);
  const breaks = bond === undefined ? [] : [...new Set(after ?? range(1, plies.length - 1))].sort((a, b) => a - b);
  return [0, ...breaks].map((first, i) => range(first, (breaks[i] ?? plies.length) - first));
}

/** `shape` is in global axes, and `wall` is the section that it would have unstacked. */
export function stackPart(
  name: string,
  part: Part,
  input: ShellInput,
  shape: ShapeMesh,
  wall: Section,
  context: SectionContext,
): PlacedPart[] {
  const stack = input.stack!;
  if (shape.source || part.rigid || part.joinedTo.length) {
    throw refuse(
      [],
      'a stack has nodes of its own, and deforms',
      'It cannot be rigid, joined or from a mesh file. Tie it instead.',
    );
  }
  const plies = resolvePlies(input, context.materials);
  const runs = splitPlies(plies, stack);
  const [nodeCount, all] = [shape.positions.length / 3, range(0, shape.kinds.length)];
  if (all.length * (plies.length + runs.length) > LIMITS.elements) {
    throw refuse(
      [],
      `it takes the model past ${countOf(LIMITS.elements)} elements`,
      'Use larger elements, or fewer plies.',
    );
  }
  const normals = all.map((element) => unit(areaVector(cornersOf(shape.positions, shape, element))));
  if (plies.some(({ material }) => material.directional))
    normals.forEach((normal, element) => checkWallAxis(wall.axis, normal, element + 1));
  const directors = findDirectors(shape, normals, wall.thickness);
  const nameOf = (material: MaterialModel) => [...context.materials].find(([, other]) => other === material)![0];
  const sectionOf = (own: Parameters<typeof buildSection>[0]) => within(['section'], () => buildSection(own, context));
  let top = -0.5;
  /** Of each ply's bottom, and then of the last one's top, as shares of the thickness. */
  const heights = [top, ...plies.map(({ thickness }) => (top += thickness / wall.thickness))];
  /** The height of each sheet of nodes. */
  const sheets: number[] = [];

  function layer(label: string, section: Section, own: number[], elements = all): PlacedPart {
    const nodes = [...new Set(elements.flatMap((element) => nodesOf(shape, element)))].sort((a, b) => a - b);
    const places = new Map(nodes.map((node, i) => [node, i]));
    const inAll = (of: number[]) =>
      own.flatMap((_, sheet) => of.map((node) => sheet * nodes.length + places.get(node)!));
    const list = new CellList();
    for (const ring of elements.map((element) => nodesOf(shape, element))) {
      list.add(
        [
          ['triangle', 'quadrilateral'],
          ['wedge', 'hexahedron'],
        ][own.length - 1][ring.length - 3] as Kind,
        inAll(ring),
      );
    }
    const positionOf = (sheet: number, node: number) =>
      add(vectorAt(shape.positions, node), scale(directors[node], sheets[sheet]));
    const sets =
      section.family === 'cohesive'
        ? []
        : [...shape.sets].map(([key, set]): [string, NodeSet] => [key, { ...set, nodes: inAll(set.nodes) }]);
    return {
      ...{
        name: `${name} ${label}`,
        part,
        section,
        rigid: false,
        stack: { name, columns: Uint32Array.from(elements) },
      },
      shape: {
        ...{ ...list.finish(), sets: new Map(sets) },
        positions: Float64Array.from(own.flatMap((sheet) => nodes.flatMap((node) => positionOf(sheet, node)))),
        pool: {
          key: name,
          places: Uint32Array.from(own.flatMap((sheet) => nodes.map((node) => sheet * nodeCount + node))),
        },
      },
    };
  }

  function solidPly(index: number): PlacedPart {
    const { material, angle } = plies[index];
    const own = {
      ...stack.solid,
      type: 'solid' as const,
      material: nameOf(material),
      failedPoints: input.failedPoints,
    };
    const placed = layer(`ply ${index + 1}`, { ...sectionOf(own), normal: [0, 0, 0] } as Section, [
      sheets.length - 1,
      sheets.push(heights[index + 1]) - 1,
    ]);
    const fibres = (normal: Vec3) => rotate(subtract(wall.axis, scale(normal, dot(wall.axis, normal))), normal, angle);
    placed.shape.axes = Float32Array.from(normals.flatMap(fibres));
    return placed;
  }

  function shellLayer(run: number[]): PlacedPart {
    const layup = run.map((index) => ({ ...plies[index], material: nameOf(plies[index].material) }));
    const section = sectionOf({ ...input, layup, thickness: undefined, stack: undefined });
    const label = run.length > 1 ? `plies ${run[0] + 1}-${run.at(-1)! + 1}` : `ply ${run[0] + 1}`;
    const placed = layer(label, section, [sheets.push((heights[run[0]] + heights[run.at(-1)! + 1]) / 2) - 1]);
    placed.shape.thickness = shape.thickness?.map((thickness) => (thickness * section.thickness) / wall.thickness);
    return placed;
  }

  const cracked = stack.cracks.map(({ box: [a, b] }) =>
    all.map((element) =>
      // The slack is for the rounding of a turned part.
      meanOf(cornersOf(shape.positions, shape, element)).every(
        (x, axis) => x >= Math.min(a[axis], b[axis]) - 1e-9 && x <= Math.max(a[axis], b[axis]) + 1e-9,
      ),
    ),
  );
  cracked.forEach((inside, i) => {
    if (inside.includes(true)) return;
    const [cause, mend] = [
      'it holds the middle of no element, so there is no crack',
      'Give it in global axes, or enlarge it.',
    ];
    context.doubts.push({ path: ['stack', 'cracks', i, 'box'], cause, mend });
  });
  const bonded = (ply: number) =>
    all.filter((element) => !stack.cracks.some(({ after = ply }, i) => after === ply && cracked[i][element]));

  const unbroken = stack.cracks.findIndex(
    ({ after }) => runs.length < 2 || (after && !runs.some(([first]) => first === after)),
  );
  if (unbroken >= 0)
    throw refuse(['cracks', unbroken], 'there is no interface there', 'Give the stack an interface at that ply.');
  const isSolid = stack.elements === 'solids';
  const interfaces: PlacedPart[] = [];
  const layers = runs.flatMap((run) => {
    const [below, above] = [sheets.length - 1, sheets.length];
    if (isSolid) sheets.push(heights[run[0]]);
    const own = isSolid ? run.map(solidPly) : [shellLayer(run)];
    if (!run[0] || !bonded(run[0]).length) return own;
    const section = within(['section', 'stack'], () =>
      buildSection({ type: 'cohesive', material: stack.interface!, between: stack.elements }, context),
    );
    interfaces.push(layer(`interface ${run[0]}`, section, [below, above], bonded(run[0])));
    return own;
  });
  // The shape's own sets keep their names.
  if (!shape.sets.has('lower')) layers[0].shape.sets.set('lower', { nodes: range(0, nodeCount) });
  if (!shape.sets.has('upper'))
    layers.at(-1)!.shape.sets.set('upper', { nodes: range(isSolid ? nodeCount : 0, nodeCount) });
  return [...layers, ...interfaces];
}
