/** Starts the threads of the processor's backend. */
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import type { StartThread } from '../cpu/run/messages.ts';

/** A checkout has only TypeScript, which a thread cannot load. One bundle starts far sooner than a loader in each. */
async function bundleEntry(): Promise<URL> {
  const { build } = await import('esbuild');
  const naga = pathToFileURL(createRequire(import.meta.url).resolve('naga-wasm')).href;
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('./cpu-thread.ts', import.meta.url))],
    bundle: true,
    write: false,
    platform: 'node',
    format: 'esm',
    alias: { 'naga-wasm': naga },
    external: [naga],
  });
  return new URL(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

let bundled: Promise<URL> | undefined;

export async function threadStarter(): Promise<StartThread> {
  const entry = import.meta.url.endsWith('.ts')
    ? await (bundled ??= bundleEntry())
    : new URL('./cpu-thread.js', import.meta.url);
  return (onAnswer) => {
    // The program's own flags, such as a loader or --eval, are not for its threads.
    const worker = new Worker(entry, { execArgv: [] });
    worker.on('message', onAnswer).on('error', ({ message }) => onAnswer({ error: message }));
    worker.unref();
    return {
      post: (request, transfer) => worker.postMessage(request, transfer),
      setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
      end: () => void worker.terminate(),
    };
  };
}
