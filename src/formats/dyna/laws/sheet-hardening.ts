/** The hardening on the cards of the anisotropic sheets. */
import { ownLaw, type Sheet } from '../../../materials/sheet/common.ts';
import { range } from '../../../mesh/vector.ts';
import { factorOf } from '../fields.ts';
import type { Values } from '../table.ts';
import { curveOf, fromZero } from '../translate/curves.ts';
import { given } from '../translate/translation.ts';
import { powerLaw, strainOffsetOf, tabulated } from './hardening.ts';
import type { LawSink, LawSource } from './law.ts';

/** From 1e-6 to 3, at equal steps of the logarithm. */
const STRAINS = [0, ...range(0, 300).map((i) => 1e-6 * Math.exp(i / 20))];

export const readCurve = ({ entry, translation }: LawSource, field: string) => ({
  curve: fromZero(curveOf(translation, entry, field, undefined, 'stress')),
});

/** The id of a curve that follows any hardening law. */
export function writeCurve(sheet: Sheet, sink: LawSink): number {
  const stressAt = ownLaw(sheet);
  return sink.curve(stressAt ? STRAINS.map((strain) => [strain, stressAt(strain)]) : tabulated(sheet));
}

/** Swift's law, if it has no plateau before it, which the cards lack. */
export function plainSwift({ swift, yieldStress }: Sheet) {
  return swift && swift.strength * swift.strainOffset ** swift.exponent >= (1 - 1e-6) * yieldStress!
    ? swift
    : undefined;
}

export const isBilinear = ({ swift, curve, voce, ghosh }: Sheet) => !(swift ?? curve ?? voce ?? ghosh);

/** As `strainOffsetOf`, for a power law less `reduction`. */
function ghoshOffset(modulus: number, strength: number, exponent: number, start: number, reduction: number): number {
  if (start) return strainOffsetOf(modulus, strength, exponent, start < 0.02 ? start : start + reduction);
  // From the meeting with no reduction, down to the nearest one with it. If they never meet, the schema refuses the result.
  let strain = strainOffsetOf(modulus, strength, exponent, 0);
  for (let pass = 0; pass < 100; pass++) strain = (strength * Math.max(strain, 0) ** exponent - reduction) / modulus;
  return Math.max(strain, 0);
}

/** MAT36's, by HR. Only P1 is a stress in every rule. */
export function readRule(source: LawSource): Partial<Sheet> {
  const { entry } = source;
  const [rule, modulus, p1, p2, p3, e0, spi] = ['hr', 'e', 'p1', 'p2', 'p3', 'e0', 'spi'].map((name) =>
    entry.get(name),
  );
  const stress = factorOf(entry.block.scope, 'stress');
  // Whether SPI is a strain or a stress shows only in its file's units.
  const [ownModulus, ownStrength] = [modulus / stress, p1 / stress];
  entry.accept('lcid');
  if (rule === 1) return { yieldStress: stress * p2, ...given({ tangentModulus: p1 }) };
  if (rule === 2) return powerLaw(p1, e0 || strainOffsetOf(ownModulus, ownStrength, p2, spi), p2);
  if (rule === 3) return readCurve(source, 'lcid');
  if (rule === 4 || rule === 6)
    return { voce: { saturation: p1, rise: stress * e0, decay: p2, exponent: rule === 4 ? 1 : p3 } };
  if (rule !== 5) throw entry.unsupported(`HR = ${rule} has no counterpart`);
  const reduction = stress * p3;
  return {
    ghosh: {
      strength: p1,
      strainOffset: e0 || ghoshOffset(ownModulus, ownStrength, p2, spi, p3),
      exponent: p2,
      reduction,
    },
  };
}

export function writeRule(sheet: Sheet, sink: LawSink): Values {
  const { voce, ghosh } = sheet;
  if (voce) {
    const isVoce = voce.exponent === 1;
    return { hr: isVoce ? 4 : 6, p1: voce.saturation, p2: voce.decay, e0: voce.rise, p3: isVoce ? 0 : voce.exponent };
  }
  const power = ghosh ?? plainSwift(sheet);
  if (power)
    return { hr: ghosh ? 5 : 2, p1: power.strength, p2: power.exponent, e0: power.strainOffset, p3: ghosh?.reduction };
  if (isBilinear(sheet)) return { hr: 1, p1: sheet.tangentModulus ?? 0, p2: sheet.yieldStress };
  return { hr: 3, lcid: writeCurve(sheet, sink) };
}
