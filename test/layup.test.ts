import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseLayup } from '../src/scene/layup.ts';
import { block, modelOf, plate, refusal, STEEL } from './helpers.ts';

test.each([
  ['[0/45/-45/90]2s', [0, 45, -45, 90, 0, 45, -45, 90, 90, -45, 45, 0, 90, -45, 45, 0]],
  ['[0]8', [0, 0, 0, 0, 0, 0, 0, 0]],
  ['[0_2/±45]s', [0, 0, 45, -45, -45, 45, 0, 0]],
  ['[0₂ / +/-30°]T', [0, 0, 30, -30]],
  ['[(0/90)2/∓22.5]', [0, 90, 0, 90, -22.5, 22.5]],
  ['0, 90', [0, 90]],
  ['[0 90]s', [0, 90, 90, 0]],
  ['[0°45°]', [0, 45]],
])('%s', (text, angles) => expect(parseLayup(text)).toEqual({ angles }));

test.each([
  ['[0/45', /ends too soon/],
  ['[0/x]', /"x]" is out of place/],
  ['[902/0]', /not a ply angle/],
  ['[0]0', /from 1 to 500 plies/],
  ['[[0]400]400', /from 1 to 500 plies/],
  ['['.repeat(5000), /nest too deeply/],
])('layup %# is refused', (text, cause) => expect(parseLayup(text).cause).toMatch(cause));

test('a written layup is read back, and any text gives angles or a cause', () => {
  const angles = fc.array(fc.integer({ min: -90, max: 90 }), { minLength: 1, maxLength: 10 });
  const noise = fc.string({ unit: fc.constantFrom(...'[]()/_s±-0459') });
  const property = fc.property(angles, fc.integer({ min: 1, max: 4 }), noise, (angles, count, noise) => {
    const half = Array(count).fill(angles).flat();
    expect(parseLayup(`[${angles.join('/')}]${count}s`).angles).toEqual([...half, ...half.toReversed()]);
    const read = parseLayup(noise);
    expect(read.angles?.every(Number.isFinite) ?? read.cause.length > 0).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

const PLY = {
  type: 'orthotropic',
  density: 1e-3,
  modulus1: 1e5,
  modulus2: 1e4,
  poissonsRatio12: 0.3,
  shearModulus12: 5e3,
};
const build = (section, shape = plate(10, 10, 10)) =>
  modelOf({
    materials: { steel: STEEL, ply: { ...PLY, modulus3: 1e4 } },
    parts: { wall: { shape, section: { type: 'shell', material: 'ply', ...section } } },
    endTime: 1,
  });

test('plies with no thickness share what is left of the wall', () => {
  const { mass } = build({ thickness: 3, layup: [{}, { material: 'steel', thickness: 1 }, { angle: 90 }] });
  expect(mass).toBeCloseTo(100 * (2e-3 + 7.85e-3), 6);
});

test('a subscript that has become a plain digit, or a decimal comma, gets a warning', () => {
  const warningsOf = (layup) => build({ layup, thickness: 1 }).warnings.filter((text) => text.includes('layup'));
  expect(warningsOf('[02/±45]s')).toEqual([expect.stringMatching(/one ply at 2 degrees.*Write 0_2/)]);
  expect(warningsOf('[0/±22,5]s')).toEqual([expect.stringMatching(/22,5 is read as two plies.*22\.5/)]);
  expect(['[0,90,50]', '[0_2/2]', '[045/105]', '[0₂/0.02]'].flatMap(warningsOf)).toEqual([]);
});

test.each([
  [{ layup: '[0/90]s' }, /section.thickness: it is missing/],
  [
    { layup: '[0/90]s', plyThickness: 0.2, thickness: 1 },
    /section.thickness: the plies' own thicknesses add up to 0.8 mm/,
  ],
  [{ layup: '[0/9o]', thickness: 1 }, /section.layup: this is not a layup/],
  [{ layup: [{ material: 'stel' }], thickness: 1 }, /section.layup.0.material: .*Did you mean "steel"/],
  [{ thickness: 1, axis: [0, 0, 1] }, /section.axis: it is normal to element 1/],
])('%j is refused', (section, message) => expect(refusal(() => build(section))).toMatch(message));

test('solid plies whose axis gives the fibres no direction are refused', () => {
  const stack = { layup: '[0/90]', thickness: 1, axis: [0, 0, 1], stack: { elements: 'solids' } };
  expect(refusal(() => build(stack))).toMatch(/section.axis: it is normal to element 1/);
  const solid = { type: 'solid', normal: 'element' };
  expect(refusal(() => build({ ...solid, axis: [0, 0, 1] }, block(1, 1, 1, 1)))).toMatch(
    /axis: it is along direction 3/,
  );
  expect(refusal(() => build(solid, block(1, 1, 1, 1, { elements: 'tetrahedra' })))).toMatch(
    /normal: .*no bottom and top/,
  );
});
