/** Every keyword that is known, and how a name in a deck finds its table. */
import { card, definition, rows, type Keyword } from '../table.ts';
import { CONTROL, DATABASE, STRUCTURE } from './control.ts';
import * as loading from './loading.ts';
import { MATERIALS } from './materials.ts';
import { HIGH_RATE_CARDS } from './high-rate.ts';
import { SHEET_CARDS } from './sheet.ts';
import { CELLULAR_CARDS } from './cellular.ts';
import { POLYMERS_CARDS } from './polymers.ts';
import { SOILS_CARDS } from './soils.ts';
import { FABRICS_CARDS } from './fabric.ts';
import { THERMAL_CARDS } from './thermal.ts';
import { DEFINES, ELEMENTS, PARTS, SETS } from './mesh.ts';

/** By the manual's headings. */
export const KEYWORDS: Record<string, Keyword[]> = {
  'Files and parameters': STRUCTURE,
  'Nodes and elements': ELEMENTS,
  'Parts and sections': PARTS,
  Materials: MATERIALS,
  'Metals at high rates, and fluids': HIGH_RATE_CARDS,
  'Rolled sheet': SHEET_CARDS,
  'Foams and honeycomb': CELLULAR_CARDS,
  'Rubbers and polymers': POLYMERS_CARDS,
  'Soil and concrete': SOILS_CARDS,
  Fabric: FABRICS_CARDS,
  'Materials in a temperature field': THERMAL_CARDS,
  'Sets, curves and axes': [...SETS, ...DEFINES],
  'Supports, motion and loads': [...loading.BOUNDARY, ...loading.LOADS],
  'Walls and constraints': [...loading.WALLS, ...loading.CONSTRAINTS],
  Contacts: [
    ...loading.SELF_CONTACTS,
    ...loading.PAIR_CONTACTS,
    ...loading.TIED_CONTACTS,
    ...loading.TIEBREAKS,
    loading.TRANSDUCER,
  ],
  'Controls and damping': CONTROL,
  Output: DATABASE,
};

/** Keywords that start with one of these, and have no table, have no effect on the physics. */
export const INERT: Record<string, string> = {
  'it asks for output that is not written': 'DATABASE INTERFACE_SPRINGBACK INTERFACE_COMPONENT ELEMENT_PLOTEL',
  "it steers LS-DYNA's own running and printing":
    'CONTROL_OUTPUT CONTROL_ENERGY CONTROL_PARALLEL CONTROL_MPP CONTROL_CPU CONTROL_STRUCTURED CONTROL_CHECK CONTROL_UNITS',
  "it tunes LS-DYNA's own algorithms": 'CONTROL_ACCURACY CONTROL_RIGID',
  'it is for a solver that is refused where the deck turns it on':
    'CONTROL_IMPLICIT CONTROL_THERMAL MAT_THERMAL CONTROL_SPH CONTROL_ALE CONTROL_DISCRETE_ELEMENT',
  'it acts only through keywords that are refused': 'SENSOR_DEFINE SENSOR_SWITCH',
  'it is a comment': 'COMMENT',
};

const INERT_STEMS = Object.entries(INERT).map(
  ([why, stems]) => [why, new RegExp(`^(${stems.replaceAll(' ', '|')})(_|$)`)] as const,
);

/** A thermal material may go by its number, as MAT_T01. */
export const whyInert = (name: string) =>
  INERT_STEMS.find(([, stems]) => stems.test(name.replace(/^MAT_T\d\d/, 'MAT_THERMAL')))?.[0];

const BY_NAME = new Map(
  Object.values(KEYWORDS)
    .flat()
    .flatMap((table) => [table.name, ...(table.aliases ?? [])].map((name) => [name, table] as const)),
);

/** The table for a name in capitals with no star, such as `PART_INERTIA_CONTACT`, and the options in that name. */
export function findKeyword(name: string): { table: Keyword; options: string[] } | undefined {
  const words = name.split('_');
  for (let count = Math.min(words.length, 12); count > 0; count--) {
    const [table, options] = [BY_NAME.get(words.slice(0, count).join('_')), words.slice(count)];
    if (table && options.every((option) => table.options?.includes(option))) return { table, options };
  }
  return undefined;
}

const foreign = (name: string, id: string): Keyword => ({
  ...definition(name, '', [card(id), rows('~rest:text/80')]),
  repeats: false,
});
const FOREIGN = [foreign('MAT', 'mid:material'), foreign('EOS', 'eosid:material'), foreign('SECTION', 'secid:other')];

/**
 * Of an unknown material, section or equation of state only the id is read, so that it does no harm if no part uses it.
 * What adds to another material is none of those.
 */
export function findForeign(name: string): ReturnType<typeof findKeyword> {
  const table = /^MAT_(ADD_|NONLOCAL)/.test(name)
    ? undefined
    : FOREIGN.find((table) => name.startsWith(`${table.name}_`));
  return table && { table, options: name.endsWith('_TITLE') ? ['TITLE'] : [] };
}
