/** What became of the specimen, in a word. */
import type { Model, Specimen } from '../mesh/model.ts';
import { coordinateAlong, extentAlong, partNodes } from '../mesh/selection.ts';
import { partsNamed } from '../mesh/specimen.ts';
import { add, cross, dot, range, subtract, vectorAt, type Vec3 } from '../mesh/vector.ts';
import type { CompositeOutcome } from './composite-outcome.ts';
import type { CrushAnalysis } from './crush.ts';
import type { Folding } from './folding.ts';
import { fieldOf, type Frame, type Geometry } from './frames.ts';
import { largest } from './series.ts';

export type Outcome = CompositeOutcome['outcome'] | 'folded' | 'bent' | 'bottomed-out' | 'not-stopped';

/** A mass has been stopped once it has under this share of its speed. */
const STOPPED = 0.02;
/** A specimen has yielded at this plastic strain, or once it is this much shorter. */
const YIELDED = { strain: 0.002, shortening: 0.05 };
/** A column has buckled once a tenth of its length has moved sideways by this share of its width. */
const SWAY = 0.5;
const SLABS = 10;

export interface Aftermath {
  model: Model;
  specimen: Specimen;
  analysis: CrushAnalysis;
  /** The last state, unless the device was lost. */
  last?: { geometry: Geometry; frames: Frame[] };
  composite?: CompositeOutcome;
  folding?: Folding;
  /** The platen has ended the run, at the base or against the compacted specimen. */
  hasHitBottom: boolean;
  /** It has run to its end, rather than being stopped. */
  isWhole: boolean;
}

function hasSwayed({ model, specimen, last }: Aftermath): boolean {
  const { positions, gauge } = model;
  if (!last || !gauge.base) return false;
  const parts = partsNamed(model, specimen.parts!);
  const nodes = parts.flatMap(partNodes);
  const [start, end] = extentAlong(positions, nodes, gauge.inward);
  const slabs = range(0, SLABS).map(() => ({ count: 0, moved: [0, 0, 0] as Vec3 }));
  for (const node of nodes) {
    const place = (coordinateAlong(positions, node, gauge.inward) - start) / (end - start || 1);
    const slab = slabs[Math.min(Math.floor(SLABS * place), SLABS - 1)];
    slab.count++;
    slab.moved = add(
      slab.moved,
      subtract(vectorAt(last.frames.at(-1)!.data, node), vectorAt(last.frames[0].data, node)),
    );
  }
  return [gauge.lateralAxis, cross(gauge.lateralAxis, gauge.direction)].some((axis) => {
    const [low, high] = extentAlong(positions, nodes, axis);
    const width = high - low + 4 * parts[0].section.thickness;
    // A specimen that slides on its base as a whole has not buckled.
    const shifts = slabs.filter(({ count }) => count).map(({ count, moved }) => dot(moved, axis) / count);
    return Math.max(...shifts) - Math.min(...shifts) > SWAY * width;
  });
}

/** Whether any of the specimen has eroded, and whether any has yielded or been damaged. */
function findHarm({ model, specimen, last }: Aftermath) {
  const elements = partsNamed(model, specimen.parts!).flatMap((part) => range(part.firstElement, part.elementCount));
  const anyHas = (field: 'thickness' | 'plasticStrain' | 'damage', test: (value: number) => boolean) => {
    if (!last || (field !== 'thickness' && !last.geometry.fields.includes(field))) return false;
    const values = fieldOf(last.geometry, last.frames.at(-1)!, field);
    return elements.some((element) => test(values[element]));
  };
  const hasEroded = anyHas('thickness', (thickness) => thickness < 0);
  const hasYielded =
    anyHas('plasticStrain', (strain) => strain > YIELDED.strain) || anyHas('damage', (share) => share > 0);
  return { hasEroded, isHarmed: hasEroded || hasYielded };
}

/** Undefined where nothing is crushed or bent. */
export function judgeOutcome(aftermath: Aftermath): Outcome | undefined {
  const { specimen, analysis, composite, folding, hasHitBottom, isWhole, last } = aftermath;
  const { kind, striker } = specimen.loading!;
  const { metrics, impact, curves } = analysis;
  if (composite?.warning) return composite.outcome;
  if (hasHitBottom) return 'bottomed-out';
  if (kind === 'other' || !metrics.rawPeakForce_kN) return composite?.outcome;
  // An impactor or a motion has no base to end the run at.
  const isUsedUp = kind === 'crush' && specimen.length > 0 && largest(curves.stroke_mm) >= specimen.length;
  if (isUsedUp || metrics.densificationStroke_mm !== null) return 'bottomed-out';
  if (kind === 'crush' && !composite && hasSwayed(aftermath)) return 'buckled';
  if (isWhole && impact && impact.residualSpeed_m_per_s > STOPPED * striker!.speed) return 'not-stopped';
  if (composite || !last) return composite?.outcome;

  const { hasEroded, isHarmed } = findHarm(aftermath);
  const hasLostLoad = curves.stroke_mm[analysis.rows.last] < largest(curves.stroke_mm);
  if (hasEroded && hasLostLoad) return 'broke';
  if (kind === 'bending') return isHarmed ? 'bent' : 'intact';
  if (folding) return 'folded';
  return isHarmed || metrics.stroke_mm > YIELDED.shortening * specimen.length ? 'crushed' : 'intact';
}
