/** Plain words for keys and choices. Any that is not listed here is spelt out from its name. */
import type { Problem } from '../../scene/problems.ts';

const WORDS = new Map(
  Object.entries({
    youngsModulus: "Young's modulus",
    poissonsRatio: "Poisson's ratio",
    poissonsRatio12: "Poisson's ratio",
    shearModulus12: 'Shear modulus',
    shearModulus13: 'Shear modulus 13',
    shearModulus23: 'Shear modulus 23',
    tensileStrain1: 'Tensile failure strain along',
    compressiveStrain1: 'Compressive failure strain along',
    strain2: 'Failure strain across',
    compressiveStrain2: 'Compressive failure strain across',
    shearStrain: 'Shear failure strain',
    effectiveStrain: 'Effective failure strain',
    swift: 'Swift hardening',
    curve: 'Curve points',
    cowperSymonds: 'Strain-rate effect',
    on: 'Strain rate',
    soft: 'Front softening',
    sea: 'SEA',
    test: 'Test result',
    'trigger.at': 'Heights',
    'walls.at': 'Rigid wall at',
    fix: 'Holds',
    axis: 'Fibre axis',
    thicknessChange: 'Wall may thin',
    formulation: 'Element',
    'section.points': 'Points in the wall',
    'layup.points': 'Points in the ply',
    'shape.type': 'Kind of shape',
    'materials.type': 'Model',
    'materials.crush': 'Crush tests',
    'parts.velocity': 'Initial velocity',
    'rig.mass': 'Striking mass',
    'walls.mass': 'Striking mass',
    crush: 'Crush curves',
    'belytschko-tsay': 'Belytschko-Tsay',
    'chang-chang': 'Chang-Chang',
    'tsai-wu': 'Tsai-Wu',
    'enhanced-composite': 'MAT54 composite',
    'multi-cell': 'Multi-cell',
    'section.type': 'Kind of section',
    'section.axis': 'Axis',
    'shape.axis': 'Axis',
    'joints.axis': 'Axis',
    'crossSection.wall': 'Wall thickness',
    'motions.curve': 'Factor in time',
    'loads.curve': 'Factor in time',
    'temperatures.curve': 'Factor in time',
    'parts.spin': 'Initial spin',
    'velocities.velocity': 'Velocity',
    velocities: 'Initial velocities',
    symmetry: 'Symmetry planes',
    relaxation: 'Preload',
    masses: 'Added masses',
    welds: 'Weld rows',
    pairs: 'Contact pairs',
    crossSection: 'Cross-section',
    each: 'On each node',
    'one-point': 'One-point',
    stack: 'Stack of plies',
    'stack.after': 'Interfaces above plies',
    'cracks.after': 'Above ply',
    'stack.solid': 'Solid elements',
    matzenmiller: 'Matzenmiller (MAT58)',
    'tabulated-ply': 'Tabulated ply (MAT213)',
    vogler: 'Vogler plasticity',
    'six-variable-damage': 'Six-variable damage',
    'four-cell': 'Four-cell ply',
    'dual-purpose-damage': 'Dual-purpose damage',
    sift: 'SIFT',
    'method-of-cells': 'Method of cells',
    'mori-tanaka': 'Mori-Tanaka',
    'johnson-cook': 'Johnson-Cook',
    'simplified-johnson-cook': 'Johnson-Cook, simplified',
    'zerilli-armstrong': 'Zerilli-Armstrong',
    null: 'Null (pressure only)',
    hill: 'Hill',
    'barlat-89': 'Barlat, three parameters',
    'barlat-91': 'Barlat, six parameters',
    'rate-power-law': 'Power law with rate',
    'rate-dependent-plastic': 'Rate-dependent plastic',
    'low-density-foam': 'Low-density foam',
    'closed-cell-foam': 'Closed-cell foam',
    'blatz-ko': 'Blatz-Ko rubber',
    'mooney-rivlin': 'Mooney-Rivlin rubber',
    poissonsRatio13: "Poisson's ratio 13",
    poissonsRatio23: "Poisson's ratio 23",
    toughness1: 'Toughness in opening',
    toughness2: 'Toughness in sliding',
    'benzeggagh-kenane': 'Benzeggagh-Kenane',
  }),
);

const AXES: Record<string, string> = { 1: 'along', 2: 'across', 3: 'through' };

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** `within` is the key of what holds it, for a key that means different things in different places. */
export function inWords(key: string, within = ''): string {
  const listed = WORDS.get(`${within}.${key}`) ?? WORDS.get(key);
  if (listed) return listed;
  // Unit systems, filter classes and axes are names already.
  if (/^(\w+-\w+-\w+|[A-Z].*|r?[xyz])$/.test(key)) return key;
  // A constant of a formula, such as c10, has no axis.
  if (/^[a-z]\d+$/.test(key)) return capitalised(key);
  const spaced = key.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`).replaceAll('-', ' ');
  return capitalised(spaced.replace(/(?<=[a-z])\d+$/, (axes) => ` ${AXES[axes] ?? axes}`));
}

/** What one item of a list is called. */
export const itemInWords = (key: string) =>
  key === 'layup'
    ? 'Ply'
    : inWords(key)
        .replace(/ies$/, 'y')
        .replace(/(?<=ss|sh)es$|s$/, '');

/** A label within a sentence. Names and initials keep their capitals. */
export const lowered = (label: string) =>
  /^(Swift|Young|Poisson|[A-Z]{2})/.test(label) ? label : label.charAt(0).toLowerCase() + label.slice(1);

export const sentenceOf = ({ cause, mend }: Problem) => `${capitalised(cause)}. ${mend}`;

export const counted = (count: number, thing: string) =>
  `${count.toLocaleString('en')} ${count === 1 ? thing : `${thing.replace(/y$/, 'ie').replace(/s[sh]$/, '$&e')}s`}`;
