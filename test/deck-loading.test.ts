/** What a deck's supports, loads, walls and contacts become. */
import { describe, expect, test } from 'vitest';
import { build, CUBE, near, notes, plate, read, refusal, RIGID_CUBE } from './deck-helpers.ts';

const at = (flat, index) => [...flat.slice(3 * index, 3 * index + 3)];

describe('supports, motion and loads', () => {
  const RAMP = '*DEFINE_CURVE|1|0,0|5,1';

  test('TC and RC are codes, and local axes must lie along global ones', () => {
    expect(build(plate({ more: '*NODE|1,0,0,0,5,6' })).held[0]).toBe(0b101110);
    const local = (vector) => plate(`*DEFINE_COORDINATE_VECTOR|1,${vector},0,0,1|*BOUNDARY_SPC_NODE|1,1,1`);
    expect(build(local('0,1,0')).held[0]).toBe(0b010);
    expect(refusal(local('1,1,0')).message).toContain('askew');
  });

  test('a motion starts its curve at its birth, and a rotation is in radians', () => {
    const { motions } = read(
      plate(`${RIGID_CUBE}|${RAMP}|*BOUNDARY_PRESCRIBED_MOTION_RIGID|2,3,0,1,-4,0,3,1|2,5,2,1,0.5`),
    );
    expect(motions).toMatchObject([
      {
        velocity: [null, null, -4],
        curve: [
          [1, 0],
          [6, 1],
        ],
        from: 1,
        until: 3,
      },
      { rotation: [near(0.5), null, null] },
    ]);
  });

  test('a spin is about the axis given', () => {
    const model = build(plate('*INITIAL_VELOCITY_GENERATION|1,2,2,0,0,1|10,0,0,0,0,1'));
    expect([at(model.velocities, 0), at(model.velocities, 4)]).toEqual(
      near([
        [0, -20, 1],
        [-20, 0, 1],
      ]),
    );
  });

  test('a rigid body with half its nodes thrown has half their speed', () => {
    const model = build(plate(`${RIGID_CUBE}|*SET_NODE|1|15,16,17,18|*INITIAL_VELOCITY|1|0,0,-8`));
    expect(model.bodies[0].velocity).toEqual(near([0, 0, -4]));
  });

  test('a body load acts against its sign, and a load ends with its curve', () => {
    const { loads, gravity } = read(
      plate('*DEFINE_CURVE|1|0,1|9,1|*DEFINE_CURVE|2|0,1|2,1|*LOAD_BODY_Z|1,0.00981|*LOAD_NODE_POINT|3,2,2,4|6,2,2,4'),
    );
    expect(loads).toMatchObject([
      {
        force: [0, 4000, 0],
        each: true,
        curve: [
          [0, 1],
          [2, 1],
          [near(2.000002), 0],
        ],
      },
    ]);
    expect(gravity).toEqual(near([0, 0, -0.00981]));
  });

  test('a step stays sharp in a curve that ends far off', () => {
    const { loads } = read(plate('*DEFINE_CURVE|1|0,0|2,0|2,1|3,4|1e9,4|*LOAD_NODE_POINT|3,2,1'));
    expect(loads[0].curve.map(([time]) => time)).toEqual(near([0, 2, 2.000002, 3, 1e9]));
    const { motions } = read(plate('*DEFINE_CURVE|1|0,1|1e9,1|*BOUNDARY_PRESCRIBED_MOTION_NODE|3,1,0,1,1,0,0,2'));
    expect(motions[0].curve[1]).toEqual(near([2.000002, 1]));
  });

  test.each(['*BOUNDARY_SPC_SET|1,0,1', '*INITIAL_VELOCITY|1|5', '*CONSTRAINED_GLOBAL|1,0,1,99'])(
    '%s says so if it reaches no node',
    (cards) => expect(notes(read(plate(`*SET_NODE_LIST_GENERATE|1|50,60|${cards}`))).join()).toContain('no node'),
  );

  test('a longer run than the deck asks for outlasts its curves', () => {
    const { loads } = read(plate(`${RAMP}|*LOAD_NODE_POINT|3,2,1`), { set: ['endTime=0.008 s'] });
    expect(loads[0].curve.at(-1)).toEqual([near(5.000005), 0]);
  });

  test("a pressure acts against its segment's normal, on just those faces", () => {
    const pressed = (segments) =>
      build(
        plate(`${CUBE}|*MAT_ELASTIC|2,7.85e-6,210,0.3|${RAMP}|*SET_SEGMENT|1|${segments}|*LOAD_SEGMENT_SET|1,1,0.002`),
      ).loads.map(({ pressure, elements }) => [pressure, elements.length]);
    expect(pressed('1,2,5,4|5,6,3,2')).toEqual([
      [2, 1],
      [-2, 1],
    ]);
    expect(pressed('15,16,17,18|14,13,12,11')).toEqual([
      [2, 1],
      [2, 1],
    ]);
  });

  test('the step, damping and relaxation follow their controls', () => {
    const scene = read(
      plate({
        end: '*CONTROL_TERMINATION|5,0,0.1',
        more: '*CONTROL_TIMESTEP|0,0.6,0,0,-0.002,0,10|*DAMPING_GLOBAL|0,0.3|*DAMPING_PART_STIFFNESS|1,0.1|*CONTROL_DYNAMIC_RELAXATION|,,,,,,,1',
      }),
    );
    expect(scene).toMatchObject({
      massScaling: { timeStep: near(0.0012) },
      damping: { mass: 0.3, stiffness: 0.1 },
      relaxation: { tolerance: 0.001 },
    });
    expect(scene.materials['material-1'].erosion.timeStepFraction).toBe(0.1);
  });
});

