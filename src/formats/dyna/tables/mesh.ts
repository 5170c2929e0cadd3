/** Nodes, elements, parts, sections and sets. */
import { card, definition, forOption, keyword, numbered, optional, rows } from '../table.ts';
import type { Card, Given, IdKind, Keyword } from '../table.ts';

const many = { repeats: true };

export const NODE = keyword(
  'NODE',
  'TC and RC become `supports`.',
  ['nid:node/8 x,y,z:length/16 tc,rc:integer/8'],
  many,
);

export const SHELL = keyword(
  'ELEMENT_SHELL',
  'Three or four nodes. A shell has the mean of its four thicknesses.',
  [
    `eid:element/8 pid:part/8 ${numbered('n', 8)}:node/8`,
    card(`${numbered('thic', 4)}:length/16 beta/16`, { when: ({ has }) => has('THICKNESS') || has('BETA') }),
    forOption('OFFSET', 'offset:length/16'),
  ],
  { options: ['THICKNESS', 'BETA', 'OFFSET'], repeats: true },
);

export const SOLID = keyword(
  'ELEMENT_SOLID',
  'On one line or two: hexahedra, wedges, and tetrahedra of 4 or 10 nodes.',
  [
    `eid:element/8 pid:part/8 ${numbered('n', 8)}:node/8`,
    card(`${numbered('n', 10)}:node/8`, { when: ({ get }) => !get('n1') }),
    forOption('ORTHO', 'a1,a2,a3/16'),
    forOption('ORTHO', 'd1,d2,d3/16'),
  ],
  { options: ['ORTHO'], repeats: true },
);

export const ELEMENTS = [
  NODE,
  keyword('NODE_TRANSFORM', 'Moves a node set.', ['trsid:define nsid:set ~immed'], many),
  SHELL,
  SOLID,
  keyword(
    'ELEMENT_BEAM',
    'End releases are refused.',
    [
      'eid:element/8 pid:part/8 n1,n2:node/8 ~n3:node/8 !rt1,rr1,rt2,rr2/8 ~local/8=2',
      forOption('ORIENTATION', '~vx,vy,vz'),
    ],
    { options: ['ORIENTATION'], repeats: true },
  ),
  keyword(
    'ELEMENT_DISCRETE',
    'A `spring`.',
    ['eid:element/8 pid:part/8 n1,n2:node/8 vid:define/8 s/16=1 ~pf/8 !offset:length/16'],
    many,
  ),
  keyword('ELEMENT_MASS', 'A point mass.', ['~eid:element/8 nid:node/8 mass:mass/16 ~pid:part/8'], many),
  keyword(
    'ELEMENT_INERTIA',
    'A point mass with the mean of IXX, IYY and IZZ about every axis.',
    ['~eid:element/8 nid:node/8 ~csid:define/8', 'ixx,ixy,ixz,iyy,iyz,izz:inertia mass:mass'],
    many,
  ),
  keyword('ELEMENT_MASS_NODE_SET', 'The same, shared.', ['~eid:element/8 nsid:set/8 mass:mass/16 ~pid:part/8'], many),
  keyword(
    'ELEMENT_MASS_PART',
    '`masses`. FINMASS is for one rigid part.',
    ['pid:integer/8 addmass:mass/16 !finmass:mass/16 !lcid:curve/16 ~mwd/16'],
    { options: ['SET'], repeats: true },
  ),
];

/** For *PART_INERTIA and the nodal body alike. */
export const INERTIA: Card[] = [
  forOption('INERTIA', 'xc,yc,zc:length tm:mass ircs:integer nodeid:node'),
  forOption('INERTIA', 'ixx,ixy,ixz,iyy,iyz,izz:inertia'),
  forOption('INERTIA', 'vtx,vty,vtz:speed vrx,vry,vrz:angular_speed'),
  card('xl,yl,zl,xlip,ylip,zlip cid2:define', { when: ({ has, get }) => has('INERTIA') && get('ircs') === 1 }),
];

const PART_CONTACT = forOption('CONTACT', '~fs,fd dc,vc optt:length sft,ssf=1 ~cparm8');

