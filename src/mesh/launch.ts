/** Initial velocities. */
import type { Launch } from '../scene/loads.ts';
import { collect, within } from '../scene/problems.ts';
import type { Curve } from '../scene/quantity.ts';
import type { SceneData } from '../scene/schema.ts';
import { selectWithBodies, type Bodies } from './bodies.ts';
import { isSupported } from './constraints.ts';
import { peakSpeedOf } from './drives.ts';
import { MassSum } from './mass-properties.ts';
import { ownMasses, type Constraints, type Mesh, type Model, type RigidBody } from './model.ts';
import { select } from './selection.ts';
import { inverse, isotropic, times } from './tensor.ts';
import { add, cross, dot, largestSize, scale, subtract, vectorAt, type Vec3 } from './vector.ts';

type Motion = Pick<Model, 'velocities' | 'spins'>;

/** A rigid body counts with all its mass, if any of its nodes is there. */
function centreOfMass({ positions, nodeMass }: Mesh, { bodies, bodyOf }: Bodies, nodes: number[]): Vec3 {
  const total = new MassSum(vectorAt(positions, nodes[0]));
  for (const node of nodes)
    total.add({ mass: nodeMass[node], centre: vectorAt(positions, node), inertia: isotropic(0) });
  for (const body of new Set(nodes.map((node) => bodyOf[node]))) if (body >= 0) total.add(bodies[body]);
  return total.total.centre;
}

/** The rigid motion that has the nodes' momentum. Their own spins settle what a line of them leaves open. */
function fitBody(
  { positions, elementSize }: Mesh,
  { velocities, spins }: Motion,
  masses: Float64Array,
  body: RigidBody,
  nodes: number[],
): void {
  const own = (0.01 * elementSize) ** 2;
  const massOf = (node: number) => masses[node] || (1e-9 * body.mass) / nodes.length;
  const weighed = (vectorOf: (node: number) => Vec3) =>
    nodes.map((node) => scale(vectorOf(node), massOf(node))).reduce(add);
  const total = new MassSum(body.centre);
  for (const node of nodes)
    total.add({ mass: massOf(node), centre: vectorAt(positions, node), inertia: isotropic(own * massOf(node)) });
  const { mass, centre, inertia } = total.total;
  const mean = scale(
    weighed((node) => vectorAt(velocities, node)),
    1 / mass,
  );
  const turning = weighed((node) =>
    add(
      cross(subtract(vectorAt(positions, node), centre), subtract(vectorAt(velocities, node), mean)),
      scale(vectorAt(spins, node), own),
    ),
  );
  const spin = times(inverse(inertia), turning);
  const velocity = add(mean, cross(spin, subtract(body.centre, centre)));
  const free = (values: Vec3, first: number) =>
    values.map((value, axis) => (isSupported(body.held, body.drives, first + axis) ? 0 : value)) as Vec3;
  Object.assign(body, { velocity: free(velocity, 0), spin: free(spin, 3) });
}

/** This also starts the bodies. */
export function launch(scene: SceneData, mesh: Mesh, rigid: Bodies, { held, drives }: Constraints): Motion {
  const [velocities, spins] = [new Float32Array(3 * mesh.nodeCount), new Float32Array(3 * mesh.nodeCount)];
  const isGiven = new Uint8Array(mesh.nodeCount);
  const start = (nodes: number[], { velocity, spin, spinAbout }: Omit<Launch, 'nodes'>) => {
    const about = spin.some(Boolean) ? (spinAbout ?? centreOfMass(mesh, rigid, nodes)) : undefined;
    for (const node of nodes) {
      velocities.set(
        about ? add(velocity, cross(spin, subtract(vectorAt(mesh.positions, node), about))) : velocity,
        3 * node,
      );
      spins.set(spin, 3 * node);
      isGiven[node] = 1;
    }
  };
  for (const [name, given] of Object.entries(scene.parts)) {
    if ([...given.velocity, ...given.spin].some(Boolean)) start(select(mesh, name).nodes, given);
  }
  collect(scene.velocities, (given, i) =>
    start(within(['velocities', i, 'nodes'], () => selectWithBodies(mesh, rigid, given.nodes)).nodes, given),
  );

  const masses = ownMasses(mesh);
  for (const body of rigid.bodies) {
    const given = body.nodes.filter((node) => isGiven[node]);
    if (given.length) fitBody(mesh, { velocities, spins }, masses, body, given);
    for (const node of body.nodes) {
      velocities.set(
        add(body.velocity, cross(body.spin, subtract(vectorAt(mesh.positions, node), body.centre))),
        3 * node,
      );
      spins.set(body.spin, 3 * node);
    }
  }
  for (let node = 0; node < mesh.nodeCount; node++) {
    for (let axis = 0; axis < 3; axis++) {
      if (isSupported(held[node], drives.get(node), axis)) velocities[3 * node + axis] = 0;
      const turns = mesh.turns[node] || rigid.bodyOf[node] >= 0;
      if (!turns || isSupported(held[node], drives.get(node), 3 + axis)) spins[3 * node + axis] = 0;
    }
  }
  return { velocities, spins };
}

/** Of the nodes, the bodies and the walls that have a mass. */
export function initialKineticEnergy({ velocities, spins, nodeMass, nodeInertia, bodies, walls }: Model): number {
  let twice = walls.reduce((sum, { mass = 0, speed }) => sum + mass * speed ** 2, 0);
  for (const { mass, inertia, velocity, spin } of bodies)
    twice += mass * dot(velocity, velocity) + dot(spin, times(inertia, spin));
  for (let i = 0; i < velocities.length; i++) {
    const node = Math.floor(i / 3);
    twice += nodeMass[node] * velocities[i] ** 2 + nodeInertia[node] * spins[i] ** 2;
  }
  return twice / 2;
}

/** The highest speed along an axis that the scene gives anything, or that gravity could. */
export function topSpeedOf({
  scene,
  velocities,
  walls,
  drives,
  bodies,
}: Pick<Model, 'scene' | 'velocities' | 'walls' | 'drives' | 'bodies'>) {
  const given = new Set([...drives.values(), ...bodies.map((body) => body.drives)].flatMap((own) => own.slice(0, 3)));
  const peakOf = (curve?: Curve) => largestSize(curve?.map(([, y]) => y) ?? [1]);
  return largestSize([
    largestSize(velocities),
    ...walls.map(({ speed, speedCurve }) => speed * peakOf(speedCurve)),
    ...[...given].flatMap((own) => own?.map((drive) => peakSpeedOf(drive)) ?? []),
    largestSize(scene.gravity) * scene.endTime,
  ]);
}
