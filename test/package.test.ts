/** Installs what is committed, as a user would. It needs the npm registry. */
import { exec, execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { figures, poll, visit } from './page-driver.ts';

const env = {
  // What `npm test` sets would steer the installs.
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(npm_|INIT_CWD|NODE_)/.test(name))),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};
const run = (cwd, program, ...args) => promisify(execFile)(program, args, { cwd, env });
/** On Windows npm and npx are batch files, which only a shell can start. */
const shell = (cwd, line) => promisify(exec)(line, { cwd, env });

const SCRIPT = `
import { readFileSync } from 'node:fs';
import { buildModel, readScene, solve, type Summary } from 'crumple';
import { openGpu } from 'crumple/node';

const text = readFileSync(new URL(import.meta.resolve('crumple/scenes/steel-square-tube.json')));
const gpu = await openGpu();
const { summary }: { summary: Summary } = await solve(gpu, buildModel(readScene(text, { set: ['endTime=0.05'] })));
// @ts-expect-error The types are there, not "any".
console.log(summary.mass_g.toFixed(1), summary.mass ?? '');
gpu.device.destroy();
process.exit();
`;
/** 240 x 200 x 1.5 mm of steel. */
const MASS = 565.2;

async function install(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module', dependencies: { crumple: source } }));
  await shell(folder, 'npm install');
}

async function pack(scratch) {
  const clone = join(scratch, 'clone');
  await run(scratch, 'git', 'clone', resolve('.'), clone);
  await shell(clone, 'npm pack --pack-destination ..');
  return readdirSync(scratch).find((name) => name.endsWith('.tgz'));
}

/** The hash of each file of the package that a project has installed. */
function filesIn(project) {
  const root = join(project, 'node_modules/crumple');
  const names = readdirSync(root, { recursive: true }).filter((name) => statSync(join(root, name)).isFile());
  const hash = (name) =>
    createHash('sha256')
      .update(readFileSync(join(root, name)))
      .digest('hex');
  return Object.fromEntries(names.map((name) => [name, hash(name)]));
}

describe('the installed package', { tags: 'slow' }, () => {
  let scratch;
  let folder;
  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'crumple-package-'));
    folder = join(scratch, 'from-git');
    const installs = [
      install(folder, `git+${pathToFileURL(resolve('.'))}`),
      pack(scratch).then((name) => install(join(scratch, 'from-file'), `file:../${name}`)),
    ];
    // Both must end before their folder is removed.
    await Promise.allSettled(installs);
    await Promise.all(installs);
  }, 900_000);
  afterAll(() => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 }));

  test('is the same from a git URL and from npm pack', () => {
    expect(filesIn(join(scratch, 'from-file'))).toEqual(filesIn(folder));
  });

  test('brings no build tool, no browser and no SwiftShader', () => {
    const unwanted = ['vite', 'tsx', 'esbuild', 'typescript', 'three', '@sparticuz', 'crumple/src'];
    expect(unwanted.filter((name) => existsSync(join(folder, 'node_modules', name)))).toEqual([]);
    expect(readdirSync(folder, { recursive: true }).filter((name) => /swiftshader|libvulkan/i.test(name))).toEqual([]);
  });

  test('runs a shipped scene', async () => {
    await shell(folder, 'npx crumple run steel-square-tube --end-time "0.05 ms" --out tube');
    const summary = JSON.parse(readFileSync(join(folder, 'tube/summary.json'), 'utf8'));
    expect(summary.status).toBe('finished');
    expect(summary.mass_g / MASS).toBeCloseTo(1, 2);
  });

  test('serves a page that solves by itself with no WebGPU', async () => {
    const args = ['node_modules/crumple/bin/crumple.js', 'view', '--no-open', '--port', '0'];
    const server = spawn(process.execPath, args, { cwd: folder, env });
    const exit = once(server, 'exit');
    try {
      const [url] = /http\S+/.exec(String(await once(server.stdout, 'data')));
      await visit(url, false, async (page) => {
        await page.waitForSelector('#runs tbody tr');
        expect(await page.textContent('#route')).toMatch(/in this browser, on the processor/);
        await poll(async () => (await figures(page, 0)).stroke).toBeGreaterThan(0.1);
      });
    } finally {
      server.kill();
      // Windows cannot remove a folder that a process is in.
      await exit;
    }
  });

  test('compiles and solves a typed script', async () => {
    writeFileSync(join(folder, 'tube.ts'), SCRIPT);
    const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
    const options = ['--strict', '--module', 'nodenext', '--skipLibCheck', ...types];
    await run(folder, process.execPath, resolve('node_modules/typescript/bin/tsc'), ...options, 'tube.ts');
    const { stdout } = await run(folder, process.execPath, 'tube.js');
    expect(Number(stdout) / MASS).toBeCloseTo(1, 2);
  });
});
