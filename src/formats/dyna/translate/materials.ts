/** From *MAT_ to a scene's material. */
import { SHELL_CRITERIA } from '../../../materials/erosion.ts';
import { systemUnit } from '../../../scene/units.ts';
import type { Entry } from '../entry.ts';
import { factorOf } from '../fields.ts';
import { johnsonCookBeam } from '../laws/high-rate/johnson-cook.ts';
import { lawOf } from '../laws/index.ts';
import { readFormingLimit } from '../laws/forming-limit.ts';
import { readLaw, type Use } from '../laws/law.ts';
import { mixedMode } from './cohesion.ts';
import { curveOf, isConstant } from './curves.ts';
import { isotropic, METALS } from './metals.ts';
import { PLIES } from './plies.ts';
import { given, type DraftMaterial, type Translation } from './translation.ts';

type Erosion = NonNullable<DraftMaterial['erosion']>;

const LIMITS = {
  mxpres: 'maxPressure',
  mnpres: 'minPressure',
  sigp1: 'maxPrincipalStress',
  sigvm: 'vonMisesStress',
  mxeps: 'maxPrincipalStrain',
  mneps: 'minPrincipalStrain',
  epssh: 'maxShearStrain',
  effeps: 'effectiveStrain',
  voleps: 'volumetricStrain',
  failtm: 'time',
  dtmin: 'timeStep',
} as const;

function sheetLimits(translation: Translation, entry: Entry): Erosion {
  if (entry.get('epsthin') < 0) entry.replace("EPSTHIN limits each point's thinning, not the element's mean");
  const bySize = entry.get('lcepsmx') ? curveOf(translation, entry, 'lcepsmx') : undefined;
  if (bySize && !isConstant(bySize))
    throw entry.unsupported("an LCEPSMX that varies with the element's size has no counterpart");
  return given({
    thinningStrain: Math.abs(entry.get('epsthin')),
    majorStrain: bySize?.[0][1],
    formingLimit: readFormingLimit(translation, entry),
  });
}

function addedErosion(translation: Translation, entry: Entry): Erosion {
  const excluded = entry.accept('mid', 'numfip').get('excl');
  const erosion: Erosion = given({ criteria: entry.get('ncs') > 1 && entry.get('ncs') });
  const unused = entry.fields
    .filter(({ name, dimension }) => entry.peek(name) === excluded * factorOf(entry.block.scope, dimension))
    .map(({ name }) => name);
  for (const name of unused) entry.accept(name);
  for (const [field, key] of Object.entries(LIMITS)) {
    const value = entry.get(field);
    if (unused.includes(field) || (!value && field !== 'mnpres')) continue;
    if (value < 0 && ['sigp1', 'sigvm', 'mxeps'].includes(field)) {
      throw entry.unsupported(`${field.toUpperCase()} as a curve has no counterpart`);
    }
    if (field === 'effeps' && value < 0) erosion.plasticStrain = -value;
    else erosion[key] = field === 'failtm' ? Math.abs(value) : value;
  }
  return { ...erosion, ...sheetLimits(translation, entry) };
}

/** The material's own limits with those of its *MAT_ADD_EROSION. */
function joinErosion(translation: Translation, own: Erosion = {}, entry?: Entry): Erosion {
  if (!entry) return own;
  const joined = { ...own, ...addedErosion(translation, entry) };
  for (const key of (['thinningStrain', 'majorStrain'] as const).filter((key) => own[key])) {
    joined[key] = Math.min(own[key]!, joined[key]!);
    if (joined.criteria) entry.replace("NCS counts the material's own EPSTHIN and EPSMAJ too");
  }
  return joined;
}

const erosionsOf = ({ deck }: Translation, material: Entry) =>
  deck.all('MAT_ADD_EROSION').filter(({ key }) => key === material.key);

