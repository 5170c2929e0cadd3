/** Nodes, parts and point masses. Nodes and elements have their places in the model as their ids, from 1. */
import type { ModelPart } from '../../mesh/model.ts';
import type { MassSection } from '../../mesh/sections.ts';
import { range, vectorAt } from '../../mesh/vector.ts';
import { nodesOf } from '../../scene/cells.ts';
import { pointMasses } from './bodies.ts';
import type { Draft } from './draft.ts';
import { addCohesivePart } from './interfaces.ts';
import { addLinePart, addSpringPart, addWeldPart } from './lines.ts';
import { spreadMass } from './masses.ts';
import { elementsOf, isBreakableTie } from './parts.ts';
import { addShellPart } from './shells.ts';
import { addSolidPart } from './solids.ts';

export function addNodes(draft: Draft): void {
  const { nodeCount, positions } = draft.model;
  draft.putAll(
    'NODE',
    range(0, nodeCount).map((node) => ({ nid: node + 1, x: vectorAt(positions, node) })),
  );
}

function addMassPart(draft: Draft, part: ModelPart, { mass, inertia }: MassSection): void {
  const points = elementsOf(part).map((element) => ({
    ...{ eid: element + 1, nid: nodesOf(draft.model, element)[0] + 1, mass },
    ...(inertia && { ixx: [inertia, 0, 0, inertia, 0, inertia] }),
  }));
  draft.putAll(inertia ? 'ELEMENT_INERTIA' : 'ELEMENT_MASS', points);
}

export function addParts(draft: Draft): void {
  for (const part of draft.model.parts) {
    const { section, rigid } = part;
    if (section.family === 'shell') addShellPart(draft, part, section);
    else if (section.family === 'solid') addSolidPart(draft, part, section);
    else if (section.family === 'line') addLinePart(draft, part, section);
    // What is left of these in a rigid body is their nodes, and their mass in its inertia.
    else if (rigid) continue;
    else if (section.family === 'spring') addSpringPart(draft, part, section);
    else if (section.family === 'weld') addWeldPart(draft, part, section);
    else if (section.family === 'mass') addMassPart(draft, part, section);
    else if (!isBreakableTie(part)) addCohesivePart(draft, part, section);
  }
}

export function addMasses(draft: Draft): void {
  const { model } = draft;
  for (const given of model.scene.masses) {
    const part = model.parts.find(({ name }) => name === given.nodes);
    if (part && !part.rigid && part.section.density) {
      draft.put('ELEMENT_MASS_PART', { pid: draft.partIds.get(part), addmass: given.mass });
      continue;
    }
    const spread = spreadMass(model, given);
    pointMasses(draft, [...spread.keys()], (node) => spread.get(node)!);
  }
}
