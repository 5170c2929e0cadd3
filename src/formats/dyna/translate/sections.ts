/** The sections of shells and solids. */
import { range } from '../../../mesh/vector.ts';
import type { Elements } from '../bulk.ts';
import type { Entry } from '../entry.ts';
import { anglesAreFibres, isFabric } from '../laws/fabric.ts';
import { isRubber } from '../laws/polymers.ts';
import { shellAxes, solidAxes } from './axes.ts';
import { COHESIVE_FORMS, cohesiveSection } from './interfaces.ts';
import { compositePlies, MOST_POINTS, sectionPlies } from './layers.ts';
import { addMaterial, failedPoints } from './materials.ts';
import { given, type DraftSection, type PartCards, type Translation } from './translation.ts';

/** With each element's own axis, where they differ. */
export interface Sectioned {
  section: DraftSection;
  axes?: Float32Array;
}

const MOST_SHELL_HOURGLASS = 0.2;

/** A part's *HOURGLASS, or else the deck's controls. */
function hourglassOf({ deck }: Translation, part: Entry) {
  const own = part.get('hgid') ? deck.find('hourglass control', part, 'hgid') : undefined;
  const control = deck.control('CONTROL_HOURGLASS')?.accept();
  const form = own?.get('ihq') || control?.get('ihq') || 1;
  return { own, entry: own ?? control, form, coefficient: own?.get('qm') ?? control?.get('qh') ?? 0.1 };
}

function shellHourglass(translation: Translation, { part, section }: PartCards, isOnePoint: boolean) {
  const { entry = section, form, coefficient } = hourglassOf(translation, part);
  if (!isOnePoint) return {};
  if (form < 4 || form > 7) entry.replace("a shell's viscous hourglass control becomes the stiffness form");
  if (coefficient > MOST_SHELL_HOURGLASS)
    entry.replace(`a shell's hourglass coefficient becomes ${MOST_SHELL_HOURGLASS}`);
  return { hourglass: Math.min(coefficient, MOST_SHELL_HOURGLASS) };
}

function continuum(translation: Translation, { part, material }: PartCards, isOnePoint: boolean) {
  const { own, entry, form, coefficient } = hourglassOf(translation, part);
  const viscosity = own ?? translation.deck.control('CONTROL_BULK_VISCOSITY');
  const isViscous = form < 4 || form === 8;
  if (isOnePoint && form > 3 && form !== 6) {
    entry!.replace(`a solid's IHQ = ${form} becomes IHQ = ${isViscous ? 2 : 6} with the same coefficient`);
  }
  return {
    material: addMaterial(translation, material, 'solid', part),
    hourglassControl: isViscous ? ('viscous' as const) : ('stiffness' as const),
    hourglass: coefficient,
    ...(viscosity && { bulkViscosity: { quadratic: viscosity.get('q1'), linear: viscosity.get('q2') } }),
  };
}

const EIGHT_POINTS = 'the selectively reduced hexahedron';
const AVERAGED = '13, the tetrahedron with its change in volume averaged at the nodes';
const SOLID_FORMS: Record<number, { becomes?: string; points: number }> = {
  [-2]: { becomes: EIGHT_POINTS, points: 8 },
  [-1]: { becomes: EIGHT_POINTS, points: 8 },
  1: { points: 1 },
  2: { points: 8 },
  3: { becomes: EIGHT_POINTS, points: 8 },
  4: { becomes: AVERAGED, points: 1 },
  10: { becomes: AVERAGED, points: 1 },
  13: { points: 1 },
  15: { points: 2 },
  16: { points: 4 },
  17: { becomes: 'the plain 10-node tetrahedron', points: 4 },
};

export function solidSection(translation: Translation, cards: PartCards, solids: Elements): Sectioned {
  const { section, material } = cards;
  const form = section.get('elform');
  if (COHESIVE_FORMS.includes(form)) return { section: cohesiveSection(translation, cards, solids) };
  if (!Object.hasOwn(SOLID_FORMS, form)) throw section.unsupported(`ELFORM = ${form} has no counterpart`);
  const { becomes, points } = SOLID_FORMS[form];
  if (becomes) section.replace(`ELFORM = ${form} becomes ${becomes}`);
  else if (form === 2) section.note('used', `ELFORM = 2 is ${EIGHT_POINTS}`);
  const common = continuum(translation, cards, form === 1);
  const { axes, ...directions } = solidAxes(translation, material, solids);
  const formulation = points === 8 ? 'selectively-reduced' : 'one-point';
  return {
    section: {
      type: 'solid',
      ...common,
      ...failedPoints(translation, [material], points),
      formulation,
      ...directions,
    },
    axes,
  };
}

function wallThickness(section: Entry, shells: Elements): number {
  const corners = range(1, 4).map((i) => section.get(`t${i}`) || section.get('t1'));
  if (corners.every((one) => one === corners[0])) return corners[0] || (shells.thickness.find(Boolean) ?? 0);
  section.replace('its thickness is the mean of T1 to T4');
  return corners.reduce((sum, one) => sum + one) / 4;
}

/** ISTUPD, for the parts in PSTUPD's set, or if that is negative for the rest. */
function thins({ mesh }: Translation, control: Entry, part: Entry): boolean {
  const set = control.get('pstupd');
  const isNamed =
    !set || mesh.sets.list('part', control, 'pstupd', control.id('pstupd', 'set')).includes(part.key) === set > 0;
  return isNamed && [1, 3, 4].includes(control.get('istupd'));
}

