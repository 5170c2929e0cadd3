/** What each keyword becomes. The expected values are worked from the keyword manual's definitions. */
import { describe, expect, test } from 'vitest';
import { build, CUBE, near, notes, plate, read, refusal, RIGID_CUBE } from './deck-helpers.ts';

const STEEL = '1,7.85e-6,210,0.3';
const material = (cards: string) => Object.values(read(plate({ material: cards })).materials)[0];
const at = (flat, index) => [...flat.slice(3 * index, 3 * index + 3)];

describe('materials', () => {
  test("MAT3's BETA of 0 is kinematic, and VP of 0 takes the total rate", () => {
    expect(material(`*MAT_003|${STEEL},0.25,1,0.25|0.04,5,0.8`)).toMatchObject({
      ...{ yieldStress: 250, tangentModulus: 1000, kinematicFraction: 0.75, failureStrain: 0.8 },
      cowperSymonds: { rate: 0.04, exponent: 5, on: 'total', scales: 'flowStress' },
    });
  });

  test('MAT24 takes a curve, with its scales and offsets, over its points, and those over ETAN', () => {
    const card = (lcss) => `*MAT_024|${STEEL},0.2,1|0.04,5,${lcss},0,1|0,0.1|0.2,0.3`;
    expect(material(card(0))).toMatchObject({
      curve: [
        [0, 200],
        [0.1, 300],
      ],
      cowperSymonds: { on: 'plastic', scales: 'yieldStress' },
    });
    expect(material(`${card(7)}|*DEFINE_CURVE|7,0,0.01,0.001,0,50|0,150|10,250|10,250`).curve).toEqual(
      near([
        [0, 200],
        [0.1, 300],
      ]),
    );
  });

  test('a table takes the curves that follow it, and negative rates are logarithms', () => {
    const curves = '*DEFINE_CURVE|8|0,0.2|1,0.3|*DEFINE_CURVE|9|0,0.4|1,0.5';
    const { rateCurves, ...rest } = material(`*MAT_081|${STEEL},0,0,0.5|0,0,7,0,1.5|*DEFINE_TABLE|7|-2|0|${curves}`);
    expect(rateCurves.map(({ rate, curve }) => [rate, curve[0][1]])).toEqual(
      near([
        [Math.exp(-2), 200],
        [1, 400],
      ]),
    );
    expect(rest).toMatchObject({ logarithmicRates: true, rateOn: 'total', failureStrain: 0.5, ruptureStrain: 1.5 });
  });

  test("MAT18 yields where its power law meets Hooke's", () => {
    const { yieldStress, swift } = material(`*MAT_018|${STEEL},0.6,0.2`);
    expect([210e3 * swift.strainOffset, 600 * swift.strainOffset ** 0.2]).toEqual(near([yieldStress, yieldStress]));
  });

  test("MAT18's second card is SIGY, VP and EPSF, unless its values or a comment show the other order", () => {
    const law = (card) => material(`*MAT_018|${STEEL},0.6,0.2,0.04,5|${card}`);
    expect(
      ['0,1,0.3', '0,0.3,1', '0,1', '0,0,0.3', '$# sigy epsf vp|0,0,1']
        .map(law)
        .map((one) => [one.cowperSymonds.on, one.failureStrain]),
    ).toEqual([
      ['plastic', 0.3],
      ['plastic', 0.3],
      ['plastic', undefined],
      ['total', 0.3],
      ['plastic', undefined],
    ]);
  });

  test("MAT28's ETAN is a plastic modulus, and MAT81's EPPFR alone is reported", () => {
    expect(material(`*MAT_028|${STEEL},0.2,21`).tangentModulus).toEqual(near((210e3 * 21) / 231));
    expect(notes(read(plate({ material: `*MAT_081|${STEEL},0.2|0,0,0,0,0.4` }))).join()).toContain('EPPFR');
  });

  test('a slice keeps the axes of its elements', () => {
    const cards = '*MAT_002|1,1.5e-6,120,8,8,0.02,0.02,0.4|4,3,4,0||0,0,0,0,0,0,90';
    expect(at(build(plate({ material: cards, section: '*SECTION_SHELL|1,13|1' })).axes, 0)).toEqual(near([0, 1, 0]));
  });

  const ply = (option, vectors) =>
    `*MAT_054|1,1.5e-6,120,8,0,0.02|4,3,4,0,${option}|${vectors}|0.4,0,0.6,0.5,0,0.017,-0.012|1.4,2.2,0.2,0.07,0.15`;

  test('MAT54 takes the minor ratio, and DFAILC without its sign', () => {
    expect(material(ply(2, '0,0,0,1|0'))).toMatchObject({
      ...{ poissonsRatio12: near(0.3), compressiveStrain1: 0.012, failureStepFraction: 0.4, soft: 0.6 },
      ...{ compressiveStrength1: 1400, tensileStrength1: 2200, compressionAfterMatrix: 2, criterion: 'chang' },
    });
  });

  test('AOPT 0 follows the first side and AOPT 3 is V across the normal; MANGLE or BETA turns them', () => {
    const axis = (cards, elements?) => at(build(plate({ material: cards, ...(elements && { elements }) })).axes, 0);
    expect(axis(ply(0, '0,0,0,0,0,0,30|0'))).toEqual(near([Math.sqrt(0.75), 0.5, 0]));
    expect(axis(ply(3, '0|1,0,0'))).toEqual(near([0, -1, 0]));
    expect(axis(ply(0, '0,0,0,0,0,0,30|0'), '*ELEMENT_SHELL_BETA|1,1,1,2,5,4|0,0,0,0,90')).toEqual(near([0, 1, 0]));
  });

  test('added erosion ends an element at its first point, and a damage model is refused', () => {
    const scene = read(plate('*MAT_ADD_EROSION|1|0,0.9,0,0.3'));
    expect(scene.materials['material-1'].erosion).toMatchObject({ maxPrincipalStress: 900, maxPrincipalStrain: 0.3 });
    expect(scene.parts.plate.section.failedPoints).toBe(1);
    expect(refusal(plate('*MAT_ADD_EROSION|1||1')).message).toContain('IDAM = 1');
  });

  test('an unknown material matters only if a part uses it', () => {
    expect(notes(read(plate('*MAT_DRY_FABRIC|9,1e-6')), 'ignored')).toEqual([
      '*MAT_DRY_FABRIC: nothing that is run refers to it',
    ]);
    expect(refusal(plate('*MAT_NONLOCAL|9,1,8,2,3')).message).toContain('*MAT_NONLOCAL is not supported');
    const used = plate(`${CUBE}|*MAT_MODIFIED_HONEYCOMB_TITLE|core|2,1e-7`);
    expect(refusal(used).message).toContain('*MAT_MODIFIED_HONEYCOMB_TITLE is not supported');
    expect(Object.keys(read(used, { force: true }).parts)).toEqual(['plate']);
  });
});

