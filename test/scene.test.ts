import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildModel, describeProblem, InputError, readScene } from '../src/index.ts';
import { refusal, shipped } from './helpers.ts';

const TEXT = `{
  // A comment.
  "units": "mm-ms-g",
  "materials": {
    "steel": { "type": "plastic", "density": "7850 kg/m3", "youngsModulus": "210 GPa",
               "poissonsRatio": 0.3, "yieldStress": 250 }
  },
  "parts": {
    "tube": {
      "shape": { "type": "extrusion", "profile": { "type": "circle", "diameter": 50 }, "length": 40, "elementSize": 10,
                 "trigger": { "type": "buckle", "amplitude": 0.5, "length": 30 } },
      "section": { "type": "shell", "material": "steel", "thickness": 1.5 },
    }
  },
  "supports": [{ "nodes": "tube.base", "fix": "all" }],
  "walls": { "platen": { "at": "tube.top", "speed": 10 } },
  "title": "Träger",
  "endTime": 1
}`;
const load = (text, options = {}) => buildModel(readScene(text, { file: 'a.json', ...options }));

test.each(readdirSync('scenes', { recursive: true }).filter((name) => name.endsWith('.json')))(
  '%s loads without a warning',
  (name) => {
    expect(buildModel(shipped(name.replace('.json', ''))).warnings).toEqual([]);
  },
);

test.each([
  [
    '"thickness"',
    '"thicknes"',
    'a.json:12: parts.tube.section.thicknes: this key is not known. Did you mean "thickness"?',
  ],
  [
    '"amplitude"',
    '"amplitud"',
    'a.json:11: parts.tube.shape.trigger.amplitud: this key is not known. Did you mean "amplitude"?',
  ],
  [
    '"youngsModulus"',
    '"modulus"',
    'a.json:5: materials.steel.modulus: this key is not known. Did you mean "youngsModulus"?',
  ],
  [
    '"circle"',
    '"cirle"',
    'a.json:10: parts.tube.shape.profile.type: "cirle" is not a known type. Did you mean "circle"?',
  ],
  [
    '"buckle"',
    '"bukle"',
    'a.json:11: parts.tube.shape.trigger.type: "bukle" is not a known type. Did you mean "buckle"?',
  ],
  ['1.5 }', '-1.5 }', 'a.json:12: parts.tube.section.thickness: -1.5 is not above 0. Make it positive.'],
  [', "thickness": 1.5', '', 'a.json:12: parts.tube.section.thickness: it is missing. Add it.'],
  ['0.3', '0.5', 'a.json:6: materials.steel.poissonsRatio: 0.5 is too large. Use less than 0.5.'],
  [
    '"material": "steel"',
    '"material": "stel"',
    'a.json:12: parts.tube.section.material: there is no material "stel". Did you mean "steel"?',
  ],
  [
    'tube.base',
    'tube.bse',
    'a.json:15: supports.0.nodes: there is no part or node set "tube.bse". Did you mean "tube.base"?',
  ],
  ['"endTime": 1', '"endTime": 1, "format": "1"', 'a.json:18: format: "1" is the wrong kind of value. Write 1.'],
  ['"all"', '"al"', 'a.json:15: supports.0.fix: "al" is not allowed. Did you mean "all"?'],
  [
    '"endTime": 1',
    '"endTime": true',
    'a.json:18: endTime: true is the wrong kind of value. Write a number or text in quotes.',
  ],
  ['"endTime": 1', '"endTime": 1, "endTime": 2', 'a.json:18: "endTime" is given twice. Remove or rename one.'],
  [
    '"endTime": 1',
    '"endTime": 1, "format": 2',
    'a.json:18: format: format 2 is from a newer release; this one reads up to 1. Update Crumple.',
  ],
])('%s written as %s', (good, bad, message) => expect(refusal(() => load(TEXT.replace(good, bad)))).toBe(message));

test.each([
  ['"210 GPa"', '"210 kg"', /:5: materials.steel.youngsModulus: "kg" is a unit of mass, not of stress/],
  ['"mm-ms-g",', '"mm-ms-g"', /:4: this is not valid JSON.*comma/],
  ['"elementSize": 10', '"elementSize": 0.001', /elementSize: it gives \d+ elements.*Use at least/],
  ['"elementSize": 10', '"elementSize": 40', /trigger: the buckle is no longer than an element/],
  ['"tube.top"', '[0, 0, 20], "direction": [0, 0, -1]', /walls.platen.at: part "tube" starts up to 20 mm behind/],
  ['250', '250, "tangentModulus": 1, "curve": [[0, 250], [1, 300]]', /tangentModulus and curve each set the hardening/],
  ['"yieldStress": 250', '"curve": [[0, 250], [0.2, 300], [0.1, 310]]', /curve.2: its first value does not rise/],
  [
    '"endTime": 1',
    '"endTime": 1, "motions": [{ "nodes": "tube", "velocity": [0, 0, 1] }]',
    /motions.0: it drives z of a node/,
  ],
])('%s written as %s', (good, bad, message) => expect(refusal(() => load(TEXT.replace(good, bad)))).toMatch(message));

test('all the faults are listed at once', () => {
  expect(refusal(() => load(TEXT.replace('1.5 }', '0 }').replace('"speed"', '"sped"'))).split('\n')).toHaveLength(2);
});