describe('walls, contacts and the crush', () => {
  test('a moving wall is the gauge, and rigid parts pass through it', () => {
    const model = build(plate(`${RIGID_CUBE}|*RIGIDWALL_PLANAR_MOVING_FORCES_ID|1,platen|0|21,0,0,20,0,0,0.2|50,8|0`));
    expect(model.walls).toMatchObject([{ name: 'platen', direction: [-1, 0, 0], mass: 50e3, speed: 8, friction: 0.2 }]);
    expect([model.gauge.force.wall, model.nodeGroups[model.walls[0].group].length]).toEqual([0, 6]);
    expect(model.scene.deck.crush).toContain('"platen"');
  });

  test("a geometric wall's displacement becomes its speed", () => {
    const wall = (points) =>
      read(plate(`*DEFINE_CURVE|1|${points}|*RIGIDWALL_GEOMETRIC_SPHERE_MOTION|0|10,5,6,10,5,7|5|1,1,0,0,-1`)).walls[
        'wall-1'
      ];
    expect(wall('0,0|5,10')).toMatchObject({ shape: { diameter: 10 }, direction: near([0, 0, -1]), speed: 2 });
    expect(wall('0,0|2,2|5,14').curve.map(([, factor]) => factor)).toEqual([0.25, 0.25, 1, 1]);
  });

  test('an entity on a part that slides is a wall with a mass, inclined and soft', () => {
    const more = [
      '*PART_INERTIA|ram|7,1,7|0,0,0,3|1,0,0,1,0,1|0,0,-6|*MAT_RIGID|7,1e-6,1,0.3|1,4,7|*DEFINE_CURVE|4|0,0|1,2',
      '*CONTACT_ENTITY|7,1,0,2,1,20,0.1|0,0,-4|0,0,1||0,20,0,20,-1,0,-1',
    ].join('|');
    const [wall] = build(plate(more)).walls;
    expect(wall).toMatchObject({
      name: 'ram',
      mass: 3000,
      speed: 6,
      friction: 0.1,
      damping: 0.2,
      curve: [
        [0, 0],
        [1, 2000],
      ],
    });
    expect([wall.direction, wall.normal]).toEqual(
      near([
        [0, 0, -1],
        [-Math.SQRT1_2, 0, -Math.SQRT1_2],
      ]),
    );
  });

  test('comments can give the units and the crush', () => {
    const hinted = (crush) =>
      plate({ end: `$crumple units mm-ms-g|$crumple crush ${crush}|*CONTROL_TERMINATION|5`, more: RIGID_CUBE });
    const scene = read(hinted('{"impactor": 2, "filter": "none"}'));
    expect(scene).toMatchObject({ units: 'mm-ms-g', crush: { impactor: 'cube', filter: 'none' } });
    expect(refusal(hinted('{"wall": 3}')).message).toContain('main.k:3: there is no wall 3');
  });

  const STRIKE = '*INITIAL_VELOCITY_GENERATION|2,2,0,0,0,-5|*CONTACT_AUTOMATIC_SURFACE_TO_SURFACE|1,2,3,3|0.1';

  test('a two-sided contact wins over a general one, and its striker is the impactor', () => {
    for (const cube of [RIGID_CUBE, `${CUBE}|*MAT_ELASTIC|2,7.85e-6,210,0.3`]) {
      const model = build(plate(`${cube}|${STRIKE}|*CONTACT_AUTOMATIC_SINGLE_SURFACE|0|0.3`));
      expect([...model.frictions]).toEqual(near([0.3, 0.1, 0.1, 0.3]));
      expect([model.gauge.force.contact, model.gauge.direction, model.gauge.specimen.massWithin.at(-1)]).toEqual([
        true,
        [0, 0, -1],
        near(3.14),
      ]);
    }
  });

  test('a contact that dies early is refused, and a tied one ties', () => {
    expect(refusal(plate(`${RIGID_CUBE}|${STRIKE},0,0,0,0,0,0,2`)).message).toContain('BT and DT');
    expect(refusal(plate(`${RIGID_CUBE}|${STRIKE},0,0,0,0,0,-2`)).message).toContain('BT and DT');
    const tied = `${CUBE}|*MAT_ELASTIC|2,7.85e-6,210,0.3|*CONTACT_TIED_NODES_TO_SURFACE_OFFSET|2,1,3,3||0,0,-5,-5`;
    expect(build(plate(tied)).ties).toHaveLength(4);
  });

  test('output requests become probes', () => {
    const more =
      '*DATABASE_HISTORY_NODE|3|*DATABASE_CROSS_SECTION_PLANE_ID|1,middle|0,10,0,0,11,0,0||*DATABASE_CROSS_SECTION_PLANE|0,50,0,0,51|*DATABASE_MATSUM|1';
    expect(build(plate(more)).probes.map(({ name }) => name)).toEqual(['node-3', 'middle', 'energy.plate']);
  });
});
