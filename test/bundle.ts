/** Unpacks what `@sparticuz/chromium` carries for Linux on x64: a browser, and a software adapter. It needs no root. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

function findArchives(name: string): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const folders = createRequire(import.meta.url).resolve.paths('@sparticuz/chromium') ?? [];
  const places = folders.map((one) => join(one, '@sparticuz/chromium/bin'));
  return places.find((place) => existsSync(join(place, name)));
}

/** Unpacks the named archives into one cached folder and returns it; undefined where the package is of no use. */
export function unpackBundle(...names: string[]): string | undefined {
  const archives = findArchives(names[0]);
  if (!archives) return undefined;
  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  // The archive's size stands for its version.
  const folder = join(cache, 'crumple', `${names[0].split('.')[0]}-${statSync(join(archives, names[0])).size}`);
  if (existsSync(folder)) return folder;

  mkdirSync(dirname(folder), { recursive: true });
  const scratch = mkdtempSync(`${folder}-`);
  try {
    for (const name of names) {
      const input = brotliDecompressSync(readFileSync(join(archives, name)));
      if (name.endsWith('.tar.br')) execFileSync('tar', ['-x', '--no-same-owner', '-C', scratch], { input });
      else writeFileSync(join(scratch, name.replace(/\.br$/, '')), input, { mode: 0o755 });
    }
    renameSync(scratch, folder);
  } catch (error) {
    rmSync(scratch, { recursive: true, force: true });
    // Another process may have got there first.
    if (!existsSync(folder)) throw error;
  }
  return folder;
}
