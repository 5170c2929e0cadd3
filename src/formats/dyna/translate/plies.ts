/** Orthotropic materials. */
import type { Entry } from '../entry.ts';
import { factorOf } from '../fields.ts';
import { readElasticity } from '../laws/ply-elasticity.ts';
import { curveOf } from './curves.ts';
import { tabulatedPly } from './tabulated-ply.ts';
import { given, type DraftMaterial, type Translation } from './translation.ts';

/** A strength of 0 is never reached. */
const UNREACHED = '1e9 MPa';
const strength = (entry: Entry, field: string) => Math.abs(entry.get(field)) || UNREACHED;

const strengths = (entry: Entry) => ({
  tensileStrength1: strength(entry, 'xt'),
  tensileStrength2: strength(entry, 'yt'),
  compressiveStrength2: strength(entry, 'yc'),
  shearStrength: strength(entry, 'sc'),
  ...given({ nonlinearShear: entry.get('alph') }),
});

function enhanced(entry: Entry, isSolid: boolean): DraftMaterial {
  const step = entry.get('tfail');
  const isTsaiWu = (entry.get('crit') || Number(/\d+/.exec(entry.block.name))) === 55;
  const isFabric = entry.get('2way') === 1;
  if (isFabric) entry.replace('2WAY becomes the fibre criteria in both directions');
  if (entry.get('xc') < 0) entry.replace('the sign of XC is not honoured');
  if (entry.get('efs') < 0 || entry.get('dfailm') < 0)
    throw entry.unsupported('a negative EFS or DFAILM has no counterpart');
  return {
    type: 'enhanced-composite',
    ...readElasticity(entry, isSolid),
    ...strengths(entry),
    compressiveStrength1: strength(entry, 'xc'),
    criterion: isFabric ? 'fabric' : isTsaiWu ? 'tsai-wu' : 'chang',
    compressionAfterMatrix: entry.get('ycfac'),
    ...given({
      shearWeight: entry.get('beta'),
      tensionAfterMatrix: entry.get('fbrt'),
      tensileStrain1: entry.get('dfailt'),
      compressiveStrain1: Math.abs(entry.get('dfailc')),
      strain2: entry.get('dfailm'),
      shearStrain: entry.get('dfails'),
      effectiveStrain: entry.get('efs'),
      failureStep: step > 0 && step <= 0.1 && step * factorOf(entry.block.scope, 'time'),
      failureStepFraction: step > 0.1 && step,
      // The crash front needs TFAIL.
      soft: entry.get('soft') > 0 && entry.get('soft') < 1 && step > 0 && entry.get('soft'),
    }),
  };
}

const SURFACES = ['faceted', 'tape', 'fabric'] as const;
/** Where a curve's name is not LC and the field's. */
const RATE_CURVES: Record<string, string> = { tau1: 'lctau', gamma1: 'lcgam', erods: 'lcefs' };

function matzenmiller(entry: Entry, isSolid: boolean, translation: Translation): DraftMaterial {
  if (isSolid) throw entry.unsupported('it has no counterpart in a solid');
  if (['ea', 'eb', 'gab'].some((field) => entry.get(field) < 0))
    throw entry.unsupported('a modulus as a curve has no counterpart');
  const surface = SURFACES[entry.get('fs') + 1];
  if (!surface) throw entry.fault(`FS is ${entry.get('fs')}`, 'Use -1, 0 or 1.', 'fs');
  const slow = (field: string, dimension?: 'stress') => {
    const curve = RATE_CURVES[field] ?? `lc${field}`;
    if (!entry.accept(field).get(curve)) return entry.get(field);
    entry.replace(`${field.toUpperCase()} is the first value of ${curve.toUpperCase()} at every rate`);
    return curveOf(translation, entry, curve, undefined, dimension)[0][1];
  };
  const [xt, xc, yt, yc, sc] = ['xt', 'xc', 'yt', 'yc', 'sc'].map(
    (field) => Math.abs(slow(field, 'stress')) || UNREACHED,
  );
  const [knee, removal] = [{ stress: slow('tau1', 'stress'), strain: slow('gamma1') }, slow('erods')];
  const [onset, rupture, most, step, soft] = ['epsf', 'epsr', 'tsmd', 'tsize', 'soft'].map((field) => entry.get(field));
  if (removal < 0)
    entry.replace('a negative ERODS becomes a positive one, which leaves out the transverse shear strains');
  return {
    ...{ type: 'matzenmiller', ...readElasticity(entry, false), surface },
    ...{ tensileStrength1: xt, compressiveStrength1: xc, tensileStrength2: yt, compressiveStrength2: yc },
    shearStrength: sc,
    ...given({
      ...{ tensilePeakStrain1: slow('e11t'), compressivePeakStrain1: Math.abs(slow('e11c')) },
      ...{ tensilePeakStrain2: slow('e22t'), compressivePeakStrain2: Math.abs(slow('e22c')) },
      ...{ tensileResidual1: entry.get('slimt1'), compressiveResidual1: entry.get('slimc1') },
      ...{ tensileResidual2: entry.get('slimt2'), compressiveResidual2: entry.get('slimc2') },
      ...{ shearPeakStrain: slow('gms'), shearResidual: entry.get('slims') },
      shearKnee: surface === 'faceted' && knee.stress > 0 && knee.strain > 0 && knee,
      transverseDamage: rupture > 0 && { onset, rupture, most },
      effectiveStrain: Math.abs(removal),
      // The crash front needs TSIZE.
      ...(step > 0 && { failureStep: step, soft }),
    }),
  };
}

export const PLIES: Record<string, (entry: Entry, isSolid: boolean, translation: Translation) => DraftMaterial> = {
  MAT_ORTHOTROPIC_ELASTIC: (entry, isSolid) => ({ type: 'orthotropic', ...readElasticity(entry, isSolid) }),
  MAT_COMPOSITE_DAMAGE: (entry, isSolid) => ({
    type: 'chang-chang',
    ...readElasticity(entry, isSolid),
    ...strengths(entry),
  }),
  MAT_ENHANCED_COMPOSITE_DAMAGE: enhanced,
  MAT_LAMINATED_COMPOSITE_FABRIC: matzenmiller,
  MAT_COMPOSITE_TABULATED_PLASTICITY_DAMAGE: (entry, _, translation) => tabulatedPly(translation, entry),
};
