/** Looks for the usual slips in every hardening curve of a scene. */
import { findCurveSlips, type CurveSlip } from '../materials/curve-slips.ts';
import { materialModel } from '../materials/registry.ts';
import { DECK_MESH } from './deck-report.ts';
import type { Problem } from './problems.ts';
import type { SceneData } from './schema.ts';

/** A deck runs as LS-DYNA would run it, and so does a scene that was made from one: it gets only warnings. */
export function findHardeningSlips(
  { materials }: SceneData,
  document: { meshes?: object },
): { errors: Problem[]; warnings: Problem[] } {
  const slips = Object.entries(materials).flatMap(([name, material]) => {
    const { hardeningCurves = [], modulus } = materialModel(material);
    return hardeningCurves.flatMap(({ path, curve }) =>
      curve ? findCurveSlips(curve, modulus).map((slip) => ({ ...slip, path: ['materials', name, ...path] })) : [],
    );
  });
  const isDeck = Object.entries(document.meshes ?? {}).some(([name, mesh]) => name === DECK_MESH && !mesh.file);
  const problemOf = ({ path, cause, mend }: CurveSlip) => ({ path, cause, mend });
  const isRefused = !isDeck && slips.some(({ isCertain }) => isCertain);
  // The lesser slips are listed with a refusal, so that all are mended at once.
  return isRefused ? { errors: slips.map(problemOf), warnings: [] } : { errors: [], warnings: slips.map(problemOf) };
}
