/** Contact and ties. */
import { groupBy } from '../../formats/dyna/translate/translation.ts';
import { partOf, type Model, type ModelPart, type Tie } from '../../mesh/model.ts';
import { bends } from '../../mesh/sections.ts';
import { add, norm, scale, subtract, vectorAt } from '../../mesh/vector.ts';
import { nodesOf } from '../../scene/cells.ts';
import type { Draft } from './draft.ts';
import { elementsOf, isBreakableTie } from './parts.ts';

/** SURFATYP and SURFBTYP. */
export const SIDE = { segments: 0, partSet: 2, part: 3, nodeSet: 4 };

const erodes = ({ rigid, section }: ModelPart) =>
  !rigid && section.family === 'solid' && section.layers[0].material.canFail;

/** Between two lists of parts, or within one. */
function addContact(draft: Draft, sides: ModelPart[][], friction: number, damping: number, stiffness: number): void {
  const [parts, isSelf] = [sides.flat(), sides.length === 1];
  const hasLines = parts.some(({ section }) => section.family === 'line');
  const isEroding = parts.some(erodes);
  const isGeneral = hasLines && isSelf && !isEroding;
  if (hasLines && !isGeneral)
    draft.tell(['contact'], 'between two sides, or with solids that erode, beams touch only at their nodes');
  const pairing = isGeneral ? 'GENERAL' : isSelf ? 'SINGLE_SURFACE' : 'SURFACE_TO_SURFACE';
  draft.put(`CONTACT_${isEroding ? 'ERODING' : 'AUTOMATIC'}_${pairing}`, {
    surfa: sides.map((side) => draft.partSet(side)),
    surfatyp: sides.map(() => SIDE.partSet),
    fs: [friction, friction],
    vdc: Number((100 * damping).toPrecision(6)),
    sfsa: [stiffness, stiffness],
    ...(isEroding && { isym: Number(draft.model.scene.symmetry.length > 0), erosop: 1, iadj: 1 }),
    // As here, the penalty comes from mass and the time step, and edges meet edges. SOFT = 2 passes over beams.
    ...(hasLines ? { soft: 1 } : { soft: 2, sbopt: 3, depth: 5 }),
  });
}

/** By their places. Negative if they do not touch. */
export function frictionBetween({ scene: { contact }, parts, frictions }: Model, a: number, b: number): number {
  if (!contact) return -1;
  return frictions ? Number(frictions[a * parts.length + b].toPrecision(7)) : contact.friction;
}

export const makesContact = ({ section }: ModelPart) =>
  section.layers.length > 0 && !section.planar && section.family !== 'cohesive';

/** Parts that are alike towards every other share their cards. */
export function addContacts(draft: Draft): void {
  const { scene, parts, frictions, dampings } = draft.model;
  const { contact } = scene;
  if (!contact) return;
  const touching = [...parts.keys()].filter((i) => makesContact(parts[i]));
  const between = (a: number, b: number) => frictionBetween(draft.model, a, b);
  const dampingBetween = (a: number, b: number) => dampings?.[a * parts.length + b] ?? contact.damping;
  const classes = groupBy(
    touching,
    (a) => frictions && touching.map((b) => [between(a, b), dampingBetween(a, b)]).join(),
  );
  classes.forEach((first, i) => {
    for (const second of classes.slice(i)) {
      const sides = [...new Set([first, second])].map((side) => side.map((part) => parts[part]));
      const friction = between(first[0], second[0]);
      const isOneBody = sides.flat().every(({ rigid }, _, all) => rigid && all.length === 1);
      if (friction >= 0 && !isOneBody)
        addContact(draft, sides, friction, dampingBetween(first[0], second[0]), contact.stiffness);
    }
  });
}

function offsetOf({ model: { positions } }: Draft, { node, ring, weights }: Tie): number {
  const foot = ring.map((corner, i) => scale(vectorAt(positions, corner), weights[i])).reduce(add);
  return norm(subtract(vectorAt(positions, node), foot));
}

/** With SAST and SBST negative, a tie reaches 0.6 of their sum. */
export function reachCard(draft: Draft, ties: Tie[]): { sast: number[] } {
  const reach = ties.reduce((most, tie) => Math.max(most, offsetOf(draft, tie)), 0) + 0.05 * draft.model.elementSize;
  return { sast: Array(2).fill(-Number(reach.toPrecision(3))) };
}

/** LS-DYNA's constraints cannot hold to a rigid body, and pass rotations only between shells and beams. */
function tieKeyword({ model }: Draft, ties: Tie[], faces: ModelPart, isWeld: boolean): string {
  const turns = bends(faces.section) && ties.every(({ node }) => model.turns[node] || isWeld);
  const isRigid = ties.some(({ ring }) => ring.some((corner) => model.bodyOf[corner] >= 0));
  if (isRigid) return turns ? 'TIED_SHELL_EDGE_TO_SURFACE_BEAM_OFFSET' : 'TIED_NODES_TO_SURFACE_OFFSET';
  if (isWeld && turns) return 'SPOTWELD';
  return `TIED_${turns ? 'SHELL_EDGE' : 'NODES'}_TO_SURFACE_CONSTRAINED_OFFSET`;
}

/** Just the nodes that are tied here, each to the part that it found. */
export function addTies(draft: Draft): void {
  const { model } = draft;
  const welds = model.parts.filter(({ name }) => Object.hasOwn(model.scene.welds, name));
  const welded = new Set(welds.flatMap(({ nodes }) => Array.from(nodes)));
  const keyOf = ({ node, element }: Tie) => `${welded.has(node)} ${partOf(model, element).firstElement}`;
  const feet = new Set(
    model.parts.filter(isBreakableTie).flatMap((part) => elementsOf(part).map((link) => nodesOf(model, link)[0])),
  );
  const lasting = model.ties.filter(({ node }) => !feet.has(node));
  for (const ties of groupBy(lasting, keyOf)) {
    const faces = partOf(model, ties[0].element);
    draft.put(`CONTACT_${tieKeyword(draft, ties, faces, welded.has(ties[0].node))}`, {
      surfa: [draft.nodeSet(ties.map(({ node }) => node)), draft.partIds.get(faces)!],
      ...{ surfatyp: [SIDE.nodeSet, SIDE.part], ...reachCard(draft, ties) },
    });
  }
}
