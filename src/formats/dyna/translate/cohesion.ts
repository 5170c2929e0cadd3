/** *MAT_138, and the cohesive laws that stand for the tiebreak contacts. */
import type { Entry } from '../entry.ts';
import { factorOf } from '../fields.ts';
import { given, type DraftMaterial } from './translation.ts';

type Cohesive = Extract<DraftMaterial, { type: 'cohesive' }>;

/** A tiebreak that fails at once parts over this share of its elements' size, which leaves the time step alone. */
const BRITTLE_OPENING = 0.01;

/** A negative exponent asks for Benzeggagh and Kenane's law. */
const mixing = (exponent: number) =>
  ({ mixing: exponent < 0 ? 'benzeggagh-kenane' : 'power', exponent: Math.abs(exponent) }) as const;

function refuseCurves(entry: Entry, fields: string[]): void {
  const field = fields.find((field) => entry.get(field) < 0);
  if (field) throw entry.unsupported(`${field.toUpperCase()} as a curve has no counterpart`);
}

/** Any two of a mode's strength, toughness and opening at failure give the third. */
function modeOf(entry: Entry, fields: string[]) {
  const [strength, toughness, opening] = fields.map((field) => entry.get(field));
  if ([strength, toughness, opening].filter(Boolean).length < 2) {
    throw entry.fault(`it needs two of ${fields.join(', ').toUpperCase()}`, 'Add one.', fields[0]);
  }
  return { strength: strength || (2 * toughness) / opening, toughness: toughness || (strength * opening) / 2 };
}

export function mixedMode(entry: Entry): Cohesive {
  refuseCurves(entry, ['t', 's', 'gic', 'giic']);
  const [normal, shear] = [modeOf(entry, ['t', 'gic', 'und']), modeOf(entry, ['s', 'giic', 'utd'])];
  if (entry.get('xmu') > 0) entry.accept('gamma');
  if (!entry.get('en') || !entry.get('et')) entry.replace('with no EN or ET, it is as stiff as the time step allows');
  return {
    ...{ type: 'cohesive', normalStrength: normal.strength, shearStrength: shear.strength },
    ...{ toughness1: normal.toughness, toughness2: shear.toughness, ...mixing(entry.get('xmu')) },
    ...given({ normalStiffness: entry.get('en'), shearStiffness: entry.get('et') }),
  };
}

/** Undefined for one that never breaks. `size` is that of the tied elements. */
export function tiebreakLaw(entry: Entry, size: number): Cohesive | undefined {
  const signed = entry.declares('option') ? entry.get('option') : 2;
  const option = signed >= -3 ? Math.abs(signed) : signed;
  if (![1, 2, 3, 6, 7, 8, 9, 10, 11].includes(option)) throw entry.unsupported(`OPTION = ${signed} has no counterpart`);
  if (option === 1 || option === 3) entry.replace('only the nodes that touch at the start stick');
  if (option === 1) return void entry.accept('nfls', 'sfls', 'param', 'eraten', 'erates', 'ct2cn', 'cn');

  refuseCurves(entry, ['nfls', 'sfls']);
  const needed = ['nfls', 'sfls', ...([7, 9, 10, 11].includes(option) ? ['eraten', 'erates'] : [])];
  const missing = needed.find((field) => !entry.get(field));
  if (missing) throw entry.fault(`it has no ${missing.toUpperCase()}`, 'Add it.', missing);
  const [normalStrength, shearStrength, toughness1, toughness2] = needed.map((field) => entry.get(field));
  const law = { type: 'cohesive', normalStrength, shearStrength, toughness1, toughness2 } as const;
  if (option === 9 || option === 11) {
    const normalStiffness = entry.get('cn');
    if (!normalStiffness) entry.replace('with no CN, it is as stiff as the time step allows');
    const stiffness = normalStiffness && { normalStiffness, shearStiffness: normalStiffness * entry.get('ct2cn') };
    return { ...law, ...mixing(entry.get('param') || 1), ...stiffness };
  }
  if (toughness1) {
    entry.replace(`OPTION = ${option} becomes 9, with an exponent of 1 and no friction angle`);
    return law;
  }
  const distance = option > 3 && entry.get('param') * factorOf(entry.block.scope, 'length');
  entry.replace(
    distance
      ? `OPTION = ${option} becomes 9, which has parted at an opening or a slip of PARAM`
      : `it softens as OPTION = 9 does, over ${100 * BRITTLE_OPENING} % of its elements' size, and not at once`,
  );
  const opening = distance || BRITTLE_OPENING * size;
  return { ...law, toughness1: (normalStrength * opening) / 2, toughness2: (shearStrength * opening) / 2 };
}
