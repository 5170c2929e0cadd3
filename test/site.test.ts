import { createServer, request } from 'node:http';
import { availableParallelism } from 'node:os';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readRunFile, writeRunFile } from '../src/index.ts';
import { remoteEngine } from '../src/results/remote.ts';
import { serve } from '../src/server/server.ts';
import { buildSite } from '../src/server/site.ts';
import { modelOf, smallTube, useGpu } from './helpers.ts';
import {
  countColours,
  drop,
  expectAccessible,
  exported,
  figures,
  names,
  poll,
  settled,
  state,
  visit,
} from './page-driver.ts';

const { run } = useGpu();
const SCENE = smallTube({}, { title: 'Kept', endTime: 0.3 });
let server, solved;
beforeAll(async () => {
  solved = await run(SCENE);
  server = await serve({ port: 0, opened: { name: 'kept.crumple', content: writeRunFile(solved) } });
});
afterAll(() => server?.close());

/** Unlike `fetch`, this sends the path and the headers as they are given. */
const ask = (path, headers = {}, body = undefined) =>
  new Promise((resolve, reject) => {
    const options = { host: '127.0.0.1', port: new URL(server.url).port, path, headers, method: body ? 'POST' : 'GET' };
    request(options, async (response) => {
      resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() });
    })
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
const JSON_TYPE = { 'Content-Type': 'application/json' };

test('the server answers only its own page', async () => {
  expect((await ask('/')).status).toBe(200);
  for (const Host of ['example.test', 'localhost.example.test', '127.0.0.1.example.test:80']) {
    expect((await ask('/opened', { Host })).status).toBe(403);
  }
  for (const Origin of ['http://example.test', 'http://localhost:1', 'null']) {
    expect((await ask('/api/adapter', { ...JSON_TYPE, Origin }, {})).status).toBe(403);
  }
  expect((await ask('/api/adapter', { 'Content-Type': 'text/plain' }, {})).status).toBe(415);
});

test('the server gives no file but the one it was started with', async () => {
  expect((await ask('/opened')).status).toBe(200);
  for (const path of [
    '/package.json',
    '/../package.json',
    '/assets/%2e%2e/package.json',
    `/@fs${process.cwd()}/package.json`,
  ]) {
    expect((await ask(path)).status).toBe(404);
  }
  const refused = await ask('/api/solve', JSON_TYPE, {
    scenes: [{ include: `${process.cwd()}/scenes/steel-square-tube.json` }],
  });
  expect(refused).toMatchObject({ status: 400, text: expect.stringContaining('is not found') });
  expect((await ask('/api/solve', JSON_TYPE, { scenes: 3 })).status).toBe(400);
});

test('a port that is taken is refused in words', () =>
  expect(serve({ port: Number(new URL(server.url).port) })).rejects.toThrow(/is in use/));

test('a streamed run has the same bits as a local one', async () => {
  const job = await (await remoteEngine(server.url)).start([modelOf(SCENE)]);
  const [streamed] = await job.run();
  expect(streamed.history).toEqual(solved.history);
  expect(streamed.frames.at(-1)).toEqual(solved.frames.at(-1));
  expect(streamed.summary.crush).toEqual(solved.summary.crush);
});

test('a run whose connection breaks keeps its curves', async () => {
  const job = await (await remoteEngine(server.url)).start([modelOf(smallTube())]);
  const [{ summary, history }] = await job.run(({ fraction }) => fraction > 0.02 && job.destroy());
  expect(summary.stop.message).toMatch(/no longer answers/);
  expect(history.time_ms.length).toBeGreaterThan(5);
});

test('the page opens the run that the server was started with, once', () =>
  visit(server.url, false, async (page) => {
    await page.waitForFunction(() => history.state?.served);
    await page.reload();
    await poll(() => page.textContent('.caption h2')).toBe('Kept');
    expect(await names(page)).toEqual(['Kept']);
  }));

/** Serves the built site as a static host would, with no headers of ours, while `work` runs. */
async function hosting(work) {
  const site = await buildSite();
  const host = createServer(({ url }, response) => {
    const [path] = url.split('?');
    const found = path.startsWith('/some/path/') && site.get(path.slice('/some/path/'.length) || 'index.html');
    response.writeHead(found ? 200 : 404, found ? { 'Content-Type': found.type } : {}).end(found?.body);
  });
  await new Promise((done) => host.listen(0, '127.0.0.1', done));
  await work(`http://127.0.0.1:${host.address().port}/some/path/`).finally(() => host.close());
}

test('on a static host with no WebGPU, the page solves on every core, to the bits that Node gives', () =>
  hosting((url) =>
    visit(`${url}#none`, false, async (page) => {
      await page.waitForSelector('body:not([inert])');
      expect(await page.textContent('#route')).toContain(
        `in this browser, on the processor, with ${availableParallelism()} thread`,
      );
      await drop(page, 'own.json', SCENE);
      await settled(page, 1);
      const { summary, history } = readRunFile((await exported(page, 'Run file')).bytes);
      expect(summary.backend).toBe('cpu');
      if (solved.summary.backend === 'cpu')
        expect(history.force_kN).toEqual(readRunFile(writeRunFile(solved)).history.force_kN);

      await page.click('#route');
      await expectAccessible(page);
      await page.getByLabel('Threads').fill('1');
      await page.click('#backend-apply');
      await page.waitForSelector('#route:has-text("with 1 thread")');
    }),
  ));

test('a page that has nothing to solve on says why, loads no solver, and still compares run files', () =>
  hosting((url) =>
    visit(`${url}?backend=gpu#none`, false, async (page) => {
      await page.waitForSelector('body:not([inert])');
      await page.click('#run');
      await poll(() => page.textContent('#notice')).toMatch(
        /cannot be solved here.*cannot use a GPU.*choose what to solve on/s,
      );
      const loaded = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
      expect(loaded.filter((name) => /thread|workers|naga/.test(name))).toEqual([]);
      for (const rows of [1, 2]) {
        await drop(page, 'kept.crumple', writeRunFile(solved));
        await settled(page, rows);
      }
      expect((await figures(page, 1)).mean).toBeCloseTo(solved.summary.crush.meanForce_kN, 0);
      await poll(async () => (await countColours(page, '.pane canvas')).warm).toBeGreaterThan(1000);
      await drop(page, 'cut.crumple', writeRunFile(solved).subarray(0, 5000));
      await poll(() => page.textContent('#notice')).toMatch(/cut.crumple: this is not a whole run file/);
    }),
  ));

test('the Benchmark button measures a case, and its figures can be copied', { tags: 'slow' }, () =>
  visit(server.url, false, async (page) => {
    await page.click('#benchmark-open');
    await page.click('#benchmark-start');
    await page.click('#benchmark-copy');
    await expectAccessible(page);
    const copied = await page.evaluate(() => navigator.clipboard.readText());
    expect(copied).toMatch(/^Crumple on \S.*\| Elements +\| 3000 /s);
    // Three a step, two for a search in every 16, and a sample in every 16.
    expect(Number(/Dispatches a step +\| (\S+)/.exec(copied)[1])).toBeCloseTo(3 + 3 / 16, 1);
    await page.keyboard.press('Escape');
    await state(page, 'stopped');
  }),
);
