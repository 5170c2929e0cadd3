/** Materials with the options that the library's examples leave off. */
import { LIBRARY } from '../src/materials/library.ts';
import { BILINEAR_PLY, SOFTENING_PLY } from './bilinear-ply.ts';
import { CRACKING_PLIES } from './cracking-plies.ts';
import { SAMPLES } from './material-helpers.ts';

const varied = (type: string, keys: Record<string, unknown>) => ({
  name: `${type} with ${Object.entries(keys)
    .map(([key, value]) => (/^[a-z-]+$/.test(String(value)) ? `${key} ${value}` : key))
    .join(', ')}`,
  written: { ...SAMPLES.find((sample) => sample.type === type), ...keys },
});

const THROUGH = { modulus3: '9 GPa', poissonsRatio23: 0.4 };
const FASTER = [
  ['0 /s', 1],
  ['100 /s', 2],
];

const OPTIONS = [
  varied('plastic', { kinematicFraction: 1 }),
  varied('orthotropic', THROUGH),
  varied('chang-chang', THROUGH),
  varied('chang-chang', { nonlinearShear: 2e-8 }),
  varied('enhanced-composite', THROUGH),
  varied('enhanced-composite', { criterion: 'tsai-wu' }),
  varied('enhanced-composite', { afterFailure: 'residual', fallSteps: 50, residualFraction: 0.3 }),
  varied('enhanced-composite', { compressiveModulus1: '90 GPa', compressiveModulus2: '12 GPa' }),
  varied('cohesive', { mixing: 'power' }),
  varied('matzenmiller', { surface: 'faceted', referenceSize: 1 }),
  varied('matzenmiller', { surface: 'tape' }),
  varied('enhanced-composite', { criterion: 'wolfe', afterFailure: 'decay' }),
  varied('enhanced-composite', { criterion: 'fabric', afterFailure: 'linear', tensileStrain1: 0 }),
  varied('closed-cell-foam', { initialStrain: 0.1 }),
  varied('six-variable-damage', { cracksClose: true }),
  varied('dual-purpose-damage', { fractureEnergy1: 80, fractureEnergy2: 1 }),
  varied('four-cell', { fractureEnergy1: 100, fractureEnergy2: 1 }),
  varied('sift', { referenceSize: 1 }),
  varied('mori-tanaka', { referenceSize: 1 }),
  varied('vogler', {
    damage2: [
      [0, 0],
      [0.05, 0.6],
    ],
  }),
  varied('tabulated-ply', { failure: undefined }),
  { name: 'tabulated-ply with twelve curves', written: BILINEAR_PLY },
  { name: 'tabulated-ply that softens', written: { ...SOFTENING_PLY, referenceSize: 1 } },
  varied('vogler', {
    failure: {
      tensileStrength1: 60,
      compressiveStrength1: 60,
      tensileStrength2: 30,
      compressiveStrength2: 50,
      shearStrength: 25,
      shearStrength23: 20,
      fibreFractureEnergy: 5,
      matrixFractureEnergy: 1,
    },
  }),
  varied('rate-dependent-plastic', {
    modulusByRate: [
      ['0 /s', '100 GPa'],
      ['100 /s', '300 GPa'],
    ],
  }),
  varied('johnson-cook', { pressureCutoff: -500, spall: 'pressure' }),
  varied('johnson-cook', { pressureCutoff: -500, spall: 'principal-stress' }),
  varied('johnson-cook', { pressureCutoff: -500, spall: 'none' }),
  varied('hydrodynamic', { pressureHardening: 0.5 }),
  varied('crushable-foam', { poissonsRatio: 0.3 }),
  varied('low-density-foam', { tensionCutoff: 0.1, recoveryRate: 1 }),
  varied('honeycomb', { rateFactor: FASTER }),
  varied('concrete-damage', { rateFactor: FASTER }),
  varied('geological-cap', { capRetreats: false }),
  varied('fabric', { angle2: 60, damping: 0.1 }),
];

const isSample = (parameters: object) =>
  SAMPLES.some((sample) => JSON.stringify(sample) === JSON.stringify(parameters));

export const VARIANTS = [
  ...SAMPLES.map((written) => ({ name: written.type, written })),
  ...LIBRARY.filter(({ parameters }) => !isSample(parameters)).map(({ name, parameters }) => ({
    name,
    written: parameters,
  })),
  ...Object.entries(CRACKING_PLIES).map(([type, written]) => ({ name: `${type} that cracks`, written })),
  ...OPTIONS,
];