describe('sections', () => {
  test("blank fields take LS-DYNA's defaults, and no contact card means no contact", () => {
    const scene = read(plate({ section: '*SECTION_SHELL|1|2', more: `${CUBE}|*MAT_ELASTIC|2,7.85e-6,210,0.3` }));
    expect(scene.parts.plate.section).toMatchObject({
      formulation: 'belytschko-tsay',
      points: 2,
      shearFactor: 1,
      thicknessChange: false,
    });
    expect(scene.parts.cube.section).toMatchObject({
      formulation: 'one-point',
      hourglassControl: 'viscous',
      hourglass: 0.1,
    });
    expect(scene.contact).toBe(false);
  });

  test("a rule's weights are plies, and an element's own thickness counts", () => {
    const section = '*SECTION_SHELL|1,16,0,2,0,-4,1|2|0,90|*INTEGRATION_SHELL|4,2|-0.25,0.75|0.75,0.25';
    expect(read(plate({ section })).parts.plate.section.layup).toMatchObject([
      { thickness: 1.5, angle: 0 },
      { thickness: 0.5, angle: Math.PI / 2 },
    ]);
    expect(build(plate({ elements: '*ELEMENT_SHELL_THICKNESS|1,1,1,2,5,4|1,1,1,1|2,1,2,3,6,5|0' })).mass).toEqual(
      near(0.785 * 3),
    );
  });

  test("Gauss's points in a rule are one ply, and a beam's rule is its tube", () => {
    const section = '*SECTION_SHELL|1,16,0,3,0,-4|2|*INTEGRATION_SHELL|4,3|-0.7886751,0.25|-0.2113249,0.25|0.5,0.5';
    expect(read(plate({ section })).parts.plate.section.layup).toMatchObject([
      { thickness: 1, points: 2 },
      { thickness: 1 },
    ]);
    // A square tube of 10 with a wall of 1 has an area of 36 and a second moment of 492.
    const s = Math.sqrt(492 / 36) / 5;
    const rule = `*INTEGRATION_BEAM|5,4,0.36|${[`${s},${s}`, `-${s},${s}`, `${s},-${s}`, `-${s},-${s}`].map((at) => `${at},0.25`).join('|')}`;
    expect(line(`*SECTION_BEAM|3,1,1,-5,2|10,10,10,10|${rule}`).scene.parts.line.section.crossSection.wall).toEqual(
      near(1),
    );
  });

  const line = (section, cards = '*MAT_ELASTIC|3,7.85e-6,210,0.3', element = '*ELEMENT_BEAM|1,3,1,3,4') =>
    build(plate(`${element}|*PART|line|3,3,3|${section}|${cards}`));

  test('beams, trusses and cables weigh what their sections give', () => {
    const areas = [
      ['1|2,2,3,3', 6],
      ['1,0,0,1|4,4,2,2', 3 * Math.PI],
      ['2|5,2,3,4,4', 5],
      ['3|7', 7],
    ] as const;
    for (const [cards, area] of areas)
      expect(line(`*SECTION_BEAM|3,${cards}`).parts[1].mass).toEqual(near(0.157 * area));
    const beam = line('*SECTION_BEAM|3,2|5,2,3,4,4');
    expect([beam.parts[1].section.secondMoments, at(beam.axes, 2)]).toEqual([
      [3, 2],
      [0, 1, 0],
    ]);
    expect(line('*SECTION_BEAM|3,6|0,0,0,2', '*MAT_071|3,7.85e-6,210').scene.parts.line.section).toMatchObject({
      type: 'cable',
      area: 2,
    });
    expect(
      line('*SECTION_BEAM|3,9|5', '*MAT_100|3,7.85e-6,210,0.3,0.4|0,8,6,6').scene.parts.line.section,
    ).toMatchObject({ type: 'weld', normalForce: 8000, shearForce: 6000 });
  });

  test('springs with their own scale factors become parts, and one with no second node is grounded', () => {
    const elements = '*ELEMENT_DISCRETE|1,3,1,3|2,3,4,0,1,2';
    const model = line('*SECTION_DISCRETE|3|0|*DEFINE_SD_ORIENTATION|1,0,0,0,1', '*MAT_S01|3,0.5', elements);
    expect(model.parts.slice(1).map(({ section }) => [section.stiffness, section.direction])).toEqual([
      [500, undefined],
      [1000, [0, 0, 1]],
    ]);
    expect([model.nodeCount, model.held[6]]).toEqual([7, 63]);
  });
});

