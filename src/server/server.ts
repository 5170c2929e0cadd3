/** Serves the page on loopback, with one file to open and a solver for pages that would be slower by themselves. */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { BackendChoice } from '../cpu/choose.ts';
import type { Reading } from '../formats/reading.ts';
import { NoAdapterError } from '../gpu/adapter.ts';
import { openGpu } from '../node/index.ts';
import { markup } from '../report/markup.ts';
import { SERVER_META, type Refusal, type ServerFacts } from '../results/wire.ts';
import { InputError } from '../scene/problems.ts';
import { Api } from './api.ts';
import { checkSender, HttpError, readJson, SAFE_HEADERS } from './guard.ts';
import { buildSite, type Resource } from './site.ts';

export interface ServeOptions extends BackendChoice {
  /** 0 takes any that is free. Default: the first free one from 5173. */
  port?: number;
  /** For the page to open: a scene with no includes, a zip of a model's files, or a run file. */
  opened?: { name: string; content: string | Uint8Array; reading?: Reading };
}

/** A browser keeps its runs by port, so the usual one is tried first. */
const USUAL_PORT = 5173;
const PORT_TRIES = 50;

async function listen(server: Server, wanted?: number): Promise<number> {
  for (let port = wanted ?? USUAL_PORT; ; port++) {
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return (server.address() as AddressInfo).port;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'EADDRINUSE' && wanted === undefined && port < USUAL_PORT + PORT_TRIES) continue;
      const cause = code === 'EADDRINUSE' ? `port ${port} is in use` : `port ${port} cannot be used (${message})`;
      throw new InputError({ file: '--port', cause, mend: 'Choose another.' });
    }
  }
}

function answer(response: ServerResponse, status: number, { type, body }: Resource): void {
  response.writeHead(status, { 'Content-Type': type }).end(body);
}

const json = (value: object): Resource => ({ type: 'application/json', body: JSON.stringify(value) });

function refuse(response: ServerResponse, error: Error): void {
  if (response.headersSent) return void response.end();
  const known = error instanceof InputError ? 400 : error instanceof NoAdapterError ? 503 : 500;
  const refusal: Refusal = { message: error.message, problems: (error as InputError).problems };
  answer(response, error instanceof HttpError ? error.status : known, json(refusal));
}

export async function serve({ port, opened, backend, threads }: ServeOptions = {}): Promise<{
  url: string;
  close(): Promise<void>;
}> {
  const site = await buildSite();
  const page = site.get('index.html')!;
  const facts: ServerFacts = { id: randomUUID(), opened: opened?.name, backend, threads };
  const tag = markup`<meta name="${SERVER_META}" content="${JSON.stringify(facts)}" /></head>`.text;
  const body = Buffer.from(page.body)
    .toString()
    .replace('</head>', () => tag);
  for (const path of ['', 'index.html']) site.set(path, { ...page, body });
  if (opened)
    site
      .set('opened', { type: 'application/octet-stream', body: opened.content })
      .set('reading', json(opened.reading ?? {}));
  const api = new Api(() => openGpu({ backend, threads }));

  const handle = async (request: IncomingMessage, response: ServerResponse) => {
    for (const [name, value] of Object.entries(SAFE_HEADERS)) response.setHeader(name, value);
    checkSender(request);
    const path = request.url!.split('?')[0].slice(1);
    if (request.method === 'POST' && path.startsWith('api/')) {
      const result = await api.handle(path.slice('api/'.length), await readJson(request), response);
      return result && answer(response, 200, json(result));
    }
    const resource = ['GET', 'HEAD'].includes(request.method!) && site.get(path);
    if (!resource) throw new HttpError(404, 'There is no such page.');
    answer(response, 200, resource);
  };
  const server = createServer(
    (request, response) => void handle(request, response).catch((error) => refuse(response, error)),
  );
  return {
    url: `http://localhost:${await listen(server, port)}/`,
    async close() {
      await api.close();
      server.close().closeAllConnections();
    },
  };
}
