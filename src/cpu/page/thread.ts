/** The entry of a page's worker. */
import { init } from 'naga-wasm';
import { serve } from '../run/worker.ts';

const handle = serve((answer, transfer) => postMessage(answer, { transfer }));

/** Chromium can crash when several workers compile one module in the background at once, so each does it in the foreground. */
async function loadNaga(): Promise<void> {
  const response = await fetch(new URL('naga-wasm/naga_bg.wasm', import.meta.url));
  await init({ module_or_path: new WebAssembly.Module(await response.arrayBuffer()) });
}

const ready = loadNaga().catch(({ message }: Error) => postMessage({ error: message }));
onmessage = ({ data }) => void ready.then(() => handle(data));
