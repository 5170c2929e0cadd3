/** The process that reads changed inputs, and keeps those that take a new branch. `main.ts` bundles and watches it. */
import { begin, cpuSeconds, end, seen } from './coverage.ts';
import { ftruncateSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { LIMITS } from '../src/scene/limits.ts';
import { InputError } from '../src/scene/problems.ts';
import { Folder } from './folder.ts';
import { below, mutate, pick } from './mutate.ts';
import { TARGETS } from './targets.ts';

const LONGEST = 2 ** 16;
const HUNGRY_BYTES = 2 ** 28;

const [name, root, until, replay] = process.argv.slice(2);
const folder = new Folder(root);
const words: string[] = JSON.parse(folder.read('words.json'));
const current = openSync(folder.path('current'), 'w');
const corpus: string[] = [];
let executions = 0;
Error.stackTraceLimit = 20;
// With these, nothing is slow by its size alone, so a slow input is one that gets round them.
Object.assign(LIMITS, {
  elements: 1500,
  welds: 1500,
  keywords: 1e4,
  items: 1e5,
  cells: 1e5,
  setMembers: 1e5,
  smallZipBytes: 1e6,
});

/** Says whether the input is worth changing further. */
async function attempt(input: string): Promise<boolean> {
  // If this process hangs or dies, the watcher finds the input here.
  ftruncateSync(current, writeSync(current, input, 0, 'latin1'));
  executions++;
  let failure: Error | undefined;
  const held = process.memoryUsage().arrayBuffers;
  begin();
  try {
    await TARGETS[name].read(input);
  } catch (error) {
    if (!(error instanceof InputError)) failure = error as Error;
  }
  const { isNew, slow } = end();
  failure = slow ?? failure;
  if (process.memoryUsage().arrayBuffers - held > HUNGRY_BYTES) failure ??= new Error('hungry');
  if (!failure) return isNew;
  const stack = String(failure.stack).replace(/^.*__hit.*\n/m, '');
  folder.report(input, `${failure.name} at ${/src\/[^\s:]+:\d+/.exec(stack)?.[0] ?? failure.message}`, stack);
  return false;
}

const save = () =>
  writeFileSync(
    folder.path('progress.json'),
    JSON.stringify({ executions, cpu: cpuSeconds(), taken: [...seen.keys()].filter((branch) => seen[branch]) }),
  );

for (const file of replay ? folder.list('findings') : []) {
  const input = folder.read('findings', file);
  for (const ending of ['', '.txt']) rmSync(folder.path('findings', file + ending));
  await attempt(input);
}
const kept = folder.list('corpus').map((file) => folder.read('corpus', file));
for (const input of kept.sort((a, b) => a.length - b.length)) {
  if (Date.now() > Number(until)) break;
  if (await attempt(input)) corpus.push(input);
}
while (Date.now() < Number(until)) {
  // Of two, the shorter is quicker to read.
  let [input] = [pick(corpus), pick(corpus)].sort((a, b) => a.length - b.length);
  for (let changes = pick([1, 1, 2, 2 + below(6)]); changes--;) input = mutate(input, pick(corpus), words);
  if (input.length <= LONGEST && (await attempt(input))) {
    corpus.push(input);
    folder.keep(input);
  }
  if (executions % 1000 === 0) save();
}
save();
