/** The page, built into memory. Serving from there means that no request can name a file on the disk. */
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface Resource {
  type: string;
  body: string | Uint8Array;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
  '.txt': 'text/plain; charset=utf-8',
};

const resource = (path: string, body: Resource['body']): [string, Resource] => [
  path.replaceAll(sep, '/'),
  { type: TYPES[extname(path)] ?? 'application/octet-stream', body },
];

async function buildFromSource() {
  const { build } = await import('vite');
  const root = fileURLToPath(new URL('../..', import.meta.url));
  const built = [await build({ root, logLevel: 'error', build: { write: false } })].flat();
  const files = built.flatMap((result) => ('output' in result ? result.output : []));
  return files.map((file) => resource(file.fileName, file.type === 'chunk' ? file.code : file.source));
}

function readBuilt(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths
    .filter((path) => statSync(join(folder, path)).isFile())
    .map((path) => resource(path, readFileSync(join(folder, path))));
}

let files: ReturnType<typeof buildFromSource> | undefined;

/** By path, without the first slash. A package carries it ready built. */
export async function buildSite(): Promise<Map<string, Resource>> {
  const folder = fileURLToPath(new URL('../page', import.meta.url));
  return new Map(existsSync(folder) ? readBuilt(folder) : await (files ??= buildFromSource()));
}
