/** A small free body of each kind of element, and what it keeps of its energy and its angular momentum. */
import { Simulation, type Gpu } from '../src/index.ts';
import { add, cross, norm, range, scale, subtract, vectorAt, type Vec3 } from '../src/mesh/vector.ts';
import { Body } from '../src/shaders/constraints/body-records.ts';
import { Node } from '../src/shaders/records.ts';
import { block, line, plate, shell, solid, STEEL } from './helpers.ts';

const { density } = STEEL;
/** All carry sound about as fast as steel, so that they take alike steps. */
const materials = {
  steel: STEEL,
  cloth: { type: 'fabric', density, modulus1: 210000, poissonsRatio12: 0.3 },
  film: { type: 'fabric', density, modulus1: 210000, poissonsRatio12: 0.3, damping: 0, compression: true },
  rubber: { type: 'blatz-ko', density, shearModulus: 20000 },
  tape: {
    type: 'orthotropic',
    density,
    modulus1: 210000,
    modulus2: 20000,
    modulus3: 20000,
    poissonsRatio12: 0.3,
    shearModulus12: 10000,
  },
  bond: { type: 'cohesive', normalStrength: 1e4, shearStrength: 1e4, toughness1: 1e5, toughness2: 1e5 },
};

const lone = (shape, section) => ({ parts: { body: { shape, section } } });
const SHEET = plate(40, 30, 10);
const TRIANGLES = plate(40, 30, 10, { triangles: true });
const TUBE = { type: 'extrusion', profile: { type: 'rectangle', width: 20, depth: 20 }, length: 30, elementSize: 10 };
const FULL = { formulation: 'fully-integrated' };
const membrane = (material) => ({ type: 'membrane', material, thickness: 1 });

/** Bulk viscosity would hide a gain. */
const INVISCID = { bulkViscosity: { linear: 0, quadratic: 0 } };
const brick = (section = {}, shape = {}) => lone(block(30, 20, 20, 10, shape), solid({ ...INVISCID, ...section }));
const slice = (section = {}) =>
  lone(SHEET, { type: 'plane-strain', material: 'steel', thickness: 1, ...INVISCID, ...section });

const CRANK = {
  type: 'line',
  points: [
    [0, 0, 0],
    [30, 0, 0],
    [30, 20, 0],
    [30, 20, 20],
  ],
  elementSize: 10,
};
const beam = (formulation) =>
  lone(CRANK, {
    type: 'beam',
    material: 'steel',
    formulation,
    crossSection: { type: 'rectangle', width: 6, depth: 4 },
  });

const CORNERS = [
  [0, 0, 0],
  [14, 0, 0],
  [5, 12, 0],
  [6, 4, 10],
];
const PYRAMID = {
  type: 'mesh',
  nodes: CORNERS,
  elements: [
    [1, 2],
    [1, 3],
    [1, 4],
    [2, 3],
    [2, 4],
    [3, 4],
  ],
};
const weighted = (section) => ({ ...lone(PYRAMID, section), masses: [{ nodes: 'body', mass: 1 }] });

const pair = (lower, upper, position, rest) => ({ parts: { body: lower, upper: { ...upper, position } }, ...rest });
const sheets = (rest) =>
  pair({ shape: SHEET, section: shell(2) }, { shape: plate(20, 20, 10), section: shell(2) }, [3, 2, 2], rest);
const blocks = (rest) =>
  pair(brick().parts.body, { shape: block(10, 10, 10, 10), section: solid(INVISCID) }, [3, 2, 20], rest);
const stack = (own) =>
  lone(plate(30, 20, 10), {
    type: 'shell',
    material: 'steel',
    layup: '[0]2',
    plyThickness: 5,
    stack: { interface: 'bond', ...own },
  });

