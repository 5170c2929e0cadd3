#!/usr/bin/env node
import { existsSync } from 'node:fs';

// `npm run` starts scripts in the package's folder, but paths are meant from where the user typed them.
if (process.env.npm_lifecycle_event === 'crumple' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// A checkout installs what it needs, and runs its source.
const isCheckout = existsSync(new URL('../src', import.meta.url));
if (isCheckout) await import('../scripts/install.js');
const { main } = await import(
  isCheckout ? await (await import('../scripts/bundle.js')).bundled('cli/main.ts') : '../lib/cli/main.js'
);
const code = await main(process.argv.slice(2));
// Dawn keeps the event loop alive, so leave as soon as the output is flushed.
process.stdout.write('', () => process.stderr.write('', () => process.exit(code)));
