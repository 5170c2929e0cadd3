/** Materials. */
import { definition, numbered, optional, type Card } from '../table.ts';

/** `*MAT_024`, `*MAT_24` and `*MAT_S01` name materials too. */
export function material(name: string, numbers: (number | string)[], note: string, cards: (string | Card)[]) {
  const aliases = numbers.flatMap((number) => [`MAT_${String(number).padStart(3, '0')}`, `MAT_${number}`]);
  return definition([`MAT_${name}`, ...new Set(aliases)].join(' '), note, cards);
}

export const ISOTROPIC = 'mid:material ro:density e:stress pr';
const HARDENING = [optional(numbered('eps', 8)), optional(`${numbered('es', 8)}:stress`)];
const RATE = 'c:rate p lcss,lcsr:curve';
export const PLY = 'mid:material ro:density ea,eb,ec:stress prba,prca,prcb';
export const AXES = '~xp,yp,zp:length ~a1,a2,a3';
export const VECTORS = '~v1,v2,v3,d1,d2,d3';

export const MATERIALS = [
  material('ELASTIC', [1], '`elastic`.', [`${ISOTROPIC} da,db ~k`]),
  material('ORTHOTROPIC_ELASTIC', [2], '`orthotropic`. AOPT is 0, 2, 3 or a coordinate system.', [
    PLY,
    'gab,gbc,gca:stress aopt g,sigf',
    optional(`${AXES} macf=1 !ihis`),
    optional(`${VECTORS} beta ref`),
  ]),
  material('PLASTIC_KINEMATIC', [3], '`plastic`.', [
    `${ISOTROPIC} sigy,etan:stress beta`,
    optional('src:rate srp fs vp'),
  ]),
  material('ISOTROPIC_ELASTIC_PLASTIC', [12], '`plastic`.', ['mid:material ro:density g,sigy,etan,bulk:stress']),
  material('POWER_LAW_PLASTICITY', [18], "`plastic` with Swift's law.", [
    `${ISOTROPIC} k:stress n src:rate srp`,
    optional('sigy vp epsf'),
  ]),
  material('RIGID', [20], 'A rigid part, held as CMO says.', [
    `${ISOTROPIC} ~n,couple,m ~alias:text`,
    optional('cmo con1,con2 ~spcnid,xspc,yspc,zspc'),
    optional('~lco_or_a1,a2,a3,v1,v2,v3,bndlco'),
  ]),
  material('COMPOSITE_DAMAGE', [22], '`chang-chang`.', [
    PLY,
    'gab,gbc,gca:stress kfail aopt macf=1 atrack',
    AXES,
    `${VECTORS} beta`,
    'sc,xt,yt,yc:stress alph:inverse_stress_cubed sn,syz,szx',
  ]),
  material('PIECEWISE_LINEAR_PLASTICITY', [24], '`plastic`.', [
    `${ISOTROPIC} sigy,etan:stress fail=1e21 tdel:time`,
    `${RATE} vp - rfiltf`,
    ...HARDENING,
  ]),
  material('RESULTANT_PLASTICITY', [28], '`plastic`: hinges in a resultant beam, and layers in a shell.', [
    `${ISOTROPIC} sigy,etan:stress`,
  ]),
  material('ENHANCED_COMPOSITE_DAMAGE', [54, 55], '`enhanced-composite`.', [
    PLY,
    'gab,gbc,gca:stress ~kf aopt 2way ti',
    `${AXES} mangle`,
    `${VECTORS} dfailm,dfails`,
    'tfail alph:inverse_stress_cubed soft=1 fbrt ycfac=2 dfailt,dfailc,efs',
    'xc,xt,yc,yt,sc:stress crit beta',
    optional('pfl=100 epsf,epsr ~tsmd soft2=1'),
    optional('slimt1,slimc1,slimt2,slimc2,slims=1 ncyred softg=1'),
    optional('lcxc,lcxt,lcyc,lcyt,lcsc:curve ~dt'),
  ]),
  material('LAMINATED_COMPOSITE_FABRIC', [58], '`matzenmiller`, in shells. Curves by rate give their first value.', [
    'mid:material ro:density ea,eb,ec:stress prba tau1:stress gamma1',
    'gab,gbc,gca:stress slimt1,slimc1,slimt2,slimc2,slims',
    'aopt tsize:time erods soft=1 fs epsf,epsr tsmd=0.9',
    `${AXES} prca,prcb`,
    `${VECTORS} beta !lcdfail:curve`,
    'e11c,e11t,e22c,e22t,gms',
    'xc,xt,yc,yt,sc:stress',
    optional('lcxc,lcxt,lcyc,lcyt,lcsc,lctau,lcgam:curve ~dt'),
    optional('lce11c,lce11t,lce22c,lce22t,lcgms,lcefs:curve'),
  ]),
  material('CABLE_DISCRETE_BEAM', [71], 'An elastic `cable`.', [
    'mid:material ro:density e:stress !lcid:curve !f0 ~tmaxf0,tramp ~iread',
    optional('~output tstart fracl0 mxeps,mxfrc=1e20'),
  ]),
  material('PLASTICITY_WITH_DAMAGE', [81], '`plastic` with a `ruptureStrain`.', [
    `${ISOTROPIC} sigy,etan:stress eppf=1e12 tdel:time`,
    `${RATE} eppfr=1e14 vp !lcdm:curve numint`,
    ...HARDENING,
  ]),
  material('SPOTWELD', [100], 'A `weld` for beams, and `plastic` for solids.', [
    `${ISOTROPIC} sigy,eh:stress ~dt:time tfail:time=1e20`,
    optional('efail nrr,nrs,nrt:force mrr,mss,mtt:moment ~nf'),
  ]),
  material(
    'MODIFIED_PIECEWISE_LINEAR_PLASTICITY',
    [123],
    '`plastic`, with `erosion` by thinning and by major strain.',
    [`${ISOTROPIC} sigy,etan:stress fail=1e21 tdel:time`, `${RATE} vp epsthin,epsmaj numint`, ...HARDENING],
  ),
  material('COHESIVE_MIXED_MODE', [138], '`cohesive`. Values by element size are refused.', [
    'mid:material ro:density roflg,intfail:integer en,et:stress_per_length gic,giic:toughness',
    'xmu=1 t,s:stress und,utd:length gamma=1 ~cts',
  ]),
  material(
    'COMPOSITE_TABULATED_PLASTICITY_DAMAGE',
    [213],
    '`tabulated-ply`, with no viscoelasticity. FTYPE is 0, 2 or 3.',
    [
      PLY,
      'gab,gbc,gca:stress ~ptol aopt macf=1 filt vevp:integer',
      AXES,
      `${VECTORS} beta tcsym:integer`,
      'h11,h22,h33,h12,h23,h13 h44,h55=3',
      `h66=3 ${numbered('lt', 7)}:curve`,
      'lt8,lt9,lt10,lt11,lt12,ysc:curve dflag:integer dc:curve',
      optional(`ftype:integer ~fv0,${numbered('fv', 6)}`),
      optional('~fv7,fv8,fv9,fv10,fv11,fv12,fv13,fv14'),
      optional('~beta11,beta22,beta33,beta44,beta55,beta66,beta12,beta23'),
      optional('~beta13 cp:specific_energy tqc temp ~pmacc,slm'),
    ],
  ),
  material('SPRING_ELASTIC', ['S01'], 'A `spring`.', ['mid:material k:stiffness']),
  material('DAMPER_VISCOUS', ['S02'], 'A `spring`.', ['mid:material dc:damping_coefficient']),
  material('SPRING_ELASTOPLASTIC', ['S03'], 'A `spring`.', ['mid:material k,kt:stiffness fy:force']),
  material('SPRING_NONLINEAR_ELASTIC', ['S04'], 'A `spring`.', ['mid:material lcd,lcr:curve']),
  material('DAMPER_NONLINEAR_VISCOUS', ['S05'], 'A `spring`.', ['mid:material lcdr:curve']),
  material('SPRING_INELASTIC', ['S08'], 'A `spring`.', ['mid:material lcfd:curve ku:stiffness ctf=1']),
  definition('MAT_ADD_EROSION', "The material's `erosion`. Damage models are refused.", [
    'mid:material excl !mxpres:stress !mneps,effeps,voleps numfip,ncs=1',
    optional('!mnpres,sigp1,sigvm:stress !mxeps,epssh !sigth,impulse !failtm:time'),
    optional('!idam - - - - - - !lcregd:curve'),
    optional('!lcfld:curve ~nsff=10 !epsthin,engcrt,radcrt !lceps12,lceps13,lcepsmx:curve'),
    optional('~dteflt ~volfrac !mxtmp !dtmin:time'),
  ]),
];
