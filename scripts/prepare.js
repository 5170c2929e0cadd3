// Fills `lib`, which the package exports. A package gets JavaScript, types and the page. A checkout
// gets files that point to the source, so that nothing there is ever stale.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';

const ENTRIES = ['index', 'node/index'];
const node = (...args) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });

function pointToSource() {
  for (const entry of ENTRIES) {
    const folder = dirname(`lib/${entry}`);
    const source = relative(folder, `src/${entry}.ts`).replaceAll('\\', '/');
    mkdirSync(folder, { recursive: true });
    for (const extension of ['js', 'd.ts']) writeFileSync(`lib/${entry}.${extension}`, `export * from '${source}';\n`);
  }
}

function build() {
  node('node_modules/typescript/bin/tsc', '--project', 'tsconfig.package.json');
  node('node_modules/vite/bin/vite.js', 'build', '--outDir', 'lib/page', '--logLevel', 'error');
  for (const entry of ENTRIES) {
    const file = `lib/${entry}.d.ts`;
    writeFileSync(file, `/// <reference types="@webgpu/types" />\n${readFileSync(file, 'utf8')}`);
  }
}

const { npm_command: command, npm_lifecycle_event: event, INIT_CWD: from = '.' } = process.env;
const isCheckout =
  event === 'postpack' || (['ci', 'install', 'exec'].includes(command) && resolve(from) === process.cwd());
if (!isCheckout) node('scripts/install.js');
rmSync('lib', { recursive: true, force: true });
if (isCheckout) pointToSource();
else build();