const isForm =
  (...forms: number[]) =>
  ({ get }: Given) =>
    forms.includes(get('elform'));

export const PARTS = [
  keyword(
    'PART',
    'A part, named after its title.',
    [
      '~title:text/80',
      'pid:part secid:other mid:material ~eosid:material ~hgid:other grav adpopt ~tmid',
      ...INERTIA,
      PART_CONTACT,
      forOption('PRINT', '~prbf'),
    ],
    { options: ['INERTIA', 'CONTACT', 'PRINT'], repeats: true, passive: true },
  ),
  keyword(
    'PART_COMPOSITE',
    'A shell with a `layup`, with one point in each ply.',
    [
      '~title:text/80',
      'pid:part elform:integer shrf=1 nloc marea ~hgid:other adpopt ~thshel',
      PART_CONTACT,
      rows('mid1:material thick1:length b1 ~tmid1 mid2:material thick2:length b2 ~tmid2', ({ has }) => !has('LONG')),
      rows('mid1:material thick1:length b1 ~tmid1 ~plyid shrfac=1', ({ has }) => has('LONG')),
    ],
    { options: ['CONTACT', 'LONG'], passive: true },
  ),
  keyword('PART_MOVE', 'Moves its nodes.', ['pid:integer/8 xmov,ymov,zmov:length/16 cid:define/8 ifset/8'], many),
  definition(
    'SECTION_SHELL',
    'ELFORM 2 and 16; membranes 5 and 9; planar 12 to 15. Other thin shells are replaced by 2 or 16.',
    [
      'secid:other elform:integer shrf=1 nip:integer=2 ~propt=1 qr_irid icomp:integer ~setyp=1',
      `${numbered('t', 4)}:length nloc marea ~idof,edgset`,
      card(numbered('b', 8), { rows: ({ get }) => (get('icomp') === 1 ? Math.ceil(get('nip') / 8) : 0) }),
    ],
  ),
  definition(
    'SECTION_SOLID',
    'ELFORM 1, 2, 13, 15 and 16; cohesive 19 to 22. The forms -21, -19, -2, -1, 3, 4, 10 and 17 are replaced.',
    ['secid:other elform:integer=1 !aet - - - cohoff !gaskett'],
  ),
  definition('SECTION_BEAM', 'ELFORM 1 and 2, truss 3, cable 6 and weld 9. The forms 4, 5, 11 and 13 are replaced.', [
    'secid:other elform:integer=1 ~shrf=1 ~qr_irid=2 cst:integer ~scoor nsm ~naupd',
    card('ts1,ts2,tt1,tt2:length nsloc,ntloc', { when: (given) => !isForm(2, 3, 6, 9, 12, 13)(given) }),
    card('a:area iss,itt,j:second_moment sa:area ist', { when: isForm(2, 12, 13) }),
    card('a:area ~rampt !stress', { when: isForm(3) }),
    card('vol ~iner ~cid:define ca:area !offset ~rrcon,srcon,trcon', { when: isForm(6) }),
    card('~ts1,ts2,tt1,tt2:length ~print', { when: isForm(9) }),
  ]),
  definition('SECTION_DISCRETE', 'A torsional spring is refused.', [
    'secid:other !dro kd ~v0 !cl fd:length',
    optional('!cdl,tdl'),
  ]),
  keyword(
    'INTEGRATION_SHELL',
    'A `layup` with a ply for each point.',
    [
      'irid:other nip:integer esop:integer ~failopt',
      card('s wf pid:part', { rows: ({ get }) => (get('esop') ? 0 : get('nip')) }),
    ],
    { repeats: true, passive: true },
  ),
  keyword(
    'INTEGRATION_BEAM',
    'The rectangle or rectangular tube that its points stand for.',
    [
      'irid:other nip:integer ra icst:integer ~k=1',
      card('~d1,d2,d3,d4,sref,tref,d5,d6', { when: ({ get }) => get('icst') > 0 }),
      card('s t wf pid:part', { rows: ({ get }) => (get('icst') ? 0 : get('nip')) }),
    ],
    { repeats: true, passive: true },
  ),
  definition('HOURGLASS', "A part's hourglass control and bulk viscosity.", [
    'hgid:other ihq:integer qm=0.1 ~ibq ~q1=1.5 ~q2=0.06 ~qb_vdc,qw',
  ]),
];

