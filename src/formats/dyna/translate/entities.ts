/** *CONTACT_ENTITY: a plane, sphere or cylinder on a rigid part. It is a wall if that part can move only one way. */
import { add, dot, type Vec3 } from '../../../mesh/vector.ts';
import type { Entry } from '../entry.ts';
import { axesFrom, directionOf, GLOBAL, inAxes, ORIGIN } from '../geometry.ts';
import { headingOf } from './boundary.ts';
import { curveOf, fromZero } from './curves.ts';
import { nodesOf, type Translation } from './translation.ts';
import { placeWall, speedOf, type WallSpec } from './walls.ts';

const [PLANE, SPHERE, CYLINDER] = [1, 2, 3];

/** By CON1, the global axis that is left free. */
const FREE_AXIS: Record<number, number> = { 4: 2, 5: 0, 6: 1 };

/** The one way that a *MAT_RIGID lets it move, and whether it is held that way too. */
function trackOf({ mesh }: Translation, entry: Entry, material: Entry): { heading?: Vec3; isHeld: boolean } {
  const [option, first, second] = ['cmo', 'con1', 'con2'].map((field) => material.get(field));
  if (option === 1 && second === 7 && [4, 5, 6, 7].includes(first))
    return { heading: GLOBAL[FREE_AXIS[first]], isHeld: first === 7 };
  const axis = [11111, 101111, 110111, 111111].indexOf(second);
  if (option !== -1 || axis < 0) throw entry.unsupported('its part must be held so that it can only slide one way');
  return { heading: mesh.geometry.axes(material, 'con1', material.id('con1', 'define'))[axis % 3], isHeld: axis === 3 };
}

function carriage(translation: Translation, entry: Entry, part: Entry): Pick<WallSpec, 'heading' | 'speed' | 'rest'> {
  const { deck, mesh, ring } = translation;
  const material = deck.find('material', part, 'mid');
  if (material.name !== 'MAT_RIGID') throw entry.fault(`part ${part.key} is not rigid`, 'Give it *MAT_RIGID.');
  const { heading, isHeld } = trackOf(translation, entry, material.accept());
  const drives = deck.all('BOUNDARY_PRESCRIBED_MOTION_RIGID').filter((drive) => drive.peek('pid') === part.key);
  if (drives.length) {
    const drive = drives[0].accept('pid');
    const along = dot(headingOf(translation, drive).map((one) => one ?? 0) as Vec3, heading ?? ORIGIN);
    if (
      drives.length > 1 ||
      Math.abs(drive.get('dof')) > 4 ||
      ![0, 2].includes(drive.get('vad')) ||
      Math.abs(along) < 0.999
    ) {
      throw drive.unsupported('an entity takes one velocity or displacement, along its free axis');
    }
    if (drive.get('birth') || drive.get('death') < translation.endTime)
      throw drive.unsupported("an entity's motion lasts the whole run");
    const { speed, curve } = speedOf(translation, drive, drive.get('vad') === 2);
    return { heading, speed: Math.sign(along) * drive.get('sf') * speed, rest: { curve } };
  }
  if (isHeld) return { heading, speed: 0, rest: {} };
  if (!part.has('INERTIA')) throw entry.fault(`part ${part.key} has no mass`, 'Make it a *PART_INERTIA.');
  return {
    heading,
    speed: dot(mesh.geometry.turn(part, part.vector('vtx')), heading!),
    rest: { mass: ring * part.get('tm') },
  };
}

function trackedBy(translation: Translation, entry: Entry, all: number[]): number[] {
  const type = entry.get('sstyp');
  if (!entry.get('ssid')) return all;
  if (type === 0)
    return translation.mesh.sets
      .list('node', entry, 'ssid', entry.id('ssid', 'set'))
      .filter((node) => translation.live[node]);
  const parts =
    type === 1
      ? [translation.part(entry, 'ssid', entry.id('ssid', 'part')) ?? []].flat()
      : translation.partSet(entry, 'ssid', entry.id('ssid', 'set'));
  return [...new Set(nodesOf(parts))];
}

function addEntity(translation: Translation, entry: Entry): void {
  const { deck, mesh, ring } = translation;
  const [part, type] = [deck.find('part', entry, 'pid').accept(), entry.get('geotyp')];
  if (![PLANE, SPHERE, CYLINDER].includes(type)) throw entry.unsupported(`GEOTYP = ${type} has no counterpart`);
  if (mesh.nodesOf(part.key).length) throw entry.unsupported('its part has elements too');
  if (entry.get('dt') < translation.endTime) throw entry.unsupported('DT before the end has no counterpart');
  if (entry.get('df') < 0) throw entry.unsupported('damping by a curve has no counterpart');

  const { heading, speed, rest } = carriage(translation, entry, part);
  rest.friction = entry.get('cf');
  if (entry.get('ithk')) rest.meets = 'faces';
  if (entry.get('so') < 0) {
    const points = curveOf(translation, entry, 'so', 'length', 'force', entry.id('so', 'curve'));
    rest.penetration = fromZero(points).map(([depth, force]) => [depth, ring * entry.get('sf') * force]);
    rest.damping = entry.get('df') / 100;
  } else entry.accept('sf', 'df').replace('its penalty becomes a hard wall');

  const axes = entry.vector('ax').some(Boolean) ? axesFrom(entry, entry.vector('ax'), entry.vector('bx')) : GLOBAL;
  const point = mesh.geometry.place(entry, add(entry.vector('xc'), inAxes(axes, entry.vector('g1'))));
  const facing = mesh.geometry.turn(entry, inAxes(axes, entry.vector('g4')));
  const normal = type === SPHERE ? ORIGIN : directionOf(entry, facing, 'G4 to G6');
  const radius = type === PLANE ? undefined : entry.get(type === SPHERE ? 'g4' : 'g7');
  const all = translation.liveNodes;
  const shape = { point, normal, radius, tracked: trackedBy(translation, entry, all) };
  placeWall(translation, entry, { ...shape, heading, speed, rest, id: part.key, title: part.text('title') }, all);
}

export function addEntities(translation: Translation): void {
  translation.deck.each('CONTACT_ENTITY', (entry) => addEntity(translation, entry));
}
