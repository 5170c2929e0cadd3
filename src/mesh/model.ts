/** A scene made ready to solve: flat arrays in mm, ms and g. Nodes and elements are numbered from 0. */
import type { MaterialModel } from '../materials/material.ts';
import type { Cells } from '../scene/cells.ts';
import type { SceneMesh } from '../scene/mesh-data.ts';
import type { Curve } from '../scene/quantity.ts';
import type { Scene } from '../scene/read.ts';
import type { Filter } from '../scene/schema.ts';
import type { Section } from './sections.ts';
import type { Tensor } from './tensor.ts';
import type { Vec3 } from './vector.ts';

export interface NodeSet {
  nodes: number[];
  /** For the end of a part, the direction into the part. */
  inward?: Vec3;
}

/** A part owns a run of the elements. It may share nodes with others. */
export interface ModelPart {
  name: string;
  section: Section;
  rigid: boolean;
  /** In the order of their numbers in the part, and the part's own mass at each. */
  nodes: Uint32Array;
  nodeMass: Float64Array;
  firstElement: number;
  elementCount: number;
  mass: number;
  sets: Map<string, NodeSet>;
  /** For a layer or an interface of a stacked laminate: its name, and the element of its mid-surface that each one is at. */
  stack?: { name: string; columns: Uint32Array };
  /** For a part made from a mesh file: the mesh's name, each node's place in it, and its number for each element. */
  source?: { mesh: string; places: Uint32Array; ids: Uint32Array };
}

/** A mesh file, and the model's node for each of its own, or -1. */
export type MeshSource = SceneMesh & { nodes: Int32Array };

export interface Mesh extends Cells {
  parts: ModelPart[];
  sources: Map<string, MeshSource>;
  materialNames: Map<MaterialModel, string>;
  nodeCount: number;
  elementCount: number;
  positions: Float64Array;
  thickness: Float32Array;
  /** x, y and z of each element's own axis, if any has one; zeros leave it to the section. */
  axes?: Float32Array;
  elementMass: Float32Array;
  /** Each element's stable step, but for shells. */
  stableSteps: Float32Array;
  /** What the solver moves: without the rigid parts, and with what ties hand over. */
  nodeMass: Float64Array;
  nodeInertia: Float64Array;
  /** 1 where a node's rotations are freedoms of the model. */
  turns: Uint8Array;
  /** The median length of an element's longest side. */
  elementSize: number;
  longestSide: number;
}

/** The prescribed velocity of one freedom: `base` plus `value` times the curve, between two times. */
export interface Drive {
  /** The place in the scene's `motions` of the one that it comes from. */
  motion: number;
  base: number;
  value: number;
  curve?: Curve;
  /** It is the integral of an acceleration, so its base is the velocity that it starts from. */
  relative: boolean;
  from: number;
  until: number;
}
/** For each freedom that has any. In a finished model they follow each other in time. */
export type Drives = (Drive[] | undefined)[];

export interface Constraints {
  /** For each node, a bit for each freedom that is supported or driven. A rigid body keeps its own. */
  held: Uint8Array;
  /** For driven nodes, what drives each of the six freedoms. */
  drives: Map<number, Drives>;
}

/** A force and a moment that a curve in time scales. */
export interface Wrench {
  force: Vec3;
  moment: Vec3;
  curve?: Curve;
}

export interface RigidBody {
  /** The rigid parts and nodal bodies that it is made of. */
  members: { name: string; nodes: number[] }[];
  nodes: number[];
  mass: number;
  centre: Vec3;
  inertia: Tensor;
  velocity: Vec3;
  spin: Vec3;
  held: number;
  drives: Drives;
  /** At its centre. */
  loads: Wrench[];
}

export interface Joint {
  /** The second is undefined for the ground. */
  bodies: [number, number | undefined];
  at: Vec3;
  /** For a hinge. */
  axis?: Vec3;
}

/** A node that follows a point of a face. */
export interface Tie {
  node: number;
  element: number;
  /** Four of each. A triangle repeats its third node, with no weight. */
  ring: number[];
  weights: number[];
  /** What the node had before the face took it. It has them again if the face erodes. */
  mass?: number;
  inertia?: number;
}

