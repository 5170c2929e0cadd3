import { z } from 'zod';
import { complain, notNegative, positive, quantity } from '../../scene/quantity.ts';
import { bammannWgsl } from '../../shaders/materials/high-rate/bammann.wgsl.ts';
import { isotropicModel, isotropicParameters } from '../isotropic.ts';
import { defineMaterial } from '../material.ts';

/** In the order of MAT51's constants, two for each: its dimension, the sign in its exponent, and its meaning. */
export const BAMMANN_TERMS = {
  viscousStress: ['stress', -1, 'V: the rate adds V asinh(rate / f) to the flow stress'],
  yieldStress: ['stress', 1, 'Y: the initial yield stress'],
  transitionRate: ['rate', -1, 'f: the rate at which the rate starts to matter'],
  kinematicRecovery: ['inverse stress', -1, "rd: plastic strain takes this times the back stress's square from it"],
  kinematicHardening: ['stress', 1, 'h: the slope of the back stress on plastic strain'],
  kinematicStaticRecovery: ['inverse viscosity', -1, 'rs: as rd, but by time'],
  isotropicRecovery: ['inverse stress', -1, 'Rd: as rd, for the gain in the radius'],
  isotropicHardening: ['stress', 1, 'H: the slope of that gain on plastic strain'],
  isotropicStaticRecovery: ['inverse viscosity', -1, 'Rs: as Rd, but by time'],
} satisfies Record<string, [Parameters<typeof quantity>[0], number, string]>;
type Term = keyof typeof BAMMANN_TERMS;
const TERMS = Object.keys(BAMMANN_TERMS) as Term[];

function termSchema(name: Term, index: number) {
  const [dimension, sign, meaning] = BAMMANN_TERMS[name];
  return z
    .strictObject({
      scale: notNegative(dimension).describe(`C${2 * index + 1}.`),
      activation: quantity('temperature change')
        .prefault(0)
        .describe(`C${2 * index + 2}.`),
    })
    .optional()
    .describe(`${meaning}. It is scale x exp(${sign < 0 ? '-' : ''}activation / T).`);
}

const terms = Object.fromEntries(TERMS.map((name, i) => [name, termSchema(name, i)]));

export const bammann = defineMaterial({
  schema: z
    .strictObject({
      type: z.literal('bammann'),
      ...isotropicParameters,
      temperature: positive('temperature').describe('Where it starts (T).'),
      heating: notNegative('inverse stress')
        .prefault(0)
        .describe('The rise in kelvin for each unit of plastic work in a volume (HC).'),
      ...(terms as Record<Term, ReturnType<typeof termSchema>>),
    })
    .superRefine(({ yieldStress, viscousStress, transitionRate }, context) => {
      if (!yieldStress?.scale && !viscousStress?.scale) {
        complain(context, 'neither it nor viscousStress gives any strength', 'Give it a scale above 0.', [
          'yieldStress',
        ]);
      }
      if (viscousStress?.scale && !transitionRate?.scale) {
        complain(context, 'viscousStress needs it', 'Give it a scale above 0.', ['transitionRate']);
      }
    })
    .describe("Bammann's viscoplastic metal, which hardens and recovers (MAT51). For shells and solids."),
  model(parameters) {
    const elasticity = isotropicModel(parameters);
    const { temperature, heating } = parameters;
    const pairs = TERMS.flatMap((name) => [
      [name, parameters[name]?.scale ?? 0],
      [`${name}Temperature`, BAMMANN_TERMS[name][1] * (parameters[name]?.activation ?? 0)],
    ]);
    return {
      ...elasticity,
      only: ['plane', 'solid'],
      constants: { ...elasticity.constants, temperature, heating, ...Object.fromEntries(pairs) },
      state: ['plasticStrain', 'temperatureRise', 'radiusGain', 'back11', 'back22', 'back12', 'back13', 'back23'],
      wgsl: bammannWgsl,
      readsRate: true,
    };
  },
  examples: [
    {
      name: 'aluminium-bammann',
      title: 'Aluminium like 6061-T6, Bammann',
      source:
        'Stand-ins, after the constants for 6061-T6 of Bammann and others (1993); not checked against that paper.',
      parameters: {
        ...{ type: 'bammann', density: '2700 kg/m3', youngsModulus: '69 GPa', poissonsRatio: 0.33 },
        ...{ temperature: '295 K', heating: '0.372 /MPa', yieldStress: { scale: '160 MPa', activation: '162 K' } },
        kinematicHardening: { scale: '1030 MPa' },
        kinematicRecovery: { scale: '1.91 /MPa', activation: '694 K' },
        isotropicHardening: { scale: '83.4 MPa' },
        isotropicRecovery: { scale: '0.0442 /MPa', activation: '856 K' },
      },
    },
  ],
});
