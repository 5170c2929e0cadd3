/** The materials that become `plastic`. */
import { tangentOf } from '../../../materials/hardening.ts';
import { range } from '../../../mesh/vector.ts';
import type { Curve } from '../../../scene/quantity.ts';
import { textOf } from '../blocks.ts';
import type { Entry } from '../entry.ts';
import { factorOf } from '../fields.ts';
import { powerLaw, strainOffsetOf } from '../laws/hardening.ts';
import type { Use } from '../laws/law.ts';
import { curveOf, fromZero, pointsOf, rising, tableOf } from './curves.ts';
import { given, type DraftMaterial, type Translation } from './translation.ts';

type Plastic = Extract<DraftMaterial, { type: 'plastic' }>;

/** A strain at failure that stands for none. */
const NEVER = 1e6;
const STEP_STRAIN = 1e-7;
export const failure = (strain: number) => (strain < NEVER ? strain : 0);

export const isotropic = (entry: Entry) => ({
  density: entry.get('ro'),
  youngsModulus: entry.get('e'),
  poissonsRatio: entry.get('pr'),
});

const plastic = (entry: Entry) => ({ type: 'plastic' as const, ...isotropic(entry) });

export function rateOn(entry: Entry, field = 'vp'): 'plastic' | 'total' {
  const form = entry.get(field);
  if (form !== 0 && form !== 1) entry.replace(`VP = ${form} becomes VP = ${Number(form === 4)}`);
  return form === 1 || form === 4 ? 'plastic' : 'total';
}

function cowperSymonds(
  entry: Entry,
  rateField: string,
  exponentField: string,
  formField = 'vp',
): Pick<Plastic, 'cowperSymonds'> {
  const [rate, exponent] = [entry.accept(formField).get(rateField), entry.get(exponentField)];
  return rate && exponent ? { cowperSymonds: { rate, exponent, on: rateOn(entry, formField) } } : {};
}

function hardening(translation: Translation, entry: Entry): Partial<Plastic> {
  const [strains, stresses] = ['eps', 'es'].map((stem) => range(1, 8).map((i) => entry.get(`${stem}${i}`)));
  const [yieldStress, tangentModulus] = [entry.get('sigy'), entry.get('etan')];
  if (entry.get('lcss')) {
    const named = translation.deck.find('curve', entry, 'lcss');
    const curve = (one: Entry) => fromZero(pointsOf(one, undefined, 'stress'));
    if (named.name !== 'DEFINE_TABLE') return { curve: curve(named) };
    const rows = tableOf(translation, named);
    // A first rate below zero marks them all as logarithms.
    const logarithmicRates = rows[0].value < 0;
    const size = factorOf(named.block.scope, 'rate');
    return {
      rateCurves: rows.map((row) => ({
        rate: size * (logarithmicRates ? Math.exp(row.value) : row.value),
        curve: curve(row.curve),
      })),
      ...given({ logarithmicRates }),
      rateOn: rateOn(entry),
    };
  }
  const count = strains.findLastIndex(Boolean) + 1;
  if (count < 2) return { yieldStress: yieldStress || stresses[0], ...given({ tangentModulus }) };
  return { curve: fromZero(rising(range(0, count).map((i) => [strains[i], stresses[i]]))) };
}

/** MAT24's laws. A table of curves wins over LCSR, and that over C and P. */
function piecewise(translation: Translation, entry: Entry): Plastic {
  const material: Plastic = { ...plastic(entry), ...hardening(translation, entry) };
  if (entry.get('tdel')) material.erosion = { timeStep: Math.abs(entry.get('tdel')) };
  entry.accept('c', 'p', 'lcsr');
  if (material.rateCurves) return material;
  if (entry.get('lcsr')) {
    const size = factorOf(translation.deck.find('curve', entry, 'lcsr').block.scope, 'rate');
    const points = curveOf(translation, entry, 'lcsr');
    const logarithmicRates = points[0][0] < 0;
    const rateFactor = points.map(([rate, factor]): Curve[number] => [
      size * (logarithmicRates ? Math.exp(rate) : rate),
      factor,
    ]);
    return { ...material, rateFactor, ...given({ logarithmicRates }), rateOn: rateOn(entry) };
  }
  const { cowperSymonds: law } = cowperSymonds(entry, 'c', 'p');
  if (law?.on === 'plastic' && entry.get('sigy')) {
    law.scales = 'yieldStress';
    const [yieldStress, first] = [entry.get('sigy'), Number(material.curve?.[0][1] ?? entry.get('sigy'))];
    // A scene's rate term multiplies the curve's first stress, so the curve starts with a step up from SIGY.
    if (yieldStress < 0.999 * first)
      material.curve = [
        [0, yieldStress],
        [STEP_STRAIN, first],
        ...(material.curve as Curve).filter(([strain]) => strain > 2 * STEP_STRAIN),
      ];
    if (yieldStress > 1.001 * first) entry.replace("the rate term multiplies the curve's first stress, not SIGY");
  }
  return { ...material, ...given({ cowperSymonds: law }) };
}