/** A load on nodes, on faces, or on the edges of planar elements. */
export interface Load extends Wrench {
  on: 'nodes' | 'faces' | 'edges';
  pressure: number;
  /** Four nodes for each, with the last repeated. */
  rings: Uint32Array;
  /** The element that each face or edge belongs to. */
  elements?: Uint32Array;
}

export interface BodyAcceleration {
  acceleration: Vec3;
  curve?: Curve;
  /** One of the model's `nodeGroups`; undefined for all nodes. */
  group?: number;
}

/** A node is at `base` + `scale` x the curve in time, and free of stress at `reference`. */
export interface NodeTemperature {
  base: number;
  scale: number;
  curve?: Curve;
  reference: number;
}

export interface RigidWall {
  name: string;
  /** On a plane, or at the centre of a round wall. */
  point: Vec3;
  normal: Vec3;
  /** For a sphere, or a cylinder with its axis. */
  round?: { radius: number; axis?: Vec3 };
  direction: Vec3;
  speed: number;
  /** Scales that in time. */
  speedCurve?: Curve;
  /** Undefined for a wall that is driven. */
  mass?: number;
  friction: number;
  /** The force on each node by its penetration; undefined for a wall that lets none in. */
  curve?: Curve;
  damping: number;
  /** One of the model's `nodeGroups`; undefined if all nodes meet it. */
  group?: number;
  /** It is round and hard, and meets what lies between the nodes too. */
  meetsFaces: boolean;
  /** How far each node stays from it; undefined if all come right up to it. See `wall-clearance.ts`. */
  clearances?: Float32Array;
}

/** Where a wall consumes material instead of stopping it. */
export interface CrushFront {
  wall: number;
  /** By element; 0 where the material does not crush. */
  stress: Float32Array;
}

/** What the SEA divides by. */
export interface Specimen {
  length: number;
  /** The mass within each of equal steps from the struck end: from 0 up to the whole mass. */
  massWithin: number[];
  /** The parts that it counts, and how it is loaded. A test's curve has neither, nor has a run of the first release. */
  parts?: string[];
  loading?: Loading;
}

/** The kind of test that a run is, which decides its filter and its figures. */
export interface Loading {
  /** A crush presses on the specimen's whole end, and bending on a part of its side. */
  kind: 'crush' | 'bending' | 'other';
  /** It stands for a slow test. */
  isSlow: boolean;
  /** The load may lapse for about this far as a row of elements erodes. */
  elementSize: number;
  /** The scene's own choice. */
  filter?: Filter;
  /** The free mass that the crush force slows, with its first speed and gravity, both along the crush. */
  striker?: { mass: number; speed: number; gravity: number };
  /** Between the supports of three-point bending. */
  span?: number;
}

/** The moving wall that can end the run. */
export interface Platen {
  wall: number;
  /** Its travel when it meets the specimen, and when it meets the base or the end of a rig's stroke. */
  touch: number;
  limit: number;
  isLimitBase: boolean;
  endsCompacted: boolean;
  endsAtRebound: boolean;
}

/** What the force and displacement curves measure. */
export interface Gauge {
  /** The direction of the crush. */
  direction: Vec3;
  /** From the struck end into the specimen. */
  inward: Vec3;
  /** The first of the two axes across it. */
  lateralAxis: Vec3;
  /** The wall that the specimen is crushed against. */
  wall?: number;
  /**
   * The wall whose impulse is the force, or the nodes whose reactions are, or with `contact` whose contact forces;
   * `sign` makes a crush positive.
   */
  force: { wall?: number; nodes: number[]; contact?: boolean; sign: number };
  /** The supports and the fixed walls, where they alone hold the specimen against a platen. */
  base?: { nodes: number[]; walls: number[] };
  /** The wall whose travel is the displacement, or the nodes whose mean movement is. */
  displacement: { wall?: number; nodes: number[] };
  specimen: Specimen;
}

/** A probe, or one part's share of an energy probe. */
export type Probe = { name: string } & (
  | { type: 'motion' | 'reaction' | 'contact'; nodes: number[] }
  /** The corners, as an element and a place in it, that lie on the cut and belong to elements behind it. */
  | { type: 'section'; corners: [number, number][] }
  | { type: 'wall'; wall: number }
  | { type: 'energy'; part: number }
);

