// A checkout has only TypeScript. One bundle of it starts in a fifth of the time that a loader takes, and a thread can run it.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const folder = join(root, 'lib/bundles');
/** In ms. Another process may be about to load a newer one. */
const KEPT_FOR = 3_600_000;

/** Changes whenever the source does. */
function stampOf(entry) {
  const sources = readdirSync(join(root, 'src'), { recursive: true }).map((path) => join('src', path));
  const times = [...sources, 'package.json', 'package-lock.json', 'scripts/bundle.js'].map(
    (path) => statSync(join(root, path)).ctimeMs,
  );
  return createHash('sha256').update([root, entry, times].join()).digest('hex').slice(0, 16);
}

async function build(entry, file) {
  const { build } = await import('esbuild');
  mkdirSync(folder, { recursive: true });
  for (const path of readdirSync(folder).map((name) => join(folder, name)))
    if (Date.now() - statSync(path, { throwIfNoEntry: false })?.mtimeMs > KEPT_FOR) rmSync(path, { force: true });
  const unfinished = `${file}.${process.pid}`;
  await build({
    entryPoints: [join(root, 'src', entry)],
    outfile: unfinished,
    bundle: true,
    platform: 'node',
    format: 'esm',
    packages: 'external',
    // Each file that asks where it is lies one folder down in `src`.
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(join(root, 'src', entry))) },
  });
  renameSync(unfinished, file);
}

/** The address of a bundle of this file of `src`. It is built again when the source has changed. */
export async function bundled(entry) {
  const file = join(folder, `${stampOf(entry)}.js`);
  if (!existsSync(file)) await build(entry, file);
  return pathToFileURL(file).href;
}