test.each([
  ['"7850 kg/m3"', '"7.85 kg/m3"', /:5: materials.steel.density: .*lighter than foam/],
  ['"7850 kg/m3"', '7.85', /:5: materials.steel.density: .*heavier than any metal/],
  ['"7850 kg/m3"', '"19.3 kg/m3"', /:5: materials.steel.density: .*unlike any real solid/],
  ['"210 GPa"', '210', /yieldStress: it is 1.2 of Young's modulus/],
  ['"units": "mm-ms-g",', '', /units are not stated/],
  ['"speed": 10', '"speed": 0', /nothing moves/],
  ['"endTime": 1', '"endTime": 1, "longestStep": "1e-8 ms"', /takes \d+ steps.*set by longestStep/],
  ['"endTime": 1', '"endTime": 5', /would travel 50 mm, and the base is 40 mm away/],
])('%s written as %s draws a warning', (good, doubtful, warning) => {
  expect(load(TEXT.replace(good, doubtful)).warnings).toEqual([expect.stringMatching(warning)]);
});

test('--units applies only where the scene states none', () => {
  expect(readScene(TEXT.replace('"units": "mm-ms-g",', ''), { units: 'm-s-kg' }).endTime).toBe(1000);
  expect(load(TEXT, { units: 'm-s-kg' }).warnings[0]).toMatch(/--units m-s-kg is not used/);
});

test('overrides take JSON or plain text, and make missing groups', () => {
  const set = ['parts.tube.section.thickness=0.1 in', 'contact.friction=0.3', 'supports.0.fix=["z"]'];
  const scene = readScene(TEXT, { set });
  expect(scene.parts.tube.section.thickness).toBeCloseTo(2.54, 10);
  expect([scene.contact.friction, scene.supports[0].fix]).toEqual([0.3, ['z']]);
  expect(readScene(JSON.stringify(scene.document)).parts).toEqual(scene.parts);
});

test('an override reaches a name that has dots', () => {
  const text = TEXT.replace('"tube":', '"tube 1.5 mm":');
  const { parts } = readScene(text, { set: ['parts.tube 1.5 mm.section.thickness=2'] });
  expect(parts['tube 1.5 mm'].section.thickness).toBe(2);
});

test.each([
  ['gravity=[0,0,-9.81]', /gravity: it is 1000 times the earth's/],
  ['gravity=[0,0,-9810]', /gravity: it is 1000000 times the earth's/],
  ['walls.w={"at":"tube.top","curve":[[0,0],[1,10]]}', /walls.w.curve: it has no effect without "speed"/],
  ['walls.w={"at":"tube.top","damping":0.5}', /walls.w.damping: it has no effect without "penetration"/],
  ['parts.tube.rigid={"products":[1,0,0]}', /rigid.products: it has no effect without "inertia"/],
])('%s draws a warning', (override, warning) =>
  expect(readScene(TEXT, { set: [override] }).warnings.map(describeProblem)).toEqual([expect.stringMatching(warning)]),
);

test.each([
  ['__proto__.x=1', /cannot be a key/],
  ['parts.tub.section.thickness=1', /parts has no "tub". Did you mean "tube"/],
  ['parts.tube.section.thicknes=1', /^--set: parts.tube.section.thicknes: .*"thickness"/],
  ['supports.5.fix=x', /list with no item "5"/],
  ['endTime.x=1', /single value/],
  ['endTime', /not PATH=VALUE/],
])('--set %s is refused', (override, message) =>
  expect(refusal(() => load(TEXT, { set: [override] }))).toMatch(message),
);

test.each([
  ['a byte-order mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
  ['Windows-1252 and CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'), 'latin1')],
])('a file with %s reads the same', (_, bytes) => expect(readScene(bytes).document).toEqual(readScene(TEXT).document));

/** Whatever it is given, the reader returns a sound model or throws an InputError with a mend. */
function survives(work) {
  try {
    const { mass, timeStep } = work();
    expect(mass > 0 && timeStep > 0 && Number.isFinite(mass + timeStep)).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object/);
    expect(error.problems.every(({ cause, mend }) => cause && mend)).toBe(true);
  }
}

test('damaged text never crashes the reader', () => {
  const edit = fc.tuple(fc.nat(TEXT.length), fc.nat(6), fc.string({ maxLength: 3 }));
  const property = fc.property(edit, ([at, cut, insert]) =>
    survives(() => load(TEXT.slice(0, at) + insert + TEXT.slice(at + cut))),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
  survives(() => load('['.repeat(100000)));
  survives(() => load('// nothing'));
});

test('no value at any key crashes the reader', () => {
  const text = readFileSync('scenes/crash-box-steel.json', 'utf8').replace(/"elementSize": \d+/, '"elementSize": 25');
  const paths = (value, above) => [
    above,
    ...(typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => paths(inner, [...above, key]))
      : []),
  ];
  const path = fc.constantFrom(...paths(JSON.parse(text), []).slice(1));
  const value = fc.oneof(fc.constantFrom(0, -1, 1e-30, 1e30, 'constructor', [], {}), fc.jsonValue({ maxDepth: 1 }));
  const property = fc.property(path, value, (path, value) =>
    survives(() => load(text, { set: [`${path.join('.')}=${JSON.stringify(value)}`] })),
  );
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
