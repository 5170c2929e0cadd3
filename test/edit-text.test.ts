import fc from 'fast-check';
import { deflateSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { parseJson } from '../src/scene/json.ts';
import { InputError } from '../src/scene/problems.ts';
import { check } from '../src/ui/edit/check.ts';
import { Draft } from '../src/ui/edit/draft.ts';
import { History } from '../src/ui/edit/history.ts';
import { changeText, formatJson } from '../src/ui/edit/json-text.ts';
import { spansOf } from '../src/ui/edit/places.ts';
import { sceneFromLink } from '../src/scene/link.ts';
import { shareLink, standaloneText } from '../src/ui/edit/share.ts';
import { withChange } from '../src/ui/edit/values.ts';
import { readSceneFile, shipped } from '../src/ui/scene-files.ts';

const open = (name) => new Draft(shipped.find((file) => file.name === `${name}.json`));
const pathsIn = (value) =>
  typeof value === 'object' && value
    ? Object.entries(value).flatMap(([name, item]) => {
        const key = Array.isArray(value) ? Number(name) : name;
        return [[key], ...pathsIn(item).map((path) => [key, ...path])];
      })
    : [];

describe('changing the text', () => {
  const text = '{\n  // Head.\n  "a": 1, // One.\n  "b": [1, 22],\n  "c": { "d": 4 } // Last.\n}\n';

  test.each([
    [['a'], '2 mm', text.replace('1, //', '"2 mm", //')],
    [['a'], undefined, text.replace('  "a": 1, // One.\n', '')],
    [['b', 1], undefined, text.replace('[1, 22]', '[1]')],
    [['b', 0], undefined, text.replace('[1, 22]', '[22]')],
    [['b', 2], 3, text.replace('22]', '22, 3]')],
    [['c', 'e.f'], true, text.replace('4 }', '4, "e.f": true }')],
    [['g', 'h'], 1, text.replace(' // Last.', ', // Last.\n  "g": { "h": 1 }')],
  ])('%j set to %j touches nothing else', (path, value, changed) => {
    expect(changeText(text, { path, value })).toBe(changed);
    expect(changeText(text.replaceAll('\n', '\r\n'), { path, value })).toBe(changed.replaceAll('\n', '\r\n'));
  });

  test('any change to any layout reads back as that change', () => {
    const key = fc.constantFrom('a', 'b', 'c.d', 'constructor', '"');
    const { json } = fc.letrec((tie) => ({
      json: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(1, 22, 'x, // y', null),
        fc.array(tie('json'), { maxLength: 3 }),
        fc.dictionary(key, tie('json'), { noNullPrototype: true }),
      ),
    }));
    const gaps = fc.infiniteStream(fc.constantFrom('', ' ', '\n  ', ' // a, b\n', '/* , */'));
    const property = fc.property(
      json,
      fc.option(json, { nil: undefined, freq: 2 }),
      gaps,
      fc.nat(),
      fc.boolean(),
      (inner, value, gap, pick, trailing) => {
        const document = { a: inner };
        const plain = JSON.stringify(document).replace(/(?<![[{])(?=[\]}])/g, trailing ? ',' : '');
        const laidOut = plain.replace(/"(\\.|[^"])*"|\w+|./g, (token) => token + gap.next().value);
        const paths = pathsIn(document).flatMap((path) => [path, [...path, 'new']]);
        const change = { path: paths[pick % paths.length], value };
        const read = parseJson(changeText(laidOut, change), 'scene').value;
        expect(formatJson(sorted(read))).toBe(formatJson(sorted(withChange(document, change))));
      },
    );
    const sorted = (value) =>
      JSON.parse(
        JSON.stringify(value, (_, item) =>
          item && typeof item === 'object' && !Array.isArray(item)
            ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
            : item,
        ),
      );
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

describe('includes', () => {
  const corner = open('faa/small-corner');

  test('an included value is overridden, and the includes stay', () => {
    const changed = corner.withChanges([{ path: ['materials', 'carbon', 'modulus1'], value: '60 GPa' }]);
    expect(changed.text).toContain('"materials": { "carbon": { "modulus1": "60 GPa" } }');
    expect(changed.hasIncludes).toBe(true);
  });

  test('an included list comes into the text whole', () => {
    const changed = corner.withChanges([{ path: ['supports', 0, 'fix'], value: 'z' }]);
    expect(JSON.parse(changed.text).supports).toEqual([{ ...corner.document.supports[0], fix: 'z' }]);
    expect(changed.hasIncludes).toBe(true);
  });

  test('any key can be set or removed, wherever it comes from', () => {
    const change = fc.record({
      path: fc.constantFrom(...pathsIn(corner.document)),
      value: fc.constantFrom(undefined, 7, { type: 'other' }, { more: 1 }),
    });
    const holds = (change) =>
      void expect(corner.withChanges([change]).document).toEqual(withChange(corner.document, change));
    fc.assert(fc.property(change, holds), { seed: 1, numRuns: 100 });
  });
});

test('a run of typing is one step, made from the state before it', () => {
  const history = new History('a');
  history.step((from) => `${from}1`, 'field');
  history.step((from) => `${from}12`, 'field');
  history.endRun();
  history.step((from) => `${from}3`, 'field');
  expect([history.present, history.undo(), history.present]).toEqual(['a123', true, 'a12']);
  expect([history.undo(), history.undo(), history.present]).toEqual([true, false, 'a']);
  expect([history.redo(), history.present]).toEqual([true, 'a12']);
  history.step(() => 'b');
  expect(history.canRedo).toBe(false);
});

describe('checking', () => {
  const tube = open('steel-square-tube');
  const underlined = ({ file, text }) =>
    spansOf(check(file, 1e4).errors, text, file.name).map(({ from, to }) => text.slice(from, to));

  test('a large mesh is held back, with its size', () => {
    const { file } = tube.withChanges([{ path: ['parts', 'tube', 'shape', 'elementSize'], value: 0.2 }]);
    expect(check(file, 1e5)).toMatchObject({ heldBack: true, cost: 1.2e6, errors: [{ line: 22 }] });
  });

  test("the mesher's warnings keep their keys", () => {
    const { model, scene, warnings } = check(tube.withChanges([{ path: ['endTime'], value: '1 h' }]).file, 1e4);
    expect(warnings).toMatchObject([{ path: ['endTime'] }, { path: ['endTime'] }]);
    expect(model.scene.locate).toBe(scene.locate);
  });

  test.each([
    ['"thickness": 1.5', '"thickness": -1', '"thickness": -1'],
    ['"thickness": 1.5,', '', '"section"'],
    ['"length": 200,', '"length" 200,', '"length" 200,'],
    ['"format": 1', '"include": "lost.json"', '"include": "lost.json"'],
  ])('%s as %j is underlined at %s', (from, to, marked) => {
    expect(underlined(tube.withText(tube.text.replace(from, to)))).toEqual([marked]);
  });
});

describe('saving and sharing', () => {
  const { file } = open('faa/small-corner');
  const hashOf = (file) => new URL(shareLink(file, 'http://localhost/?a=1#old')).hash;

  test('a scene with includes is saved merged, and any other as it is', () => {
    const content = standaloneText(file);
    expect(content).not.toContain('include');
    expect(readSceneFile({ name: 'saved.json', content }).document).toEqual(readSceneFile(file).document);
    for (const content of ['// Mine.\n{ }', '{ "include": broken'])
      expect(standaloneText({ name: 'a.json', content })).toBe(content);
  });

  test('a text that cannot be read is still saved with its mesh', () => {
    const content = `{ "meshes": { "own": { "data": "${'A'.repeat(300)}" } } "endTime": 1 }`;
    expect(standaloneText(new Draft({ name: 'a.json', content }).file)).toBe(content);
  });

  test('a link gives back any text', () => {
    const holds = (name, content) => void expect(sceneFromLink(hashOf({ name, content }))).toEqual({ name, content });
    fc.assert(fc.property(fc.string(), fc.string({ unit: 'grapheme' }), holds), { seed: 1 });
    holds('long.json', Array.from({ length: 5000 }, (_, i) => `±${Math.sin(i)}`).join());
    expect(sceneFromLink('#results')).toBeUndefined();
  });

  test('a link that is cut short or unpacks without end is refused', () => {
    const hash = hashOf(file);
    for (let end = '#scene='.length; end < hash.length - 4; end += 7)
      expect(() => sceneFromLink(hash.slice(0, end))).toThrow(InputError);
    const bomb = Buffer.from(deflateSync(new Uint8Array(21e6), { level: 1 })).toString('base64url');
    expect(() => sceneFromLink(`#scene=${bomb}`)).toThrow(/over 20 MB/);
  });
});
