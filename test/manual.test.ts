/** The manual's examples, run as they stand. Only the length of a solve is cut. */
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test, vi } from 'vitest';
import { buildModel, readScene } from '../src/index.ts';
import { crumple } from './command.ts';
import { plate as plateDeck } from './deck-helpers.ts';
import { shipped } from './helpers.ts';
import { lines } from './mesh-samples.ts';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'CHANGELOG.md',
  ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith('.md'))
  .map((page) => ({ page, text: readFileSync(page, 'utf8') }));
const BLOCKS = PAGES.flatMap(({ page, text }) =>
  [...text.matchAll(/^ *```(\w*) ?(.*)\n([^]*?)^ *```/gm)].map(([, language, file, code]) => ({
    page,
    language,
    file,
    code,
  })),
);
const blocksIn = (wanted) => BLOCKS.filter(({ language, file }) => language === wanted && !file);

// Within the project, so that a script can import it by name.
mkdirSync('out', { recursive: true });
const scratch = mkdtempSync(resolve('out/manual-'));
afterAll(() => rmSync(scratch, { recursive: true }));

test.each(PAGES)('the links of $page lead somewhere', ({ page, text }) => {
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...text.matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)].filter(([, path, anchor]) => {
    const file = path ? join(dirname(page), path) : page;
    return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test.each(BLOCKS.filter(({ file }) => file))('$page quotes $file as it is', ({ file, code }) => {
  expect(readFileSync(file, 'utf8')).toContain(code);
});

/** Where a key that is shown alone belongs: a shipped scene, what it needs there, and the path. */
const HOMES = {
  section: ['faa/square-tube', 'parts.specimen.section'],
  stack: ['splaying-tube', 'parts.tube.section.stack', 'parts.tube.section.layup=[0]16'],
  crush: ['faa/square-tube', 'materials.carbon.crush'],
  temperatures: ['steel-square-tube', 'temperatures'],
};

/** A square of 1 m, and one of its corners. */
const BRACKET = lines(`$MeshFormat|2.2 0 8|$EndMeshFormat|$PhysicalNames|2|2 1 "web"|0 2 "bolt holes"|$EndPhysicalNames|
  $Nodes|4|1 0 0 0|2 1 0 0|3 1 0 1|4 0 0 1|$EndNodes|$Elements|2|1 3 2 1 1 1 2 3 4|2 15 2 2 1 1|$EndElements`);

test.each(blocksIn('json'))('the JSON in $page is a scene, or fits into one: %#', ({ code }) => {
  const include = (file) => ({ file, content: BRACKET });
  if (code.startsWith('{')) return expect(buildModel(readScene(code, { include })).warnings).toEqual([]);
  const [[key, value]] = Object.entries(JSON.parse(`{${code}}`));
  const [scene, path, ...needs] = HOMES[key];
  expect(buildModel(shipped(scene, [...needs, `${path}=${JSON.stringify(value)}`])).elementCount).toBeGreaterThan(0);
});

test.each(blocksIn('ts'))('the script in $page runs: %#', async ({ code }) => {
  const file = join(mkdtempSync(join(scratch, 'script-')), 'script.ts');
  writeFileSync(file, code.replace('solve(gpu, model)', 'solve(gpu, model, { steps: 64 })'));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import(pathToFileURL(file).href);
  const printed = log.mock.calls.flat();
  log.mockRestore();
  expect(printed.length).toBeGreaterThan(0);
  expect(printed.filter((value) => !Number.isFinite(value))).toEqual([]);
});

/** Those with no placeholder in capitals. */
const COMMANDS = BLOCKS.flatMap(({ code }) =>
  [
    ...code
      .replaceAll('\\\n', '')
      .matchAll(/^(?:npx crumple|node bin\/crumple\.js|npm run -s crumple --|crumple) ([^#\n]*)/gm),
  ].map(([, line]) => line.trim()),
).filter((line) => !/\b(MODEL|RUN|DIR)\b/.test(line));

async function runCommand(line) {
  const folder = mkdtempSync(join(scratch, 'command-'));
  writeFileSync(
    join(folder, 'model.k'),
    plateDeck({ end: '*PARAMETER|R thick,2|*CONTROL_TERMINATION|5', section: '*SECTION_SHELL|1,16|&thick' }),
  );
  const words = line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
  const args = words.map((word) => (/^(out\/|\w+\.(k|json)$)/.test(word) ? join(folder, word) : word));
  const solves = ['run', 'sweep', 'calibrate'].includes(args[0]);
  const { code, said } = await crumple([...args, ...(solves ? ['--end-time', '0.005 ms'] : [])]);
  // A solve that is cut so short fits no target.
  expect(code, said).toBe(args[0] === 'calibrate' ? 3 : 0);
}

const isStudy = (line) => /^(sweep|calibrate)/.test(line);
test.each(COMMANDS.filter((line) => !isStudy(line)))('crumple %s', runCommand);
test.each(COMMANDS.filter(isStudy))('crumple %s', { tags: 'slow' }, runCommand);
