/** Random pairs of small bodies, each thrown so that a point inside one would meet a point inside the other. */
import fc from 'fast-check';
import { add, cross, rotate, scale, subtract, unit, type Vec3 } from '../src/mesh/vector.ts';
import type { Keys } from './suite.ts';

/** Every body fits in a ball of this radius about its middle, in mm. */
const REACH = 16;
const STEEL = { type: 'elastic', density: 7.85e-3, youngsModulus: 210_000, poissonsRatio: 0.3 };
const MATERIALS = {
  steel: STEEL,
  hardened: { ...STEEL, type: 'plastic', yieldStress: 900, tangentModulus: 4000 },
  polymer: { type: 'elastic', density: 1.2e-3, youngsModulus: 10_000, poissonsRatio: 0.35 },
};

/** A shape about `middle`. All within `core` of that is inside it. */
interface Form {
  name: string;
  shape: Keys;
  section: Keys;
  middle: Vec3;
  core: Vec3;
}

const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 1000 }).map((i) => min + ((max - min) * i) / 1000);
const vectors = (size: number) => fc.tuple(between(-size, size), between(-size, size), between(-size, size));
const elementSizes = fc.constantFrom(4, 7, 24);
const solidElements = fc.constantFrom('hexahedra', 'hexahedra', 'wedges', 'tetrahedra', 'quadratic-tetrahedra');

const plates = fc
  .record({
    elementSize: elementSizes,
    thickness: fc.constantFrom(0.05, 0.3, 1, 3),
    triangles: fc.boolean(),
    formulation: fc.constantFrom('belytschko-tsay', 'fully-integrated'),
  })
  .map(({ elementSize, triangles, thickness, formulation }): Form => ({
    name: 'shell',
    shape: { type: 'plate', width: 24, depth: 14, elementSize, triangles },
    section: { type: 'shell', thickness, formulation, points: 2 },
    middle: [0, 0, 0],
    core: [11, 6, 0],
  }));

const blocks = fc
  .record({
    sides: fc.constantFrom<Vec3>([12, 12, 12], [28, 5, 5], [20, 20, 2.5]),
    elementSize: elementSizes,
    elements: solidElements,
  })
  .map(({ sides, elementSize, elements }): Form => ({
    name: 'solid',
    shape: { type: 'block', width: sides[0], depth: sides[1], height: sides[2], elementSize, elements },
    section: { type: 'solid' },
    middle: [0, 0, sides[2] / 2],
    core: scale(sides, 0.3),
  }));

const rods = fc.constantFrom(5, 26).map((elementSize): Form => ({
  name: 'solid',
  shape: { type: 'cylinder', diameter: 9, length: 26, elementSize },
  section: { type: 'solid' },
  middle: [0, 0, 13],
  core: [1.5, 1.5, 10],
}));

const beams = fc
  .record({
    elementSize: elementSizes,
    diameter: fc.constantFrom(0.5, 3),
    formulation: fc.constantFrom('integrated', 'resultant'),
  })
  .map(({ elementSize, diameter, formulation }): Form => ({
    name: 'beam',
    shape: {
      type: 'line',
      points: [
        [-12, 0, 0],
        [12, 0, 0],
      ],
      elementSize,
    },
    section: { type: 'beam', crossSection: { type: 'circle', diameter }, formulation },
    middle: [0, 0, 0],
    core: [11, 0, 0],
  }));

const bodies = fc.record({
  form: fc.oneof(plates, plates, blocks, blocks, rods, beams),
  material: fc.constantFrom('steel', 'steel', 'hardened', 'polymer'),
  rigid: fc.constantFrom(false, false, false, true),
  // Faces and edges that lie exactly along each other are as common in models as any others.
  rotation: fc.oneof(
    vectors(180),
    vectors(180),
    vectors(2).map((turns) => turns.map((turn) => 90 * Math.round(turn)) as Vec3),
  ),
  aim: fc.oneof(vectors(1), vectors(1), fc.constant<Vec3>([0, 0, 0])),
});
type Body = typeof bodies extends fc.Arbitrary<infer Value> ? Value : never;

const walls = fc.record({
  shape: fc.constantFrom('plane', 'sphere', 'cylinder'),
  diameter: fc.constantFrom(4, 12),
  mass: fc.constantFrom(1, 10, 300),
  turn: between(0, Math.PI),
});
type Wall = typeof walls extends fc.Arbitrary<infer Value> ? Value : never;

const throws = fc.record({
  target: bodies,
  striker: fc.oneof(bodies, bodies, bodies, bodies, walls),
  heading: fc.oneof(
    vectors(1).filter((vector) => Math.hypot(...vector) > 0.2),
    fc.constant<Vec3>([0, 0, -1]),
  ),
  speed: fc.constantFrom(20, 50, 120),
  friction: fc.constantFrom(0, 0.3),
});

const turned = (vector: Vec3, degrees: Vec3) =>
  degrees.reduce(
    (result, angle, axis) => rotate(result, [0, 0, 0].with(axis, 1) as Vec3, (angle * Math.PI) / 180),
    vector,
  );

/** The part, with its aim at `at`. */
function partOf({ form, material, rigid, rotation, aim }: Body, at: Vec3): Keys {
  const aimed = add(form.middle, aim.map((share, axis) => share * form.core[axis]) as Vec3);
  const position = subtract(at, turned(aimed, rotation));
  return { shape: form.shape, section: { ...form.section, material }, rigid, rotation, position };
}

function wallOf({ shape, diameter, mass, turn }: Wall, direction: Vec3): Keys {
  const axis = rotate(unit(cross(direction, [0.6, 0.8, 0.01])), direction, turn);
  const round = shape === 'sphere' ? { type: shape, diameter } : { type: shape, diameter, axis };
  return { ...(shape !== 'plane' && { shape: round }), direction, mass };
}

export interface Collision {
  /** Such as "beam on rigid shell". */
  kinds: string;
  /** With the striker's aim `lead` short of the target's. */
  sceneAt(lead: number): Keys;
  /** A lead at which they are surely apart. */
  apart: number;
  direction: Vec3;
  speed: number;
}

const kindOf = (body: Body | Wall) => ('form' in body ? `${body.rigid ? 'rigid ' : ''}${body.form.name}` : 'wall');

export const collisions = throws.map(({ target, striker, heading, speed, friction }): Collision => {
  const direction = unit(heading);
  function sceneAt(lead: number): Keys {
    const at = scale(direction, -lead);
    const parts = { target: partOf(target, [0, 0, 0]) };
    const thrown =
      'form' in striker
        ? { parts: { ...parts, striker: { ...partOf(striker, at), velocity: scale(direction, speed) } } }
        : {
            parts,
            walls: { striker: { ...wallOf(striker, direction), at, speed, friction } },
            probes: { wall: { type: 'wall', wall: 'striker' } },
          };
    return {
      units: 'mm-ms-g',
      materials: MATERIALS,
      ...thrown,
      contact: { friction },
      crush: { filter: 'none' },
      // Long enough for the two aims to be well past each other.
      endTime: (Math.max(lead, 0) + REACH / 2) / speed,
    };
  }
  return { kinds: `${kindOf(striker)} on ${kindOf(target)}`, sceneAt, apart: 4 * REACH, direction, speed };
});
