/** Keeps other web sites, which can also reach a loopback port through the browser, away from the server. */
import type { IncomingMessage } from 'node:http';

export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Any port, since a tunnel may forward another. Any other name is a site that has pointed its own at this machine. */
const LOOPBACK = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;
/** Near the longest string that Node can hold. The largest mesh that can be solved takes about 400 MiB. */
const MOST_BODY_BYTES = 500 * 2 ** 20;

export const SAFE_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; font-src 'self' data:; worker-src 'self' blob:; base-uri 'none'; frame-ancestors 'none'",
  'Cross-Origin-Resource-Policy': 'same-origin',
  // These two isolate the page, which lets its workers share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export function checkSender({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!LOOPBACK.test(host)) throw new HttpError(403, 'This server answers only to localhost.');
  if (origin !== undefined && origin !== `http://${host}`)
    throw new HttpError(403, 'This server answers only to its own page.');
}

/** A form on another site cannot send this type without asking first, and is never told yes. */
export async function readJson(request: IncomingMessage): Promise<unknown> {
  if (!/^application\/json\b/i.test(request.headers['content-type'] ?? '')) throw new HttpError(415, 'Send JSON.');
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MOST_BODY_BYTES)
      throw new HttpError(413, 'The scene is over 500 MiB. Use the command line.');
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new HttpError(400, 'The request is not valid JSON.');
  }
}
