/** `npm run bench "--" [PART...] [--write]` measures speed and memory. `--write` puts the tables in the manual. */
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { withSection } from '../scripts/generated.ts';
import { describeGpu } from '../src/gpu/device.ts';
import type { GpuOptions } from '../src/index.ts';
import { openGpu } from '../src/node/index.ts';
import { measureMaterials } from './materials.ts';
import { measurePageMemory } from './page-memory.ts';
import { measurePeers } from './peers.ts';
import { measureSolver } from './solver.ts';

const pageOf = (part: string) => (part === 'materials' ? 'docs/materials.md' : 'docs/performance.md');
const PARTS = {
  solver: measureSolver,
  peers: measurePeers,
  materials: measureMaterials,
  page: measurePageMemory,
};

const { values, positionals } = parseArgs({
  options: {
    write: { type: 'boolean' },
    backend: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    deck: { type: 'string' },
    baseline: { type: 'string' },
  },
  allowPositionals: true,
});
if (positionals.some((name) => !Object.hasOwn(PARTS, name))) {
  console.error(`The parts are: ${Object.keys(PARTS).join(', ')}. The default is the first two.`);
  process.exit(2);
}

const gpu = await openGpu({ backend: values.backend as GpuOptions['backend'] });
const options = { ...values, rounds: Number(values.rounds) };
for (const name of (positionals.length ? positionals : ['solver', 'peers']) as (keyof typeof PARTS)[]) {
  const machine = `Measured on ${describeGpu(gpu)}. The machine has ${cpus().length} cores of ${cpus()[0].model.trim()}.`;
  const blocks = [...(await PARTS[name](gpu, options)), ...(name === 'page' ? [] : [machine])];
  console.log(`${blocks.join('\n\n')}\n`);
  if (values.write) writeFileSync(pageOf(name), await withSection(pageOf(name), name, blocks));
}
// Dawn keeps the event loop alive.
process.stdout.write('', () => process.exit(0));
