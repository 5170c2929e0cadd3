/** `crumple view`: serves the page until it is interrupted. */
import { spawn } from 'node:child_process';
import { basename, isAbsolute, parse, relative, resolve, sep } from 'node:path';
import { zipSync } from 'fflate';
import type { BackendChoice } from '../cpu/choose.ts';
import { isZip } from '../formats/zip.ts';
import { UnknownUnitsError, UnsupportedDeckError } from '../formats/dyna/report.ts';
import type { Reading } from '../formats/reading.ts';
import { buildModel, describeProblem, isBareMesh, openModel, readRunFile, type Scene } from '../index.ts';
import { includeFromDisk } from '../node/include.ts';
import { isRunFile } from '../results/run-file.ts';
import type { IncludeReader } from '../scene/includes.ts';
import { serve, type ServeOptions } from '../server/server.ts';
import { EXIT } from './exit-codes.ts';
import { overridesOf, readRunOrModel, warnOfChanges, type ModelFlags } from './input.ts';
import { printAll } from './print.ts';

type Opened = NonNullable<ServeOptions['opened']>;

/** The page gets a scene as it is written if it can, for its comments, and otherwise whole. */
function sceneForPage(scene: Scene, asWritten: Opened, isChanged: boolean): Opened {
  const { title, document, meshes, warnings } = scene;
  const hasFiles = isZip(asWritten.content) || Object.keys(meshes).length;
  const hasIncludes = Buffer.from(asWritten.content).toString().replaceAll('\0', '').includes('"include"');
  if (!isChanged && !hasFiles && !hasIncludes) return asWritten;
  // It does not see what the files gave rise to.
  if (hasFiles) printAll('warning', warnings.map(describeProblem));
  const name = hasFiles ? `${parse(asWritten.name).name}.json` : asWritten.name;
  return { name, content: JSON.stringify(hasFiles ? { title, ...document } : document, null, 2) };
}

/** The files that were read and no others, by their paths from the nearest folder that holds them all. */
function zipForPage(main: string, files: Map<string, Uint8Array>, absolute: Map<string, string>): Opened {
  let root = resolve(main, '..');
  const pathOf = (file: string) => relative(root, file).replaceAll(sep, '/');
  while ([...files.keys()].some((file) => pathOf(file).startsWith('../'))) root = resolve(root, '..');
  const content = zipSync(Object.fromEntries([...files].map(([file, bytes]) => [pathOf(file), bytes])), { level: 0 });
  const links = [...absolute].map(([name, file]): [string, string] => [name, pathOf(file)]);
  return { name: `${basename(main)}.zip`, content, reading: { main: pathOf(main), links } };
}

/** A file that the page could not open is refused here, where its path is known. The page reads a deck or a mesh itself. */
export function prepare(path: string, flags: ModelFlags): Opened {
  const { file, bytes } = readRunOrModel(path);
  const asWritten = { name: basename(file), content: bytes };
  if (isRunFile(bytes, file)) {
    readRunFile(bytes, file);
    warnOfChanges(file, flags);
    return asWritten;
  }
  const [files, absolute] = [new Map([[file, bytes]]), new Map<string, string>()];
  const include: IncludeReader = (name, from) => {
    const found = includeFromDisk(name, from);
    if (found) files.set(found.file, found.content as Uint8Array);
    if (found && isAbsolute(name)) absolute.set(name, found.file);
    return found;
  };
  const { units, force } = flags;
  const reading: Reading = { units, force, case: flags.case, set: [...overridesOf(flags)] };
  try {
    const opened = openModel(bytes, { ...reading, file, include });
    const scene = isBareMesh(opened) ? undefined : buildModel(opened).scene;
    if (scene && !scene.deck) return sceneForPage(scene, asWritten, Boolean(reading.set!.length || units));
  } catch (error) {
    // The page asks about these.
    if (!(error instanceof UnsupportedDeckError || error instanceof UnknownUnitsError)) throw error;
  }
  const given: Opened = isZip(bytes) ? asWritten : zipForPage(file, files, absolute);
  return { ...given, reading: { ...reading, ...given.reading } };
}

function openBrowser(url: string): void {
  const opener = { darwin: 'open', win32: 'explorer' }[process.platform as string] ?? 'xdg-open';
  // Where there is no desktop, the printed address serves.
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}

export async function view(
  path: string | undefined,
  flags: ModelFlags & BackendChoice & { port?: number; open: boolean },
): Promise<number> {
  const { port, backend, threads } = flags;
  const server = await serve({ port, backend, threads, opened: path === undefined ? undefined : prepare(path, flags) });
  console.log(`Crumple is at ${server.url}\nPress Ctrl-C to stop.`);
  if (flags.open && process.stdout.isTTY) openBrowser(server.url);
  await new Promise((done) => process.once('SIGINT', done).once('SIGTERM', done));
  await server.close();
  return EXIT.finished;
}
