/** Rigid walls: *RIGIDWALL_, or for what that cannot say an analytic surface on a rigid body. */
import type { Model, RigidWall } from '../../mesh/model.ts';
import { isotropic } from '../../mesh/tensor.ts';
import { add, cross, dot, norm, range, scale, unit, type Vec3 } from '../../mesh/vector.ts';
import { inertiaCards } from './bodies.ts';
import type { Values } from './cards.ts';
import type { Draft } from './draft.ts';
import { history } from './histories.ts';
import { putMaterial } from './materials.ts';
import { putSection } from './parts.ts';

/** From a wall's tail to its head, in mm. */
const ARM = 100;
/** CON2 for a body in local axes: a digit for each freedom that is held. */
const [SLIDING, FIXED] = [11111, 111111];
const STEEL = { ro: 7.85e-3, e: 210_000, pr: 0.3 };

const across = (direction: Vec3) => unit(cross(direction, Math.abs(direction[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));

/** A *RIGIDWALL_ is hard. It can have a mass only as a plane that moves along its normal, and feels no gravity. */
export const isEntity = ({ scene }: Model, { curve, mass, round, normal, direction }: RigidWall) =>
  Boolean(curve ?? (mass && (round ?? (norm(cross(normal, direction)) > 1e-9 || dot(scene.gravity, direction)))));

/** It meets more than the nodes do, which a *RIGIDWALL_ cannot. */
const meetsSurfaces = ({ meetsFaces, clearances }: RigidWall) =>
  meetsFaces || (clearances?.some((clearance) => clearance > 1e-6) ?? false);

function vectorId(draft: Draft, direction: Vec3): number {
  const vid = draft.newId('define');
  draft.put('DEFINE_VECTOR', { vid, xt: [0, 0, 0], xh: direction });
  return vid;
}

/** A part with no elements, which can only slide along the wall's direction. */
function addCarrier(draft: Draft, wall: RigidWall, pid: number): void {
  const { name: title, point, direction, speed, speedCurve, mass = draft.model.mass } = wall;
  const cid = draft.newId('define');
  draft.put('DEFINE_COORDINATE_VECTOR', { cid, xx: direction, xv: across(direction) });
  const holds = { cmo: -1, con1: cid, con2: speed || wall.mass ? SLIDING : FIXED, lco_or_a1: 0 };
  const mid = putMaterial(draft, title, ['MAT_RIGID', { ...STEEL, ...holds }]);
  const secid = putSection(draft, 'SECTION_SHELL', { elform: 2, nip: 2, t1: [1, 1, 1, 1] });
  const inertia = inertiaCards({ mass, centre: point, inertia: isotropic(mass * ARM ** 2) });
  const vtx = scale(direction, speed * history(draft, speedCurve)[0][1]);
  draft.put('PART_INERTIA', { title, pid, secid, mid, ...inertia, vtx });
  if (wall.mass || !speed) return;
  const [lcid, vid] = [draft.curve(history(draft, speedCurve)), vectorId(draft, direction)];
  draft.put('BOUNDARY_PRESCRIBED_MOTION_RIGID', { pid, dof: 4, vad: 0, lcid, sf: speed, vid });
}

function addEntity(draft: Draft, wall: RigidWall, pid: number): void {
  const { nodeGroups, nodeCount } = draft.model;
  const { point, normal, round, curve, group } = wall;
  if (!curve) {
    const cause =
      'no *RIGIDWALL_ with a mass moves as this does, so it is a *CONTACT_ENTITY, which lets nodes in a little';
    draft.tell(['walls', wall.name, 'mass'], cause);
  }
  addCarrier(draft, wall, pid);
  const [geotyp, size] = !round ? [1, normal] : round.axis ? [3, [...round.axis, round.radius]] : [2, [round.radius]];
  draft.put('CONTACT_ENTITY', {
    ...{ pid, geotyp, ssid: draft.nodeSet(group === undefined ? range(0, nodeCount) : nodeGroups[group]), sstyp: 0 },
    ...{ sf: 1, df: curve ? 100 * wall.damping : 0, cf: wall.friction, so: curve ? -draft.forceCurve(curve) : 0 },
    ithk: Number(wall.clearances !== undefined),
    ...{ xc: [0, 0, 0], ax: [1, 0, 0], bx: [0, 1, 0], inout: 0, g1: [...point, ...size] },
  });
}

function shapeOf({ round, normal, point }: RigidWall): [string, Values] {
  if (!round) return ['FLAT', { xhev: add(point, scale(across(normal), ARM)), lenl: [0, 0] }];
  return round.axis ? ['CYLINDER', { radcyl: round.radius, lencyl: 0 }] : ['SPHERE', { radsph: round.radius }];
}

function addRigidWall(draft: Draft, wall: RigidWall, id: number): void {
  const { name: title, point, normal, round, direction, speed, speedCurve, mass, friction, group } = wall;
  if (friction >= 1) draft.tell(['walls', title, 'friction'], 'from 1 up, a *RIGIDWALL_ lets nothing slide');
  if (meetsSurfaces(wall))
    draft.tell(['walls', title, 'meets'], "a *RIGIDWALL_ meets only nodes, and so a shell's mid-surface");
  const common = {
    ...{ id, title, nsid: group === undefined ? 0 : draft.nodeSet(draft.model.nodeGroups[group]) },
    ...{ xt: point, xh: add(point, scale(round?.axis ?? normal, ARM)), fric: Math.min(friction, 1) },
  };
  if (mass) return draft.put('RIGIDWALL_PLANAR_MOVING_ID', { ...common, mass, v0: speed });
  if (!round && !speed) return draft.put('RIGIDWALL_PLANAR_ID', common);
  const [shape, size] = shapeOf(wall);
  if (!speed) return draft.put(`RIGIDWALL_GEOMETRIC_${shape}_ID`, { ...common, ...size });
  const lcid = draft.curve(history(draft, speedCurve).map(([time, factor]) => [time, speed * factor]));
  draft.put(`RIGIDWALL_GEOMETRIC_${shape}_MOTION_ID`, { ...common, ...size, lcid, opt: 0, vx: direction });
}

/** Walls take their ids from the parts', since some are parts. */
export function addWalls(draft: Draft): void {
  for (const wall of draft.model.walls) {
    const id = draft.newId('part');
    draft.wallIds.push(id);
    (isEntity(draft.model, wall) ? addEntity : addRigidWall)(draft, wall, id);
  }
}
