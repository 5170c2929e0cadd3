/** A profile swept along z, with its taper and triggers. */
import { InputError, rounded } from '../scene/problems.ts';
import type { ShapeOf, Trigger } from '../scene/shapes.ts';
import { COINCIDENT, follow, outline, type Stretch } from './outline.ts';
import { divisions, refuseIfTooFine, sweep, type ShapeMesh } from './shape-mesh.ts';
import { range, type Vec2, type Vec3 } from './vector.ts';

interface ProfileNode {
  point: Vec2;
  normal: Vec2;
  /** How far a buckle of unit amplitude moves it along the normal. */
  bulge: number;
}

/** No element spans more of an arc than this. */
const WIDEST_ARC = Math.PI / 4;

const stretchDivisions = ({ length, turn }: Stretch, size: number) =>
  Math.max(divisions(length, size), Math.ceil(Math.abs(turn) / WIDEST_ARC - 1e-6));

const isAllCurved = (stretches: Stretch[]) => stretches.every(({ turn }) => turn !== 0);

/** Divides the stretches, joining them wherever their ends meet. */
function meshProfile(stretches: Stretch[], size: number) {
  const nodes: ProfileNode[] = [];
  const links: [number, number][] = [];
  const ends: number[] = [];
  const allCurved = isAllCurved(stretches);
  for (const stretch of stretches) {
    const count = stretchDivisions(stretch, size);
    const numbers = range(0, count + 1).map((i) => {
      const { point, heading } = follow(stretch, i / count);
      if (i % count === 0) {
        const apart = (end: number) => Math.hypot(nodes[end].point[0] - point[0], nodes[end].point[1] - point[1]);
        const joint = ends.find((end) => apart(end) < COINCIDENT);
        if (joint !== undefined) return joint;
        ends.push(nodes.length);
      }
      const bulge = allCurved ? 1 : stretch.bulge * Math.sin((Math.PI * i) / count);
      return nodes.push({ point, normal: [Math.sin(heading), -Math.cos(heading)], bulge }) - 1;
    });
    for (let i = 0; i < count; i++) links.push([numbers[i], numbers[i + 1]]);
  }
  return { nodes, links };
}

/** A path may close clockwise. Its normals must point out all the same, for the plies, pressures and a ring buckle. */
function turnOutward({ nodes, links }: ReturnType<typeof meshProfile>, stretches: Stretch[]): void {
  if (links.at(-1)![1] !== 0) return;
  const sides = links.map((link) => link.map((node) => nodes[node].point));
  if (sides.reduce((area, [[x0, y0], [x1, y1]]) => area + x0 * y1 - x1 * y0, 0) >= 0) return;
  for (const link of links) link.reverse();
  if (isAllCurved(stretches)) for (const node of nodes) node.bulge *= -1;
}

/** How far a trigger moves a profile node at height z. */
function imperfection(trigger: Trigger, { point: [x, y], normal, bulge }: ProfileNode, z: number, top: number): Vec2 {
  if (trigger.type === 'buckle') {
    const phase = Math.max(0, 1 - (top - z) / trigger.length);
    const shift = trigger.amplitude * bulge * Math.cos(trigger.lobes * Math.atan2(y, x)) * Math.sin(Math.PI * phase);
    return [shift * normal[0], shift * normal[1]];
  }
  if (trigger.type === 'groove') {
    const phases = trigger.at.map((centre) => Math.min(Math.abs(z - centre) / trigger.width, 0.5));
    const shift = trigger.depth * phases.reduce((sum, phase) => sum + Math.cos(Math.PI * phase) ** 2, 0);
    const radius = Math.max(Math.hypot(x, y), shift, COINCIDENT);
    return [(-shift * x) / radius, (-shift * y) / radius];
  }
  return [0, 0];
}

/** The mean thickness that a trigger leaves between two distances from the top. */
function thinned(trigger: Trigger, near: number, far: number, thickness: number): number {
  if (trigger.type !== 'chamfer' && trigger.type !== 'step') return thickness;
  const removedWithin = (distance: number) => {
    const cut = Math.min(distance, trigger.length);
    return trigger.type === 'step' ? cut * (1 - trigger.thickness / thickness) : cut - cut ** 2 / (2 * trigger.length);
  };
  return thickness * (1 - (removedWithin(far) - removedWithin(near)) / (far - near));
}

/** A trigger that falls between the rows of nodes, or off the tube, would silently do nothing. */
function checkTrigger(trigger: Trigger, length: number, rowHeight: number): void {
  const refuse = (cause: string, mend: string) => new InputError({ path: ['trigger'], cause, mend });
  const reach = trigger.type === 'groove' ? Math.max(...trigger.at) : trigger.length;
  if (reach > length)
    throw refuse(`the ${trigger.type} lies beyond the length of ${rounded(length)} mm`, 'Move or shorten it.');
  const span = trigger.type === 'groove' ? trigger.width : trigger.length;
  if ((trigger.type === 'groove' || trigger.type === 'buckle') && span <= rowHeight * (1 + 1e-6)) {
    throw refuse(
      `the ${trigger.type} is no longer than an element, so the mesh cannot show it`,
      'Lengthen it, or use smaller elements.',
    );
  }
}

export function meshExtrusion(shape: ShapeOf<'extrusion'>): ShapeMesh {
  const { length, elementSize, taper } = shape;
  const stretches = outline(shape.profile);
  const rows = divisions(length, elementSize);
  const around = stretches.reduce((sum, stretch) => sum + stretchDivisions(stretch, elementSize), 0);
  refuseIfTooFine(around * rows * (shape.triangles ? 2 : 1), elementSize);
  const triggers = [shape.trigger ?? []].flat();
  for (const trigger of triggers) checkTrigger(trigger, length, length / rows);

  const { nodes, links } = meshProfile(stretches, elementSize);
  if (shape.profile.type === 'path') turnOutward({ nodes, links }, stretches);
  // A step sets the thickness, so it would undo a shorter step or a chamfer that came before it.
  const stepLength = (trigger: Trigger) => (trigger.type === 'step' ? trigger.length : 0);
  const thinnings = triggers.toSorted((a, b) => stepLength(b) - stepLength(a));
  const positions = new Float64Array(3 * nodes.length * (rows + 1));
  for (let row = 0; row <= rows; row++) {
    const z = (length * row) / rows;
    const size = 1 + ((taper - 1) * row) / rows;
    nodes.forEach((node, i) => {
      const position: Vec3 = [size * node.point[0], size * node.point[1], z];
      for (const trigger of triggers)
        imperfection(trigger, node, z, length).forEach((shift, axis) => (position[axis] += shift));
      positions.set(position, 3 * (row * nodes.length + i));
    });
  }

  return {
    positions,
    ...sweep(links, nodes.length, rows, shape.triangles),
    sets: new Map([
      ['base', { nodes: range(0, nodes.length), inward: [0, 0, 1] }],
      ['top', { nodes: range(rows * nodes.length, nodes.length), inward: [0, 0, -1] }],
    ]),
    thicknessAt(corners, nominal) {
      const depths = corners.map(([, , z]) => length - z);
      const [near, far] = [Math.min(...depths), Math.max(...depths)];
      return thinnings.reduce((thickness, trigger) => thinned(trigger, near, far, thickness), nominal);
    },
  };
}
