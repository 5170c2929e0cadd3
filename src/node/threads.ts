/** Starts the threads of the processor's backend. */
import { Worker } from 'node:worker_threads';
import type { StartThread } from '../cpu/run/messages.ts';

/** A package has the entry as JavaScript. A checkout must build it. */
async function findEntry(): Promise<URL> {
  if (!import.meta.url.endsWith('.ts')) return new URL('./cpu-thread.js', import.meta.url);
  const { bundled } = await import(/* @vite-ignore */ new URL('../../scripts/bundle.js', import.meta.url).href);
  return new URL(await bundled('node/cpu-thread.ts'));
}

export async function threadStarter(): Promise<StartThread> {
  const entry = await findEntry();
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