describe('bodies', () => {
  test("a part's inertia, in local axes, takes the place of its mesh's, and so does its velocity", () => {
    const inertia = '*PART_INERTIA|cube|2,2,2|5,5,10,2,1|10,0,0,20,0,25|0,0,-3,0,0,0.1|0,1,0,-1,0,0';
    const model = build(
      plate(`${RIGID_CUBE.replace('*PART|cube|2,2,2', inertia)}|*INITIAL_VELOCITY_GENERATION|2,2,0,9`),
    );
    const [{ mass, inertia: tensor, velocity, spin }] = model.bodies;
    expect([mass, tensor.slice(0, 3), velocity, spin]).toEqual(
      near([2000, [20e3, 10e3, 25e3], [0, 0, -3], [0, 0, 0.1]]),
    );
  });

  test('a rigid material holds its part, which can be moved and given its mass', () => {
    const model = build(plate(`${RIGID_CUBE}|1,5,7|*PART_MOVE|2,0,0,30|*ELEMENT_MASS_PART|2,0,5`));
    expect(model.bodies[0]).toMatchObject({ held: 0b111110, mass: near(5000), centre: near([5, 5, 40]) });
  });

  test('nodes of no element carry masses, bodies and joints', () => {
    const more = [
      `${RIGID_CUBE}|*NODE|21,20,5,0|22,20,5,0|23,20,9,0|*CONSTRAINED_EXTRA_NODES_NODE|2,21|2,23`,
      '*SET_NODE|9|3,6,22|*CONSTRAINED_NODAL_RIGID_BODY|9|*ELEMENT_MASS|1,22,0.1|2,1,0.1',
      '*CONSTRAINED_JOINT_REVOLUTE|21,22,23',
    ].join('|');
    const model = build(plate(more));
    expect([model.mass, ...model.bodies.map(({ mass }) => mass)]).toEqual(near([210.99, 7.85, 100.785]));
    expect(model.joints).toMatchObject([{ bodies: [0, 1], at: [20, 5, 0], axis: [0, 1, 0] }]);
  });

  test('a rigid part with no elements is its extra nodes', () => {
    const part = '*PART_INERTIA|sled|2,1,2|20,5,0,4|9,0,0,9,0,9|-3|*MAT_RIGID|2,1,210,0.3|1,5,7';
    const [body] = build(plate(`${part}|*CONSTRAINED_EXTRA_NODES_NODE|2,3|2,6`)).bodies;
    expect(body).toMatchObject({ mass: near(4000.785), velocity: near([-3, 0, 0]), held: 0b111110, nodes: [2, 5] });
  });

  test('such a part can be thrown, and a mass that it cannot take is reported', () => {
    const part = '*PART_INERTIA|sled|2,1,2|20,5,0,4|9,0,0,9,0,9|0|*MAT_RIGID|2,1,210,0.3';
    const sled = (more) => plate(`${part}|*CONSTRAINED_EXTRA_NODES_NODE|2,3|2,6|${more}`);
    expect(build(sled('*INITIAL_VELOCITY_GENERATION|2,2,0,-3|,,,,,,,1')).bodies[0].velocity).toEqual(near([-3, 0, 0]));
    expect(notes(read(sled('*ELEMENT_MASS_PART|2,50'))).join()).toContain('ADDMASS = 50');
  });

  const WEIGHED = RIGID_CUBE.replace('*PART|cube|2,2,2', '*PART_INERTIA|cube|2,2,2|5,5,10,2|9,0,0,9,0,9|0');

  test('IRIGID takes a body whose centre is in the box', () => {
    const model = build(plate(`${WEIGHED}|*DEFINE_BOX|1,4,6,4,6,9,11|*INITIAL_VELOCITY|0,0,1,-1|0,0,-8`));
    expect(model.bodies[0].velocity).toEqual(near([0, 0, -8]));
  });

  test.each(['2,1|1,3', '1,3|2,1'])("a lead's TM stands for a chain of parts merged as %s", (merges) => {
    const changes = {
      elements: '*ELEMENT_SHELL|1,1,1,2,5,4|2,3,21,22,23,23|*NODE|21,30,0,0|22,40,0,0|23,30,9,0|*PART||3,1,1',
      material: `*MAT_RIGID|${STEEL}`,
      more: `${WEIGHED}|*CONSTRAINED_RIGID_BODIES|${merges}`,
    };
    expect(build(plate(changes)).bodies.map(({ mass }) => mass)).toEqual(near([2000]));
  });

  test('merged parts are one body, and spot welds have their strengths', () => {
    const merged = build(
      plate({ material: `*MAT_RIGID|${STEEL}`, more: `${RIGID_CUBE}|*CONSTRAINED_RIGID_BODIES|2,1` }),
    );
    expect(merged.bodies.map(({ mass }) => mass)).toEqual(near([10.99]));
    const welded = build(plate('*CONSTRAINED_SPOTWELD|1,3,8,6'));
    expect(welded.parts[1].section).toMatchObject({
      family: 'weld',
      normalForce: 8000,
      shearForce: 6000,
      exponents: [2, 2],
    });
  });
});
