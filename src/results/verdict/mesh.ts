/** Whether the mesh could do what the specimen would have done. */
import { FINE_ENOUGH } from '../../mesh/folds.ts';
import { nameElement, type Model } from '../../mesh/model.ts';
import { rounded } from '../../scene/problems.ts';
import type { CompositeOutcome } from '../composite-outcome.ts';
import { SLENDER, type Folding } from '../folding.ts';
import type { History } from '../history.ts';
import type { ThinlyMeshed } from '../solid-walls.ts';
import { checkFraction, grade, type Limits, type TrustCheck } from './check.ts';

/** Element size in hinge lengths. The mean force is up to about 10 and 25 % too high at these. */
const COARSENESS: Limits = [1, 1.5];
const SLENDER_SHARE: Limits = [0.1, 0.3];
/** The share of the elements that pass through another. */
const CROSSED: Limits = [0.001, 0.01];

const fineSize = (hingeLength: number) => Number((FINE_ENOUGH * hingeLength).toPrecision(2));

export function checkFolds({ part, elementSize, hingeLength, coarseness, slenderShare }: Folding): TrustCheck[] {
  const verdict = grade(coarseness, COARSENESS);
  const finding = `"${part}" folds on elements of ${rounded(elementSize)} mm, and its hinges are about ${rounded(hingeLength)} mm long.`;
  const mend = `Elements that are longer than the hinges make the force too high. Use an elementSize of ${fineSize(hingeLength)} mm.`;
  const shape = checkFraction(
    'Mesh shape',
    slenderShare,
    SLENDER_SHARE,
    `# of the folding is in elements over ${SLENDER} times as long as they are wide`,
    'Mesh it again with elements that are nearly square.',
  );
  return [
    { name: 'Mesh size', verdict, value: coarseness, reason: verdict === 'sound' ? finding : `${finding} ${mend}` },
    ...(shape.verdict === 'sound' ? [] : [shape]),
  ];
}

/**
 * What each adds to the mean force, fitted to tubes solved at several sizes and speeds: elements for each hinge length
 * over a half, up to a ceiling, and speed for each root of kinetic over internal energy.
 */
const BIAS = { from: 0.5, perCoarseness: 0.3, ofMesh: 0.08, perSpeed: 0.45 };
const TOTAL_BIAS: Limits = [0.1, 0.25];

/** Coarse elements and inertia both raise the force, so two that would each pass may not pass together. */
export function checkTotalBias({ coarseness, hingeLength }: Folding, inertia: TrustCheck): TrustCheck[] {
  if (inertia.value === undefined || inertia.verdict !== 'sound' || coarseness > COARSENESS[0]) return [];
  const ofMesh = Math.min(BIAS.perCoarseness * (coarseness - BIAS.from), BIAS.ofMesh);
  const finding = 'The element size and the speed may together raise the mean force by #';
  const mend = `Halve the speed, or use an elementSize of ${fineSize(hingeLength)} mm.`;
  const check = checkFraction(
    'Mesh and speed',
    ofMesh + BIAS.perSpeed * Math.sqrt(inertia.value),
    TOTAL_BIAS,
    finding,
    mend,
  );
  return check.verdict === 'sound' ? [] : [check];
}

export function checkSolidWalls(thinlyMeshed?: ThinlyMeshed): TrustCheck[] {
  if (!thinlyMeshed) return [];
  const { part, layers } = thinlyMeshed;
  const reason = `"${part}" is a thin wall of solids that bends, with about ${rounded(layers)} through it. Use shells, or at least three solids through the wall.`;
  return [{ name: 'Mesh size', verdict: layers < 1.5 ? 'unsound' : 'doubtful', reason }];
}

/** Plies that erode at the platen carry what their softening and their elements' size let them. */
export function checkErodedPlies({ front }: Model, { eroded_J }: History, composite?: CompositeOutcome): TrustCheck[] {
  if (front || composite?.outcome !== 'crushed' || !eroded_J.at(-1)) return [];
  const reason =
    'The force of plies that erode is set by their softening and the element size, so it holds only where those were fitted to a test of this shape. To predict one, give the material crush coupons.';
  return [{ name: 'Eroding plies', verdict: 'doubtful', reason }];
}

export function checkCrossed(model: Model, crossed: number[]): TrustCheck[] {
  if (!crossed.length) return [];
  const { contact, symmetry } = model.scene;
  const mirrored = symmetry.length ? ' A fold that crosses a symmetry plane needs a wall there.' : '';
  const mend = (contact ? 'Let these parts touch, or raise contact.stiffness.' : 'Turn contact on.') + mirrored;
  const finding = `# of the elements have passed through another, such as ${nameElement(model, crossed[0])}`;
  return [checkFraction('Crossed faces', crossed.length / model.elementCount, CROSSED, finding, mend)];
}