const FORMS = ['GENERATE', 'COLUMN', 'GENERAL', 'ADD', 'INTERSECT'];
const ATTRIBUTES = `sid:set ~${numbered('da', 4)} ~solver:text ~its`;
const GENERAL = rows(`option:text ${numbered('e', 7)}`, ({ has }) => has('GENERAL'));
const COMBINED = rows(`${numbered('id', 8)}:set`, ({ has }) => has('ADD') || has('INTERSECT'));

const listSet = (name: string, kind: IdKind, first: string): Keyword =>
  definition(
    `SET_${name}`,
    'A set.',
    [
      first,
      rows(`${numbered('id', 8)}:${kind}`, ({ has }) => !FORMS.some(has)),
      rows(`${numbered('id', 8)}:${kind}`, ({ has }) => has('GENERATE') && !has('INCREMENT')),
      rows(`id1,id2:${kind} incr:integer=1`, ({ has }) => has('GENERATE') && has('INCREMENT')),
      rows(`id1:${kind} ~${numbered('a', 4)}`, ({ has }) => has('COLUMN')),
      GENERAL,
      COMBINED,
    ],
    ['LIST', ...FORMS, 'INCREMENT', 'COLLECT'],
  );

export const SETS = [
  listSet('NODE', 'node', ATTRIBUTES),
  listSet('PART', 'part', ATTRIBUTES),
  listSet('SHELL', 'element', ATTRIBUTES),
  listSet('SOLID', 'element', 'sid:set ~solver:text ~its'),
  listSet('BEAM', 'element', 'sid:set'),
  listSet('DISCRETE', 'element', 'sid:set'),
  definition(
    'SET_SEGMENT',
    'A set of faces.',
    [
      ATTRIBUTES,
      rows(`${numbered('n', 4)}:node ~${numbered('a', 4)}`, ({ has }) => !FORMS.some(has)),
      GENERAL,
      COMBINED,
    ],
    ['GENERAL', 'ADD', 'COLLECT'],
  ),
];

export const DEFINES = [
  definition('DEFINE_CURVE', 'Used as given, not resampled.', [
    'lcid:curve ~sidr:integer sfa,sfo=1 offa,offo ~dattyp,lcint',
    rows('a,o/20'),
  ]),
  definition('DEFINE_CURVE_SMOOTH', 'A velocity with smooth ramps.', [
    'lcid:curve ~sidr:integer dist tstart,tend,trise vmax',
  ]),
  definition(
    'DEFINE_TABLE',
    'Curves by strain rate, or by stress.',
    ['tbid:curve sfa=1 offa', rows('value/20 lcid:curve/20')],
    ['2D'],
  ),
  definition('DEFINE_TABLE_3D', "MAT213's tables by temperature.", [
    'tbid:curve sfa=1 offa',
    rows('value/20 lcid:curve/20'),
  ]),
  definition('DEFINE_BOX', 'Picks nodes.', ['boxid:define xmn,xmx,ymn,ymx,zmn,zmx:length']),
  definition('DEFINE_VECTOR', 'A direction.', ['vid:define xt,yt,zt,xh,yh,zh:length cid:define']),
  definition('DEFINE_VECTOR_NODES', 'A direction, as it is at the start.', ['vid:define nodet,nodeh:node']),
  definition('DEFINE_COORDINATE_SYSTEM', 'Axes.', [
    'cid:define xo,yo,zo,xl,yl,zl:length cidl:define',
    'xp,yp,zp:length type',
  ]),
  definition('DEFINE_COORDINATE_VECTOR', 'Axes.', ['cid:define xx,yx,zx,xv,yv,zv nid:node']),
  definition('DEFINE_COORDINATE_NODES DEFINE_COORDINATE_NODE', 'Axes, as they are at the start.', [
    'cid:define n1,n2,n3:node flag dir:text type',
  ]),
  definition('DEFINE_SD_ORIENTATION', "A spring's fixed direction.", [
    'vid:define iop:integer ~xt,yt,zt ~nid1,nid2:node',
  ]),
];
