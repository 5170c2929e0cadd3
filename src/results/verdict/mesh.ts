/** Whether the mesh could do what the specimen would have done. */
import { FINE_ENOUGH } from '../../mesh/folds.ts';
import { nameElement, type Model } from '../../mesh/model.ts';
import { rounded } from '../../scene/problems.ts';
import { SLENDER, type Folding } from '../folding.ts';
import { checkFraction, grade, type Limits, type TrustCheck } from './check.ts';

/** Element size in hinge lengths. `docs/validation.md` has the errors in mean force at these. */
const COARSENESS: Limits = [1, 1.5];
const SLENDER_SHARE: Limits = [0.1, 0.3];
/** The share of the elements that pass through another. */
const CROSSED: Limits = [0.001, 0.01];

export function checkFolds({ part, elementSize, hingeLength, coarseness, slenderShare }: Folding): TrustCheck[] {
  const verdict = grade(coarseness, COARSENESS);
  const finding = `"${part}" folds on elements of ${rounded(elementSize)} mm, and its hinges are about ${rounded(hingeLength)} mm long.`;
  const size = Number((FINE_ENOUGH * hingeLength).toPrecision(2));
  const mend = `Elements that are longer than the hinges make the force too high. Use an elementSize of ${size} mm.`;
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

export function checkCrossed(model: Model, crossed: number[]): TrustCheck[] {
  if (!crossed.length) return [];
  const mend = model.scene.contact ? 'Let these parts touch, or raise contact.stiffness.' : 'Turn contact on.';
  const finding = `# of the elements have passed through another, such as ${nameElement(model, crossed[0])}`;
  return [checkFraction('Crossed faces', crossed.length / model.elementCount, CROSSED, finding, mend)];
}