const ONE_POINT = [1, 2, 3, 4, 8, 10, 11, 17, 25, 27];
const FOUR_POINTS = [6, 7, 16, -16, 26];

function planarSection(translation: Translation, cards: PartCards, form: number, shells: Elements): Sectioned {
  const { part, section } = cards;
  if (section === part) throw section.unsupported(`ELFORM = ${form} has no counterpart with layers`);
  if (form === 14) section.replace('ELFORM = 14 becomes 15, so its forces and masses are read as for a radian');
  if (form === 15) section.note('used', 'results are for the whole ring, not for a radian');
  if (section.peek('nip') === 4) section.replace('NIP = 4 becomes one point');
  const { axis, axes } = shellAxes(translation, [cards.material], shells);
  const common = { ...continuum(translation, cards, true), ...given({ axis }) };
  // LS-DYNA's plane strain has a unit depth, whatever the card says.
  section.accept('nip', 'shrf', 't1', 't2', 't3', 't4');
  return {
    section: form === 13 ? { type: 'plane-strain', ...common, thickness: 1 } : { type: 'axisymmetric', ...common },
    axes,
  };
}

export function shellSection(translation: Translation, cards: PartCards, shells: Elements): Sectioned {
  const { part, section, material } = cards;
  const control = translation.deck.control('CONTROL_SHELL')?.accept('theory', 'lamsht', 'istupd');
  const asked = section.get('elform') || control?.get('theory') || 2;
  const form = isFabric(material) ? 9 : asked;
  if (form !== asked) section.replace(`with *MAT_FABRIC, ELFORM = ${asked} becomes the membrane, 9`);
  if (form >= 13 && form <= 15) return planarSection(translation, cards, form, shells);
  const isNull = material.name === 'MAT_NULL';
  const type = form === 12 ? 'plane-stress' : form === 5 || form === 9 || isNull ? 'membrane' : 'shell';
  const formulation = FOUR_POINTS.includes(form) ? 'fully-integrated' : 'belytschko-tsay';
  if (type === 'shell' && ![...ONE_POINT, ...FOUR_POINTS].includes(form)) {
    throw section.unsupported(`ELFORM = ${form} has no counterpart`);
  }
  if (form === 5) section.replace('ELFORM = 5 becomes the fully integrated membrane, 9');
  if (type === 'shell' && ![2, 4, 16].includes(form)) {
    section.replace(`ELFORM = ${form} becomes ${formulation === 'fully-integrated' ? 16 : 2}`);
  }

  const thickness = section === part ? 0 : wallThickness(section, shells);
  const fibresFrom = anglesAreFibres(cards) ? part : undefined;
  const ownPlies = () => (fibresFrom ? undefined : sectionPlies(translation, cards, thickness));
  const plies = section === part ? compositePlies(translation, part) : ownPlies();
  if (section !== part) section.accept('nip', 'icomp');
  const isResultant = material.name === 'MAT_RESULTANT_PLASTICITY';
  if (isResultant) material.replace('in a shell it is integrated at 5 points through the wall');
  const wanted = plies?.length ?? (isResultant ? 5 : section.get('nip'));
  if (!plies && wanted > MOST_POINTS) section.replace(`NIP = ${wanted} becomes ${MOST_POINTS}`);
  const points = plies ? 1 : Math.min(wanted, MOST_POINTS);
  const name = (entry: Entry) => addMaterial(translation, entry, 'shell', fibresFrom);
  const materials = plies?.map((ply) => ply.material) ?? [material];
  const inPlane = type === 'membrane' || formulation === 'fully-integrated' ? 4 : 1;

  const mayThin = control !== undefined && thins(translation, control, part);
  const rubber = materials.find(isRubber);
  if (!mayThin) rubber?.replace('its shells thin, whatever ISTUPD says');

  const { axis, axes } = shellAxes(translation, materials, shells);
  const wall = {
    ...(plies
      ? { layup: plies.map((ply) => ({ ...ply, material: name(ply.material) })) }
      : { material: name(material), thickness }),
    ...given({ axis }),
    ...failedPoints(
      translation,
      materials,
      inPlane * (plies?.reduce((sum, { points = 1 }) => sum + points, 0) ?? (type === 'shell' ? points : 1)),
    ),
    thicknessChange: mayThin || rubber !== undefined,
  };
  const shearFactor = section.get('shrf');
  const hourglass = shellHourglass(translation, cards, type !== 'membrane' && formulation === 'belytschko-tsay');
  if (type === 'membrane') return { section: { type, ...wall }, axes };
  if (type === 'plane-stress') return { section: { type, ...wall, ...hourglass }, axes };
  const isLaminated = plies && [1, 3, 5].includes(control?.get('lamsht') ?? 0);
  return { section: { type, ...wall, points, formulation, ...hourglass, ...(!isLaminated && { shearFactor }) }, axes };
}

/** Only a rigid part's shape and mass matter. */
export function rigidSection(
  translation: Translation,
  { part, section, material }: PartCards,
  elements: Elements,
): DraftSection {
  const name = addMaterial(translation, material, 'solid');
  hourglassOf(translation, part);
  const form = section.get('elform');
  if (section.name === 'SECTION_SOLID') return { type: 'solid', material: name };
  section.accept('shrf', 'nip', 'qr_irid', 'icomp');
  if (form === 13) return { type: 'plane-strain', material: name, thickness: 1 };
  if (form === 14 || form === 15) return { type: 'axisymmetric', material: name };
  return { type: 'shell', material: name, thickness: wallThickness(section, elements), points: 2 };
}
