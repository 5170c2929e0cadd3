/** How a local process streams a solve to a page. A message is two lengths, its JSON, then any floats. */
import type { BackendChoice } from '../cpu/choose.ts';
import { InputError, type Problem } from '../scene/problems.ts';

import type { Progress } from './simulation.ts';
import type { Summary } from './summary.ts';

export type Message =
  | { type: 'started'; job: string }
  /** `rows` holds each curve from the row `first` on. */
  | {
      type: 'progress';
      progress: Progress;
      variants: { time: number; fraction: number; first: number; rows: Record<string, number[]> }[];
    }
  | { type: 'frame'; variant: number; time_ms: number; data: Float32Array }
  /** `data` holds its bytes. The rows and frames up to it have been sent. */
  | { type: 'checkpoint'; summary: Summary; data: Float32Array }
  | { type: 'finished'; summaries: Summary[] };

/** The body of a refusal. */
export interface Refusal {
  message: string;
  problems?: Problem[];
}

/** What the server tells the page about itself, in a meta tag of this name. */
export const SERVER_META = 'crumple-server';
export interface ServerFacts extends BackendChoice {
  /** New each time that it starts. */
  id: string;
  /** The name of the file that it was started with. */
  opened?: string;
}

const HEADER = 8;

export function encodeMessage(message: Message): Uint8Array {
  const { data = new Float32Array(), ...rest } = message as { data?: Float32Array };
  const json = new TextEncoder().encode(JSON.stringify(rest));
  const bytes = new Uint8Array(HEADER + json.length + data.byteLength);
  new Uint32Array(bytes.buffer, 0, 2).set([json.length, data.byteLength]);
  bytes.set(json, HEADER);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), HEADER + json.length);
  return bytes;
}

function parseMessage(json: ArrayBuffer, data: ArrayBuffer): Message {
  try {
    const message = JSON.parse(new TextDecoder().decode(json));
    if (typeof message.type === 'string')
      return { ...message, ...(data.byteLength && { data: new Float32Array(data) }) };
  } catch {
    // It is refused below.
  }
  throw new InputError({ cause: 'a message from the local process is damaged', mend: 'Start it again.' });
}

/** Ends where the stream does, even if that is in the middle of a message. */
export async function* decodeMessages(stream: ReadableStream<Uint8Array>): AsyncGenerator<Message, void> {
  const reader = stream.getReader();
  let chunk: Uint8Array | undefined = new Uint8Array();
  const take = async (length: number) => {
    // Room is made only for what has come, whatever length is claimed.
    const pieces: Uint8Array[] = [];
    for (let left = length; left > 0;) {
      if (chunk?.length === 0) chunk = (await reader.read()).value;
      if (!chunk) return undefined;
      const piece = chunk.subarray(0, left);
      pieces.push(piece);
      left -= piece.length;
      chunk = chunk.subarray(piece.length);
    }
    const bytes = new Uint8Array(length);
    pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0);
    return bytes.buffer;
  };
  for (let header = await take(HEADER); header; header = await take(HEADER)) {
    const [jsonLength, dataLength] = new Uint32Array(header);
    const [json, data] = [await take(jsonLength), await take(dataLength)];
    if (!json || !data) return;
    yield parseMessage(json, data);
  }
}
