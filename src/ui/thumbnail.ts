/** A small drawing of a scene, made from its shapes' sizes with no meshing. */
import { turnWith } from '../mesh/assemble.ts';
import { follow, outline } from '../mesh/outline.ts';
import { add, boundsOf, cross, dot, norm, range, rotate, scale, subtract, unit, type Vec3 } from '../mesh/vector.ts';
import type { Scene } from '../scene/read.ts';
import type { Part } from '../scene/schema.ts';
import type { Shape, ShapeOf } from '../scene/shapes.ts';

/** A line and the copies of it that a surface runs through. */
type Loft = Vec3[][];

const AXES = range(0, 3).map((axis) => range(0, 3).map((i) => Number(i === axis)) as Vec3);
const RIGHT = unit([0.78, 0.55, 0]);
const UP = cross(unit([0.55, -0.78, 0.45]), RIGHT);

export const stackOf = ({ section }: Part) => (section.type === 'shell' ? section.stack : undefined);

/** Walls crushed along their length, which their cross-sections tell apart. */
export const isTube = ({ parts, walls, welds, rig }: Scene) =>
  rig?.type !== 'bend' &&
  !Object.keys(welds).length &&
  !Object.values(parts).some(stackOf) &&
  Object.values(walls).every(({ shape }) => !shape) &&
  Object.values(parts).every(({ shape, rotation }) => shape.type === 'extrusion' && !rotation[0] && !rotation[1]);

const profileLines = ({ profile }: Pick<ShapeOf<'extrusion'>, 'profile'>) =>
  outline(profile).map((stretch) => range(0, 9).map((i): Vec3 => [...follow(stretch, i / 8).point, 0]));

const swept = (line: Vec3[], along: Vec3): Loft => [line, line.map((point) => add(point, along))];

function circle(diameter: number, axis: Vec3, centre: Vec3 = [0, 0, 0]): Vec3[] {
  const spoke = scale(unit(cross(axis, [0.3, 0.5, 0.8])), diameter / 2);
  return range(0, 25).map((i) => add(centre, rotate(spoke, axis, (i * Math.PI) / 12)));
}

const ball = (diameter: number, centre: Vec3): Loft =>
  [diameter, 0].map((size) => circle(size, cross(RIGHT, UP), centre));

const rectangle = (width: number, depth: number) =>
  range(0, 5).map((i): Vec3 => [((i % 4) % 3 ? 0.5 : -0.5) * width, (i % 4 > 1 ? 0.5 : -0.5) * depth, 0]);

/** In its own axes. */
function loftsOf(shape: Shape): Loft[] {
  switch (shape.type) {
    case 'extrusion':
      return profileLines(shape).map((line) => swept(line, [0, 0, shape.length]));
    case 'plate':
      return [
        [rectangle(shape.width, shape.depth), rectangle(0, 0)],
        ...(shape.hole ? [[circle(shape.hole, AXES[2])]] : []),
      ];
    case 'block': {
      const sides = swept(rectangle(shape.width, shape.depth), [0, 0, shape.height]);
      return [sides, [sides[1], sides[1].map((): Vec3 => [0, 0, shape.height])]];
    }
    case 'cylinder':
      return [swept(circle(shape.diameter, AXES[2]), [0, 0, shape.length])];
    case 'line':
      return [[shape.points]];
    case 'mesh':
      return shape.elements.map((numbers) => [[...numbers, numbers[0]].map((number) => shape.nodes[number - 1])]);
    default:
      return [];
  }
}

function placedLofts(part: Part): Loft[] {
  const { shape, position } = part;
  if (shape.type === 'sphere') return [ball(shape.diameter, position)];
  const place = (point: Vec3) => add(turnWith(part, point), position);
  return loftsOf(shape).map((loft) => loft.map((line) => line.map(place)));
}

/** A round wall, or a patch of a plane one. It needs the points of the parts that it stands against. */
function wallLoft(
  { shape, at, direction }: Pick<Scene['walls'][string], 'shape' | 'at' | 'direction'>,
  points: Vec3[],
): Loft {
  const [low, high] = boundsOf(points.flat(), range(0, points.length));
  const [middle, size] = [scale(add(low, high), 0.5), norm(subtract(high, low))];
  const facing = unit(direction ?? [0, 0, typeof at === 'string' && at.endsWith('.top') ? -1 : 1]);
  const back = Math.min(...points.map((point) => dot(subtract(point, middle), facing))) - (shape?.diameter ?? 0) / 2;
  const centre = typeof at === 'string' ? add(middle, scale(facing, back)) : at;
  if (!shape) return [0.7 * size, 0].map((diameter) => circle(diameter, facing, centre));
  if (shape.type === 'sphere') return ball(shape.diameter, centre);
  const along = scale(unit(shape.axis), 0.5 * size);
  return swept(circle(shape.diameter, unit(shape.axis), subtract(centre, scale(along, 0.5))), along);
}