/** NUMFIP or NUMINT, for an element with so many points. A negative one is a percentage, or below -100 a count. */
export function failedPoints(translation: Translation, materials: Entry[], points: number): { failedPoints?: number } {
  const counts = [...new Set(materials)].flatMap((material) => {
    const [added] = erosionsOf(translation, material);
    const own = material.declares('numint') ? material.get('numint') : 0;
    const count = added?.get('numfip') ?? own;
    const failsItself = ['fail', 'fs', 'eppfr', 'epsthin', 'epsmaj', 'lc4'].some(
      (field) => material.declares(field) && material.peek(field) < 1e6 && material.peek(field),
    );
    if (added && points > 1 && (own || failsItself) && own !== count)
      added.replace("NUMFIP counts the points that fail by the material's own law too");
    if (!count) return [];
    return count > 0 ? count : count < -100 ? -count - 100 : Math.ceil((-count * points) / 100);
  });
  if (new Set(counts).size > 1) materials[0].replace("the least NUMFIP or NUMINT of a layup's materials holds for all");
  const least = Math.round(Math.min(...counts));
  return least < points ? { failedPoints: least } : {};
}

/** The digits of ERODE, from the right. */
const ERODED: Use[] = ['solid', 'shell', 'beam'];

/** The share of the first step at which *CONTROL_TIMESTEP erodes such elements; 0 if it does not. */
function erodingStep({ deck }: Translation, use: Use): number {
  const digits = deck.control('CONTROL_TIMESTEP')?.get('erode') ?? 0;
  return ERODED.includes(use) && Math.floor(digits / 10 ** ERODED.indexOf(use)) % 10
    ? (deck.control('CONTROL_TERMINATION')?.get('dtmin') ?? 0)
    : 0;
}

function plainMaterial(translation: Translation, entry: Entry, use: Use, part?: Entry): DraftMaterial {
  const { name } = entry;
  if (use === 'cohesive solid') return mixedMode(entry);
  const law = lawOf(name);
  if (law?.uses.includes(use)) return readLaw(law, { entry, translation, use, part });
  if (name === 'MAT_JOHNSON_COOK') return johnsonCookBeam({ entry, translation, use });
  if (Object.hasOwn(METALS, name)) return METALS[name](translation, entry, use);
  if (Object.hasOwn(PLIES, name) && use !== 'beam') return PLIES[name](entry, use === 'solid', translation);
  if (name === 'MAT_ELASTIC' || name === 'MAT_RIGID') return { type: 'elastic', ...isotropic(entry) };
  if (name === 'MAT_CABLE_DISCRETE_BEAM' && entry.get('e') > 0) {
    return { type: 'elastic', density: entry.get('ro'), youngsModulus: entry.get('e'), poissonsRatio: 0 };
  }
  if (name === 'MAT_NULL' && use !== 'solid') {
    entry.replace('it becomes an elastic material in which sound travels at 1 m/s');
    const density = entry.get('ro');
    return {
      type: 'elastic',
      density,
      youngsModulus: density / systemUnit(translation.units, 'speed') ** 2,
      poissonsRatio: 0,
    };
  }
  if (name === 'MAT_COHESIVE_MIXED_MODE') throw entry.unsupported('it needs solids with ELFORM = 19 to 22');
  throw entry.unsupported(name === 'MAT' ? '' : `it has no counterpart in a ${use}`);
}

const made = new WeakMap<Entry, Map<string, string>>();

/** Adds it to the scene, and returns its name. A solid's `part` names its equation of state. */
export function addMaterial(translation: Translation, entry: Entry, use: Use, part?: Entry): string {
  const material = plainMaterial(translation, entry, use, part);
  const added = erosionsOf(translation, entry);
  if (entry.name !== 'MAT_RIGID') {
    if (added.length > 1) throw added[1].unsupported('its material has one already');
    const erosion = {
      ...joinErosion(translation, material.erosion, added[0]),
      ...given({ timeStepFraction: erodingStep(translation, use) }),
    };
    for (const key of SHELL_CRITERIA.filter((key) => erosion[key] && use !== 'shell')) {
      (added[0] ?? entry).replace('EPSTHIN and LCFLD act only in shells');
      delete erosion[key];
    }
    if (Object.keys(erosion).length) material.erosion = erosion;
    else delete material.erosion;
  }

  const [names, text] = [made.get(entry) ?? made.set(entry, new Map()).get(entry)!, JSON.stringify(material)];
  if (!names.has(text)) {
    const name = translation.materialNames.take(
      'material',
      translation.deck.files.parameters.label(entry.key),
      entry.text('title'),
    );
    translation.put('materials', name, material, entry.place('mid'));
    if (added.length) translation.trace(['materials', name, 'erosion'], added[0].place('mid'));
    names.set(text, name);
  }
  return names.get(text)!;
}
