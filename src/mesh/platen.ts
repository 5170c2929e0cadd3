/** Finds how far a moving wall can go before it would pass through the base. */
import { rounded, type Warning } from '../scene/problems.ts';
import { valueAt } from '../scene/quantity.ts';
import { isSupported } from './constraints.ts';
import type { Moving } from './gauge.ts';
import type { Gauge, Model, Platen, RigidWall } from './model.ts';
import { add, dot, range, scale, subtract, vectorAt } from './vector.ts';
import { travelToTouch } from './wall-distance.ts';
import { isMoving } from './walls.ts';

/** How far a wall has gone by `time` if nothing slows it. */
export function freeTravel({ speed, speedCurve }: RigidWall, time: number): number {
  if (!speedCurve) return speed * time;
  const times = [0, ...speedCurve.map(([at]) => at).filter((at) => at > 0 && at < time), time];
  const areas = times.slice(1).map((end, i) => (end - times[i]) * valueAt(speedCurve, (end + times[i]) / 2));
  return speed * areas.reduce((sum, area) => sum + area, 0);
}

/** To where it meets a fixed plane that faces it, beneath any of the nodes, with only their thickness between. */
function travelToPlane({ positions }: Moving, wall: RigidWall, base: RigidWall, nodes: number[]): number {
  const { point, normal, direction, round } = wall;
  const closing = -dot(direction, base.normal);
  if (closing < 0.5) return Infinity;
  return nodes.reduce((least, node) => {
    const thickness = (wall.clearances?.[node] ?? 0) + (base.clearances?.[node] ?? 0);
    if (round)
      return Math.min(least, (dot(subtract(point, base.point), base.normal) - round.radius - thickness) / closing);
    const place = vectorAt(positions, node);
    const beneath = add(place, scale(direction, dot(subtract(place, base.point), base.normal) / closing));
    return Math.min(least, (dot(subtract(beneath, point), normal) - thickness) / dot(direction, normal));
  }, Infinity);
}

/** Whether supports keep a node from moving along the wall's travel. */
function isHeldAgainst({ held, drives, bodies, bodyOf }: Moving, { direction }: RigidWall, node: number): boolean {
  const holder = bodies[bodyOf[node]] ?? { held: held[node], drives: drives.get(node) };
  return direction.every((part, axis) => Math.abs(part) < 1e-6 || isSupported(holder.held, holder.drives, axis));
}

export function findPlaten(
  model: Moving & Pick<Model, 'nodeGroups'>,
  gauge: Gauge,
  doubts: Warning[],
): Platen | undefined {
  const { scene, walls } = model;
  const index = gauge.displacement.wall ?? gauge.wall;
  if (index === undefined || !isMoving(walls[index])) return undefined;
  const wall = walls[index];
  const met = wall.group === undefined ? range(0, model.nodeCount) : model.nodeGroups[wall.group];
  const held = met.filter((node) => isHeldAgainst(model, wall, node));
  const planes = walls.filter((other) => !isMoving(other) && !other.round && !other.curve);
  const toBase = Math.min(
    travelToTouch(model, wall, held, 0),
    ...planes.map((base) => travelToPlane(model, wall, base, met)),
  );
  const touch = Math.min(travelToTouch(model, wall, met, 0), toBase);
  const { rig } = scene;
  const toEnd = rig?.type === 'bend' && rig.mass ? touch + (rig.stroke ?? rig.span / 2) : Infinity;
  const limit = Math.min(toBase, toEnd);
  if (limit === Infinity) return undefined;

  const travel = freeTravel(wall, scene.endTime);
  if (travel > toBase && wall.mass === undefined) {
    doubts.push({
      path: 'endTime' in scene.document ? ['endTime'] : ['rig', 'stroke'],
      cause: `"${wall.name}" would travel ${rounded(travel)} mm, and the base is ${rounded(toBase)} mm away, so the run ends when it bottoms out`,
      mend: 'Shorten the travel, or lengthen the specimen.',
      isHarmless: true,
    });
  }
  return {
    wall: index,
    touch,
    limit,
    isLimitBase: limit === toBase,
    // A stroke that fits is taken as asked for, however hard the specimen has become.
    endsCompacted: travel > toBase && !wall.round,
    endsAtRebound: rig !== undefined && wall.mass !== undefined,
  };
}