/** The patches between a loft's lines, all wound one way so that where they overlap they do not cancel. */
const patchesOf = ([line, other]: Loft) =>
  (other ? line.slice(1) : []).map((point, i) => {
    const patch = [line[i], point, other[i + 1], other[i]];
    const winding = cross(subtract(patch[2], patch[0]), subtract(patch[3], patch[1]));
    return dot(winding, cross(RIGHT, UP)) < 0 ? patch.reverse() : patch;
  });

/** A stack seen edge on, with its layers parting from a crack: at the top of a tube's wall, or at the left of a plate. */
function partingLayers(part: Part): Vec3[][] {
  const count = Math.min((stackOf(part)!.after?.length ?? 3) + 1, 4);
  return range(0, count).map((layer) => {
    const side = (2 * layer) / (count - 1) - 1;
    return range(0, 13).map((i): Vec3 => {
      const open = Math.max(i / 8 - 0.5, 0);
      if (part.shape.type !== 'extrusion') return [-i / 6, side * (0.08 + 0.5 * open ** 2), 0];
      const [radius, turn] = [0.9 - 0.5 * Math.abs(side), (1.2 + 1.6 * Math.abs(side)) * open];
      return [
        0.24 * side + Math.sign(side) * radius * (1 - Math.cos(turn)),
        Math.min(i / 4, 1) + radius * Math.sin(turn),
        0,
      ];
    });
  });
}

/** Lines, by the class that draws them, and the directions of the picture's x and y. */
function drawingOf(scene: Scene): { layers: [string, Vec3[][]][]; axes: Vec3[] } {
  const parts = Object.values(scene.parts);
  if (isTube(scene))
    return { layers: [['', parts.flatMap(({ shape }) => profileLines(shape as ShapeOf<'extrusion'>))]], axes: AXES };
  const cracked = parts.find((part) => stackOf(part)?.cracks.length);
  if (cracked) return { layers: [['', partingLayers(cracked)]], axes: AXES };
  const isStriker = ({ velocity }: Part) =>
    parts.length > 1 && velocity.some(Boolean) && !Object.keys(scene.walls).length;
  const points = parts.flatMap(placedLofts).flat(2);
  const strikers = [
    ...parts.filter(isStriker).flatMap(placedLofts),
    ...(points.length && scene.rig && scene.rig.type !== 'bend'
      ? [wallLoft({ at: '', direction: scene.rig.direction }, points)]
      : []),
    // Beside several parts, a plane would only hide them.
    ...Object.values(scene.walls).flatMap((wall) =>
      points.length && (wall.shape || parts.length === 1) ? [wallLoft(wall, points)] : [],
    ),
  ];
  // A rigid support would only blur the plate that lies on it.
  const isSupport = ({ rigid, shape }: Part) => rigid && shape.type === 'plate' && shape.hole;
  const struck = parts.filter((part) => !isStriker(part) && !isSupport(part)).flatMap(placedLofts);
  const layersOf = (lofts: Loft[], tone: string): [string, Vec3[][]][] => [
    [`sides ${tone}`, lofts.flatMap(patchesOf)],
    [`sketch ${tone}`, lofts.flat().filter((line) => line.some((point) => norm(subtract(point, line[0])) > 0))],
  ];
  const axes = parts.every(({ section }) => section.type.startsWith('plane-')) ? AXES : [RIGHT, UP];
  return { layers: [...layersOf(strikers, 'striker'), ...layersOf(struck, '')], axes };
}

/** A tube's cross-section, or else the parts and what strikes them as the 3D view first shows them. */
export function thumbnail(scene: Scene): SVGSVGElement {
  const { layers, axes } = drawingOf(scene);
  const flat = (point: Vec3): Vec3 => [dot(point, axes[0]), -dot(point, axes[1]), 0];
  const points = layers.flatMap(([, lines]) => lines.flat().map(flat));
  const [low, high] = boundsOf(points.flat(), range(0, points.length));
  const factor = (isTube(scene) ? 24 : 31) / Math.max(...subtract(high, low));
  const place = (point: Vec3) => scale(subtract(flat(point), scale(add(low, high), 0.5)), factor).slice(0, 2);

  const create = <Tag extends 'svg' | 'path'>(tag: Tag) => document.createElementNS('http://www.w3.org/2000/svg', tag);
  const svg = create('svg');
  svg.setAttribute('viewBox', '-16 -16 32 32');
  svg.ariaHidden = 'true';
  for (const [className, lines] of layers) {
    const path = svg.appendChild(create('path'));
    path.setAttribute('class', className);
    path.setAttribute('d', lines.map((line) => `M${line.map(place).join('L')}`).join(''));
  }
  return svg;
}
