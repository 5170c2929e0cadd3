/** The entry of a page's worker. */
import { init } from 'naga-wasm';
import { serve } from '../run/worker.ts';

const handle = serve((answer, transfer) => postMessage(answer, { transfer }));
const ready = init().catch(({ message }: Error) => postMessage({ error: message }));
onmessage = ({ data }) => void ready.then(() => handle(data));