export const BODIES = {
  'Belytschko-Tsay plate': lone(SHEET, shell(1)),
  'Belytschko-Tsay tube': lone(TUBE, shell(1)),
  'fully integrated plate': lone(SHEET, shell(1, FULL)),
  'fully integrated tube': lone(TUBE, shell(1, FULL)),
  'triangle plate': lone(TRIANGLES, shell(1)),
  'triangle tube': lone({ ...TUBE, triangles: true }, shell(1)),
  laminate: lone(SHEET, { type: 'shell', material: 'tape', layup: '[0/45/90]', plyThickness: 1 }),
  'rubber shell': lone(SHEET, shell(3, { material: 'rubber' })),
  membrane: lone(SHEET, membrane('steel')),
  'membrane triangles': lone(TRIANGLES, membrane('steel')),
  'rubber membrane': lone(SHEET, membrane('rubber')),
  fabric: lone(SHEET, membrane('cloth')),
  'undamped fabric that bears compression': lone(SHEET, membrane('film')),
  hexahedra: brick(),
  'hexahedra with viscous control': brick({ hourglassControl: 'viscous' }),
  'selectively reduced hexahedra': brick({ formulation: 'selectively-reduced' }),
  'orthotropic hexahedra': brick({ material: 'tape' }),
  'rubber hexahedra': brick({ material: 'rubber' }),
  sphere: lone({ type: 'sphere', diameter: 40, elementSize: 20 }, solid(INVISCID)),
  wedges: brick({}, { elements: 'wedges' }),
  tetrahedra: brick({}, { elements: 'tetrahedra' }),
  'quadratic tetrahedra': lone(block(30, 25, 20, 30, { elements: 'quadratic-tetrahedra' }), solid(INVISCID)),
  'plane stress': lone(SHEET, { type: 'plane-stress', material: 'steel', thickness: 1 }),
  'plane strain': slice(),
  'plane strain with viscous control': slice({ hourglassControl: 'viscous' }),
  'integrated beams': beam('integrated'),
  'resultant beams': beam('resultant'),
  trusses: lone(PYRAMID, { type: 'truss', material: 'steel', area: 4 }),
  cable: lone(line([0, 0, 0], [30, -20, 10], 10), { type: 'cable', material: 'steel', area: 4 }),
  springs: weighted({ type: 'spring', stiffness: 1e3 }),
  'welded sheets': sheets({
    welds: {
      spots: {
        between: ['body', 'upper'],
        at: [
          [-4, -4, 1],
          [9, -3, 1],
          [4, 8, 1],
        ],
      },
    },
  }),
  'tied sheets': sheets({ ties: [{ nodes: 'upper', to: 'body' }] }),
  'tied blocks': blocks({ ties: [{ nodes: 'upper.base', to: 'body' }] }),
  'bonded sheets': sheets({ ties: [{ nodes: 'upper', to: 'body', interface: 'bond' }] }),
  'bonded blocks': blocks({ ties: [{ nodes: 'upper.base', to: 'body', interface: 'bond' }] }),
  'stacked shells': stack({ elements: 'shells' }),
  'stacked solids': stack({ elements: 'solids', solid: INVISCID }),
  'rigid body': {
    ...weighted({ type: 'truss', material: 'steel', area: 4 }),
    rigidBodies: { all: { nodes: 'body' } },
    longestStep: 1.5e-3,
  },
  'plate with a rigid edge': { ...lone(SHEET, shell(2)), rigidBodies: { edge: { nodes: 'body.left' } } },
};

/** These are not stiff: as they spin they fold up, and their members go slack and snap taut again and again. */
export const RATTLING = {
  cables: lone(PYRAMID, { type: 'cable', material: 'steel', area: 4 }),
  'one-way springs': {
    parts: {
      ...lone(PYRAMID, { type: 'spring', stiffness: 1e5, only: 'tension' }).parts,
      // With something that deforms, the step is set by stability and not by accuracy.
      rod: { shape: line([0, 0, 0], [-30, 0, 0]), section: { type: 'truss', material: 'steel', area: 1 } },
    },
    masses: [{ nodes: 'body', mass: 1 }],
  },
};

export const freeScene = (name: string, rest) => ({
  materials,
  contact: false,
  ...(BODIES[name] ?? RATTLING[name]),
  ...rest,
});

/** Of each model's nodes on the device, about the origin. */
async function angularMomenta({ solver }: Simulation, models): Promise<Vec3[]> {
  let momenta: Vec3[] = [];
  await solver.edit('nodes', (memory) => {
    let first = 0;
    momenta = models.map(({ nodeCount, nodeMass, nodeInertia }) => {
      const own = range(0, nodeCount).map((i) => {
        const { anchor, offset, velocity, spin } = Node.read(memory, first + i);
        const orbit = cross(add(vectorAt(anchor, 0), vectorAt(offset, 0)), vectorAt(velocity, 0));
        return add(scale(orbit, nodeMass[i]), scale(vectorAt(spin, 0), nodeInertia[i]));
      });
      first += nodeCount;
      return own.reduce(add);
    });
  });
  if (models.every(({ bodies }) => !bodies.length)) return momenta;
  await solver.edit('bodies', (memory) => {
    let index = 0;
    models.forEach(({ bodies }, model) => {
      for (const { mass } of bodies) {
        const { anchor, offset, coarseVelocity, fineVelocity, angularMomentum } = Body.read(memory, index++);
        const velocity = add(vectorAt(coarseVelocity, 0), vectorAt(fineVelocity, 0));
        const orbit = cross(add(vectorAt(anchor, 0), vectorAt(offset, 0)), velocity);
        momenta[model] = [momenta[model], scale(orbit, mass), vectorAt(angularMomentum, 0)].reduce(add);
      }
    });
  });
  return momenta;
}

/** Solves the models together. Each figure is a share of the value at the start. */
export async function driftsOf(gpu: Gpu, models) {
  const simulation = await Simulation.create(gpu, models);
  const before = await angularMomenta(simulation, models);
  const runs = await simulation.run();
  const after = await angularMomenta(simulation, models);
  simulation.destroy();
  return runs.map(({ history, summary }, i) => {
    const { kinetic_J, internal_J, hourglass_J, damping_J } = history;
    const shares = kinetic_J.map(
      (kinetic, row) => (kinetic + internal_J[row] + hourglass_J[row] + damping_J[row]) / kinetic_J[0],
    );
    return {
      history,
      summary,
      energy: shares.reduce((most, share) => Math.max(most, Math.abs(share - 1)), 0),
      // A material that made energy would hide it as negative internal energy.
      kineticGain: kinetic_J.reduce((most, kinetic) => Math.max(most, kinetic)) / kinetic_J[0] - 1,
      angularMomentum: norm(subtract(after[i], before[i])) / norm(before[i]),
    };
  });
}
