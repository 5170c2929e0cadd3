// Installs the locked dependencies unless they are already there, so that every command works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const stamp = new URL('node_modules/.installed', root);
const lock = readFileSync(new URL('package-lock.json', root));
const wanted = createHash('sha256').update(lock).digest('hex');

/** Runs the npm that started this, or else the one on the PATH. */
function npm(...args) {
  // npm's own output goes to stderr, so that a command's JSON stays clean.
  const options = { cwd: root, stdio: ['ignore', 2, 2] };
  const script = process.env.npm_execpath;
  if (script?.endsWith('npm-cli.js')) return spawnSync(process.execPath, [script, ...args], options);
  // On Windows it is a batch file, which only a shell can start.
  return spawnSync(`npm ${args.join(' ')}`, { ...options, shell: true });
}

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== wanted) {
  console.error('Installing dependencies...');
  const { status } = npm('ci', '--include=dev', '--include=optional', '--no-audit', '--no-fund', '--loglevel=error');
  if (status !== 0) {
    console.error('The dependencies could not be installed. That needs npm on the PATH, and its registry.');
    process.exit(status ?? 1);
  }
  writeFileSync(stamp, wanted);
}