function withFailure(translation: Translation, entry: Entry): Plastic {
  if (entry.get('fail') < 0) throw entry.unsupported("FAIL below 0 calls a user's routine");
  return { ...piecewise(translation, entry), ...given({ failureStrain: failure(entry.get('fail')) }) };
}

/** Tools differ on whether MAT18 has VP or EPSF first. Most have VP, which can only be 0 or 1; a comment may tell too. */
function hasStrainFirst(entry: Entry): boolean {
  const [second, third, { bytes, start, end }] = [entry.peek('vp'), entry.peek('epsf'), entry.block];
  if (third !== 0 && third !== 1) return false;
  return (
    (second > 0 && second !== 1) || /^\$.{0,40}epsf +vp\b/im.test(textOf(bytes, start, Math.min(end, start + 2000)))
  );
}

function powerLawMetal(entry: Entry): Plastic {
  const [form, strain] = hasStrainFirst(entry) ? ['epsf', 'vp'] : ['vp', 'epsf'];
  if (entry.peek('vp') !== entry.peek('epsf'))
    entry.note('used', `its second card is read as SIGY, ${form === 'vp' ? 'VP, EPSF' : 'EPSF, VP'}`);
  const [strength, exponent] = [entry.get('k'), entry.get('n')];
  const stress = factorOf(entry.block.scope, 'stress');
  const offset = strainOffsetOf(entry.get('e') / stress, strength / stress, exponent, entry.get('sigy'));
  return {
    ...plastic(entry),
    ...powerLaw(strength, offset, exponent),
    ...given({ failureStrain: failure(entry.get(strain)) }),
    ...cowperSymonds(entry, 'src', 'srp', form),
  };
}

export const METALS: Record<string, (translation: Translation, entry: Entry, use: Use) => Plastic> = {
  MAT_PLASTIC_KINEMATIC: (_, entry) => ({
    ...plastic(entry),
    yieldStress: entry.get('sigy'),
    ...given({
      tangentModulus: entry.accept('beta').get('etan'),
      kinematicFraction: entry.get('etan') && 1 - entry.get('beta'),
      failureStrain: failure(entry.get('fs')),
    }),
    ...cowperSymonds(entry, 'src', 'srp'),
  }),

  MAT_ISOTROPIC_ELASTIC_PLASTIC(_, entry) {
    const [shear, bulk] = [entry.get('g'), entry.get('bulk')];
    const youngsModulus = (9 * bulk * shear) / (3 * bulk + shear) || 0;
    return {
      ...{ type: 'plastic', density: entry.get('ro'), youngsModulus, yieldStress: entry.get('sigy') },
      poissonsRatio: youngsModulus / (2 * shear) - 1 || 0,
      ...given({ tangentModulus: tangentOf(youngsModulus, entry.get('etan')) }),
    };
  },

  MAT_POWER_LAW_PLASTICITY: (_, entry) => powerLawMetal(entry),

  MAT_PIECEWISE_LINEAR_PLASTICITY: withFailure,

  // ETAN is a plastic modulus, and only for shells.
  MAT_RESULTANT_PLASTICITY: (_, entry, use) => ({
    ...plastic(entry),
    yieldStress: entry.get('sigy'),
    ...given({ tangentModulus: use !== 'beam' && tangentOf(entry.get('e'), entry.get('etan')) }),
  }),

  MAT_PLASTICITY_WITH_DAMAGE(translation, entry) {
    const [start, end] = [failure(entry.get('eppf')), failure(entry.get('eppfr'))];
    const material = piecewise(translation, entry);
    // The damage needs both strains in order to grow.
    if (end && !start) entry.replace('with no EPPF, EPPFR is not honoured');
    return start && end
      ? { ...material, failureStrain: start, ...given({ ruptureStrain: end > start && end }) }
      : material;
  },

  MAT_SPOTWELD: (_, entry) => ({
    ...plastic(entry),
    yieldStress: entry.get('sigy'),
    ...given({
      tangentModulus: tangentOf(entry.get('e'), entry.get('eh')),
      failureStrain: failure(entry.get('efail')),
    }),
  }),

  MAT_MODIFIED_PIECEWISE_LINEAR_PLASTICITY(translation, entry) {
    const material = withFailure(translation, entry);
    const [thinningStrain, majorStrain] = ['epsthin', 'epsmaj'].map((field) => failure(Math.abs(entry.get(field))));
    if (entry.get('epsthin') < 0) entry.replace('EPSTHIN limits the whole thinning strain, not its plastic part');
    if (entry.get('epsmaj') < 0) entry.replace('EPSMAJ is not filtered');
    return { ...material, erosion: { ...material.erosion, ...given({ thinningStrain, majorStrain }) } };
  },
};
