/** The entry of a thread of the processor's backend. */
import { parentPort } from 'node:worker_threads';
import { serve } from '../cpu/run/worker.ts';

parentPort!.on(
  'message',
  serve((answer, transfer) => parentPort!.postMessage(answer, transfer)),
);
