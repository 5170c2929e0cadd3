/** Chooses what the crush curves measure, and says what it chose. */
import { InputError } from '../../../scene/problems.ts';
import type { Hints } from '../hints.ts';
import { leadOf, namesOf, type DeckPart, type Translation } from './translation.ts';

function statedCrush(translation: Translation, { keys, place }: NonNullable<Hints['crush']>): string {
  const { deck, mesh, partsById } = translation;
  const members = (kind: 'node' | 'part', id: number) => {
    const entry = deck.defined(`${kind} set`).get(id)?.[0];
    return entry && mesh.sets.list(kind, entry, 'sid');
  };
  const finders: Record<string, (id: number) => unknown> = {
    wall: (id) => translation.wallsById.get(id),
    impactor: (id) => partsById.get(id)?.names[0],
    parts: (id) => members('part', id)?.flatMap((part) => partsById.get(part)?.names ?? []),
    nodes: (id) => translation.select(members('node', id) ?? [], 'measured', id),
  };
  const named = Object.entries(keys).map(([key, value]) => {
    const found = Object.hasOwn(finders, key) ? finders[key](Number(value)) : value;
    if (found !== undefined) return [key, found];
    const mend = "Give a wall's ID, an impactor's PID, or the SID of a set of parts or nodes.";
    throw new InputError({ ...place, cause: `there is no ${key} ${JSON.stringify(value)}`, mend });
  });
  translation.scene.crush = Object.fromEntries(named);
  translation.trace(['crush'], place);
  return `as the deck's comment gives it: ${JSON.stringify(translation.scene.crush)}`;
}

/** A moving wall; else a rigid part that moves against parts at rest; else a deformable one that is thrown at them. */
export function chooseCrush(translation: Translation): string {
  const { scene, parts, moving } = translation;
  const stated = translation.deck.files.hints.crush;
  if (stated) return statedCrush(translation, stated);
  const share = ({ nodes }: DeckPart) => nodes.reduce((sum, node) => sum + moving[node], 0) / nodes.length;
  const walls = Object.keys(scene.walls);
  const wall = walls.find((name) => scene.walls[name].speed || scene.walls[name].mass);
  const absorbing = parts.filter(({ absorbs }) => absorbs);
  const resting = absorbing.filter((part) => share(part) < 0.5);
  // Parts that all fly at a wall or a rigid part are a sled, which strikes nothing of its own.
  const hasBarrier = walls.length > 0 || parts.some((part) => part.rigid && !share(part));
  const struck = resting.length || hasBarrier ? resting : absorbing;
  const pairs = scene.contact ? scene.contact.pairs! : [];
  const strikes = ({ names: [name] }: DeckPart) =>
    pairs.some(({ between }) =>
      between.some((side, i) => side.includes(name) && namesOf(struck).some((other) => between[1 - i].includes(other))),
    );
  const isMovingBody = ({ rigid, nodes }: DeckPart) =>
    rigid && leadOf(translation.bodyAt.get(nodes[0])!).nodes.some((node) => moving[node]);
  const bodies = parts.filter(isMovingBody);
  const thrown =
    scene.motions.length || !resting.length ? [] : absorbing.filter((part) => share(part) >= 0.5 && strikes(part));
  const impactor = wall || !struck.length ? undefined : (bodies.find(strikes) ?? thrown.at(0) ?? bodies.at(0));

  const specimen = absorbing.filter((part) => !(impactor && thrown.includes(impactor) && thrown.includes(part)));
  const isUsual = specimen.length === parts.filter((part) => !part.rigid && part !== impactor).length;
  const crush = {
    ...(wall ? { wall } : impactor && { impactor: impactor.names[0] }),
    ...(!isUsual && specimen.length && { parts: namesOf(specimen) }),
  };
  if (Object.keys(crush).length) scene.crush = crush;

  let measured = 'with no wall, impactor or prescribed motion, the force is that on the supports';
  if (wall) measured = `the force and stroke are those of the moving wall "${wall}"`;
  else if (impactor) measured = `the force and stroke are those of the impactor "${impactor.names[0]}"`;
  else if (walls.length) measured = `the force is that on the wall "${walls[0]}"`;
  else if (scene.motions.length) measured = 'the force and stroke are those of the first prescribed motion';
  const named = namesOf(specimen).map((name) => `"${name}"`);
  const counted = named.length > 4 ? `${named.length} deformable parts` : named.join(', ');
  return `${measured}${counted && `, and the SEA counts ${counted}`}. Set crush.wall, crush.impactor or crush.parts for others`;
}