export interface TimeStep {
  /** The first step, and in words what sets it. */
  timeStep: number;
  stepSetBy: string;
  /** The step over the elements' undamped stable one. Damping, springs and welds take their share of the limit. */
  stepScale: number;
  longestStep: number;
  /** With mass scaling: the step that elements gain mass to keep, and the first step without that. */
  scaledStep?: number;
  unscaledStep: number;
  /** What mass scaling adds in the first step. */
  startingAddedMass: number;
  /** For each weld element, its stiffness in translation and in rotation. */
  weldStiffness: Map<number, [number, number]>;
}

/** A scene with all that its rig brings written out. */
export type RiggedScene = Scene & { endTime: number };

export interface Model extends Mesh, Constraints, TimeStep {
  scene: RiggedScene;
  /** How long the run is likely to last: its end time, unless it ends by itself. */
  expectedTime: number;
  /** The materials' time for each unit of the solver's. */
  timeScale: number;
  platen?: Platen;
  /** The middle of the mesh. The device works relative to it. */
  centre: Vec3;
  mass: number;
  /** Initial velocities, and initial angular velocities of the nodes' own rotations. */
  velocities: Float32Array;
  spins: Float32Array;
  bodies: RigidBody[];
  /** Each node's rigid body, or -1. */
  bodyOf: Int32Array;
  joints: Joint[];
  ties: Tie[];
  /** What ties add to the mass, to keep the time step. */
  tieMass: number;
  loads: Load[];
  accelerations: BodyAcceleration[];
  /** By node, if any material reads them. */
  temperatures?: NodeTemperature[];
  /** The lists of nodes that only some walls and accelerations act on. */
  nodeGroups: number[][];
  /** For each pair of parts, the friction, or -1 where they do not touch. Undefined if all are alike. */
  frictions?: Float32Array;
  /** Likewise, the share of critical damping. */
  dampings?: Float32Array;
  walls: RigidWall[];
  gauge: Gauge;
  probes: Probe[];
  front?: CrushFront;
  warnings: string[];
  /** Those of them that put its figures in doubt, without their files and lines. */
  inputDoubts: string[];
}

export function partOf<Part extends { firstElement: number }>({ parts }: { parts: Part[] }, element: number): Part {
  let [low, high] = [0, parts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (parts[middle].firstElement <= element) low = middle;
    else high = middle;
  }
  return parts[low];
}

/** An element's number as the user knows it: its file's, or its place in its part from 1. */
export function numberOf(mesh: Pick<Mesh, 'parts'>, element: number): number {
  const { firstElement, source } = partOf(mesh, element);
  return source?.ids[element - firstElement] ?? element - firstElement + 1;
}

/** Such as `element 12 of part "tube"`. */
export const nameElement = (mesh: Pick<Mesh, 'parts'>, element: number) =>
  `element ${numberOf(mesh, element)} of part "${partOf(mesh, element).name}"`;

/** The first element that has the node. */
export const elementAt = ({ connectivity, stride }: Cells, node: number) =>
  Math.floor(connectivity.indexOf(node) / stride);

/** It has a material that deforms, as a rigid part, a point mass or a link has not. */
export const isStructure = ({ rigid, section }: ModelPart) => !rigid && section.density > 0;

/** It has faces or edges that other parts can meet. */
export const hasSurface = ({ section }: ModelPart) =>
  ['shell', 'solid', 'line'].includes(section.family) && !section.planar;

/** What added mass is judged against. A heavy impactor or ballast must not hide it. */
export const structureMass = ({ parts }: Pick<Mesh, 'parts'>) =>
  parts.filter(isStructure).reduce((sum, { mass }) => sum + mass, 0);

/** What the parts put on each node, whether or not a body or a tie has taken it over. */
export function ownMasses({ parts, nodeCount }: Pick<Mesh, 'parts' | 'nodeCount'>): Float64Array {
  const masses = new Float64Array(nodeCount);
  for (const { nodes, nodeMass } of parts) nodes.forEach((node, i) => (masses[node] += nodeMass[i]));
  return masses;
}
