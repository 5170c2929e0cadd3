/** The criteria of *MAT_ADD_EROSION in LS-DYNA's keyword manual, wrapped round any material's `updatePoint`. */
import { wgsl } from '../preprocessor.ts';
import { formingLimitWgsl } from './forming-limit.wgsl.ts';
import type { MaterialCode } from './point.wgsl.ts';
import { principalValuesWgsl, tensorWgsl } from './tensor.wgsl.ts';

/** Time is counted in whole ticks and a remainder, since one f32 would round each step of a long run the same way. */
const TICKS = 1024;

const IN_PLANE = 'vec3f(strain.normal.xy, 2.0 * strain.shear.x)';
const PRINCIPAL_STRESSES = 'principalValues(stress.normal, stress.shear)';
const PRINCIPAL_STRAINS = 'principalValues(strain.normal, strain.shear)';

/** Each test is given its limit. `keeps` is the history that it needs. */
const CRITERIA = {
  maxPressure: { test: (limit) => `-meanOf(stress) > ${limit}` },
  minPressure: { test: (limit) => `-meanOf(stress) < ${limit}` },
  maxPrincipalStress: { test: (limit) => `${PRINCIPAL_STRESSES}.x > ${limit}` },
  vonMisesStress: { test: (limit) => `sqrt(1.5) * deviatorSize(stress) > ${limit}` },
  maxPrincipalStrain: { keeps: 'strain', test: (limit) => `${PRINCIPAL_STRAINS}.x > ${limit}` },
  minPrincipalStrain: { keeps: 'strain', test: (limit) => `${PRINCIPAL_STRAINS}.z < ${limit}` },
  maxShearStrain: { keeps: 'strain', test: (limit) => `dot(${PRINCIPAL_STRAINS}.xz, vec2f(0.5, -0.5)) > ${limit}` },
  effectiveStrain: { keeps: 'strain', test: (limit) => `sqrt(2.0 / 3.0) * deviatorSize(strain) > ${limit}` },
  thinningStrain: { keeps: 'strain', test: (limit) => `-strain.normal.z > ${limit}` },
  majorStrain: {
    keeps: 'strain',
    test: (limit) => `select(sheetStrains(${IN_PLANE}).y, ${PRINCIPAL_STRAINS}.x, IN_SOLID || IN_FIBRE) > ${limit}`,
  },
  formingLimit: { keeps: 'strain', test: (limit) => `formingShare(${limit}, ${IN_PLANE}) > 1.0` },
  plasticStrain: { test: (limit) => `(*point).plasticStrain > ${limit}` },
  volumetricStrain: { keeps: 'volume', test: (limit) => `swelling / ${limit} > 1.0` },
  time: { keeps: 'time', test: () => `(*point).ticks >= ${TICKS}.0` },
} satisfies Record<string, { keeps?: History; test(limit: string): string }>;

type History = 'strain' | 'volume' | 'time';
type Criterion = keyof typeof CRITERIA;
export const POINT_CRITERIA = Object.keys(CRITERIA) as Criterion[];

const STRAINS = ['total11', 'total22', 'total33', 'total12', 'total13', 'total23'];

const wrapperWgsl = (tests: string[], keeps: Set<History>, showsDamage: boolean) => wgsl`
fn updatePoint(material: Material, point: ptr<function, Point>, increment: Increment) -> Response {
  if ((*point).eroded != 0.0) { return Response(0.0, 0.0, 0.0, true); }
  let response = updateSoundPoint(material, point, increment);
  let stress = stressOf(*point);
  var stretch = vec3f(increment.strain.xy, select(response.thicknessStrain, increment.through, IN_SOLID));
  if (IN_FIBRE) { stretch.y = stretch.z; }
#if ${keeps.has('strain')}
  let strain = Tensor(
    vec3f((*point).total11, (*point).total22, (*point).total33) + stretch,
    vec3f((*point).total12, (*point).total13, (*point).total23) + 0.5 * vec3f(increment.strain.z, increment.shear),
  );
  ${STRAINS.map((name, i) => `(*point).${name} = strain.${i < 3 ? 'normal' : 'shear'}[${i % 3}];`).join('\n  ')}
#endif
#if ${keeps.has('volume')}
  let swelling = (*point).totalSwelling + (stretch.x + stretch.y + stretch.z);
  (*point).totalSwelling = swelling;
#endif
#if ${keeps.has('time')}
  let elapsed = (*point).partTick + increment.solverStep * (${TICKS}.0 / material.timeLimit);
  (*point).ticks += floor(elapsed);
  (*point).partTick = fract(elapsed);
#endif
  if (${tests.map((test) => `f32(${test})`).join(' + ')} < material.criteriaNeeded) { return response; }

  (*point).eroded = 1.0;
  (*point).stress = vec3f();
  (*point).shear = vec2f();
  (*point).through = 0.0;
#if ${showsDamage}
  (*point).damage = 1.0;
#endif
  return Response(response.thicknessStrain, 0.0, response.dissipation, true);
}
`;

/** The material, with points that fail once they are past `criteriaNeeded` of the limits. */
export function erosionCode<Constants extends MaterialCode['constants'], Limit>(
  material: MaterialCode & { constants: Constants },
  limits: (readonly [Criterion, Limit])[],
  criteriaNeeded: number,
) {
  const used = limits.map(([name]) => ({ keeps: undefined, ...CRITERIA[name], limit: `material.${name}Limit` }));
  const keeps = new Set(used.flatMap(({ keeps }) => keeps ?? []));
  const histories = { strain: STRAINS, volume: ['totalSwelling'], time: ['ticks', 'partTick'] };
  const tests = used.map(({ test, limit }) => test(limit));
  const lacking = [tensorWgsl, principalValuesWgsl, formingLimitWgsl].filter((code) => !material.wgsl.includes(code));
  return {
    constants: {
      ...material.constants,
      ...Object.fromEntries(limits.map(([name, value]) => [`${name}Limit`, value])),
      criteriaNeeded,
    },
    state: [...material.state, 'eroded', ...[...keeps].flatMap((history) => histories[history])],
    wgsl:
      material.wgsl.replace('fn updatePoint(', 'fn updateSoundPoint(') +
      lacking.join('') +
      wrapperWgsl(tests, keeps, material.state.includes('damage')),
  };
}
