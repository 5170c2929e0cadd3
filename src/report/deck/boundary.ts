/** What is held, what is driven, and what is thrown. */
import { groupBy } from '../../formats/dyna/translate/translation.ts';
import { selectWithBodies, splitByBody } from '../../mesh/bodies.ts';
import type { Drives } from '../../mesh/model.ts';
import { range, vectorAt } from '../../mesh/vector.ts';
import { FREEDOMS, type MotionInput } from '../../scene/loads.ts';
import type { Curve } from '../../scene/quantity.ts';
import { supportMask } from './bodies.ts';
import type { Draft } from './draft.ts';
import { history } from './histories.ts';
import { shortest } from './text.ts';

/** DOF for each of the six freedoms. */
export const DOFS = [1, 2, 3, 5, 6, 7];

/** With symmetry planes, and the holds of planar parts. */
export function addSupports(draft: Draft): void {
  const { held, drives, nodeCount } = draft.model;
  const maskOf = (node: number) => supportMask(held[node], drives.get(node));
  const supported = range(0, nodeCount).filter((node) => held[node] && maskOf(node));
  for (const nodes of groupBy(supported, maskOf)) {
    const dofx = range(0, 6).map((freedom) => (maskOf(nodes[0]) >> freedom) & 1);
    draft.put('BOUNDARY_SPC_SET', { nsid: draft.nodeSet(nodes), cid: 0, dofx });
  }
}

/** By VAD. LS-DYNA starts a motion's curve at its birth. */
function kindsOf(draft: Draft, motion: MotionInput, birth: number) {
  const { curve, from, until = Infinity } = motion;
  const { endTime } = draft.model.scene;
  const ramp: Curve = [
    [from, 0],
    [from < endTime ? Math.min(until, endTime) : 2 * from, 1],
  ];
  const rate = history(draft, curve, birth);
  const travel = history(draft, curve ?? ramp, birth);
  return [
    { values: [...motion.velocity, ...motion.angularVelocity], points: rate },
    { values: [...motion.acceleration, ...motion.angularAcceleration], points: rate },
    {
      values: [...motion.displacement, ...motion.rotation],
      points: travel.map(([time, y]): Curve[number] => [time, y - travel[0][1]]),
    },
  ];
}

/** The fields that prescribe one freedom of a motion from `birth` on. */
function motionCard(draft: Draft, motion: MotionInput, freedom: number, birth: number) {
  const kinds = kindsOf(draft, motion, birth);
  const vad = kinds.findIndex(({ values }) => values[freedom] !== null);
  const { values, points } = kinds[vad];
  const lcid = draft.curve(values[freedom] ? points : points.map(([time]) => [time, 0]));
  return { dof: DOFS[freedom], vad, lcid, sf: values[freedom] || 1, death: motion.until, birth };
}

/** LS-DYNA takes each freedom once at a time, so a motion is written only where no other, and no support, acts already. */
export function addMotions(draft: Draft): void {
  const { model } = draft;
  model.scene.motions.forEach((motion, index) => {
    const { free, rigid } = splitByBody(model, selectWithBodies(model, model, motion.nodes).nodes);
    for (const freedom of FREEDOMS.keys()) {
      const birthIn = (drives?: Drives) => drives?.[freedom]?.find((drive) => drive.motion === index)?.from;
      const birthAt = (node: number) => birthIn(model.drives.get(node));
      for (const nodes of groupBy(free, birthAt)) {
        const birth = birthAt(nodes[0]);
        if (birth === undefined) continue;
        const card = motionCard(draft, motion, freedom, birth);
        draft.put('BOUNDARY_PRESCRIBED_MOTION_SET', { nsid: draft.nodeSet(nodes), ...card });
      }
      for (const { body } of rigid) {
        const birth = birthIn(body.drives);
        if (birth === undefined) continue;
        const pid = draft.bodyIds[model.bodies.indexOf(body)];
        draft.put('BOUNDARY_PRESCRIBED_MOTION_RIGID', { pid, ...motionCard(draft, motion, freedom, birth) });
      }
    }
  });
}

export function addVelocities(draft: Draft): void {
  const { velocities, spins, bodyOf, bodies, nodeCount } = draft.model;
  const motionOf = (node: number) => [...vectorAt(velocities, node), ...vectorAt(spins, node)];
  const thrown = range(0, nodeCount).filter((node) => bodyOf[node] < 0 && motionOf(node).some(Boolean));
  draft.putAll(
    'INITIAL_VELOCITY_NODE',
    thrown.map((node) => ({ nid: node + 1, vx: motionOf(node).map(shortest) })),
  );
  draft.putAll(
    'INITIAL_VELOCITY_RIGID_BODY',
    bodies
      .map(({ velocity, spin }, i) => ({ pid: draft.bodyIds[i], vx: [...velocity, ...spin] }))
      .filter(({ vx }) => vx.some(Boolean)),
  );
}
