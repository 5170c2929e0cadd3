import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { readRunFile, resumption } from '../src/index.ts';
import { remoteEngine } from '../src/results/remote.ts';
import { serve } from '../src/server/server.ts';
import { STORAGE_FORMAT } from '../src/ui/storage.ts';
import { modelOf } from './helpers.ts';
import { drop, exported, figures, names, poll, settled, state, visit } from './page-driver.ts';
import { STRIP_DECK, meshData } from './page-scenes.ts';
import { tinyTube } from './study-helpers.ts';

let server;
beforeAll(async () => void (server = await serve({ port: 0 })));
afterAll(() => server?.close());

/** With something after the #, a first visit runs nothing. */
const visitIdle = (webgpu, check) =>
  visit(`${server.url}#none`, webgpu, async (page) => {
    await page.waitForSelector('body:not([inert])');
    await check(page);
  });
const notice = (page) => poll(async () => (await page.textContent('#notice:not([hidden])')).replace(/\s+/g, ' '));
/** A few seconds' work: 3,000 steps on a software adapter, and 100,000 on the processor. */
const longRun = (page) => tinyTube({ title: 'Long', longestStep: page.url().includes('backend=gpu') ? 1e-4 : 3e-6 });

async function pauseUnderWay(page) {
  await page.evaluate(() => {
    const watch = new MutationObserver(() => {
      if (!(document.querySelector('#progress').value > 0.001)) return;
      watch.disconnect();
      document.querySelector('#pause').click();
    });
    watch.observe(document.querySelector('#progress'), { attributes: true });
  });
  await drop(page, 'long.json', longRun(page));
  await state(page, 'paused');
  const count = () =>
    new Promise((done) => {
      indexedDB.open('crumple').onsuccess = ({ target: { result } }) => {
        result.transaction('checkpoints').objectStore('checkpoints').count().onsuccess = ({ target }) =>
          done(target.result);
        result.close();
      };
    });
  await poll(() => page.evaluate(count)).toBe(1);
}

async function expectAsUnbroken(page) {
  await state(page, 'finished');
  expect(await names(page)).toEqual(['Long']);
  const resumed = readRunFile((await exported(page, 'Run file')).bytes);
  await page.click('#run');
  await settled(page, 2);
  const { history, frames } = readRunFile((await exported(page, 'Run file')).bytes);
  expect([resumed.history, resumed.frames]).toEqual([history, frames]);
}

test("a run through the local server goes on from the page's checkpoint", { tags: 'slow' }, async () => {
  const [engine, model] = [await remoteEngine(server.url), modelOf(tinyTube({ endTime: 0.1 }))];
  const checkpoints = [];
  const onCheckpoint = (checkpoint) => void checkpoints.push(checkpoint);
  const [whole] = await (await engine.start([model], { onCheckpoint, checkpointSeconds: 0 })).run();
  const { from } = resumption(checkpoints[2]);
  const [{ history, frames }] = await (await engine.start([model], { from })).run();
  expect([history, frames]).toEqual([whole.history, whole.frames]);
});

test('a server that is closed first sends its last checkpoint, however large', { tags: 'slow' }, async () => {
  const own = await serve({ port: 0 });
  const scene = tinyTube();
  scene.parts.tube.shape.elementSize = 0.4;
  let [closing, checkpoint] = [];
  const onCheckpoint = (last) => void (checkpoint = last);
  const job = await (await remoteEngine(own.url)).start([modelOf(scene)], { onCheckpoint, checkpointSeconds: 1e3 });
  const [{ summary }] = await job.run(({ fraction }) => fraction > 0 && (closing ??= own.close()));
  await closing;
  expect(summary.stop.message).toMatch(/interrupted/);
  expect(checkpoint.progress.steps).toBe(summary.steps);
});

test.each([true, false])(
  'with WebGPU %s, a closed tab keeps its curves and offers to go on',
  { tags: 'slow' },
  (webgpu) =>
    visitIdle(webgpu, async (first) => {
      await pauseUnderWay(first);
      const [address] = first.url().split('#');
      await first.close();
      const page = await first.context().newPage();
      await page.goto(address);
      await notice(page).toMatch(/Long was broken off.*kept up to 0\.\d+ ms/);
      expect((await figures(page, 0)).stroke).toBeGreaterThan(0);

      await page.click('#notice-action');
      await expectAsUnbroken(page);
    }),
);

test('a lost device keeps the curves, and the run goes on in a hidden tab', { tags: 'slow' }, () =>
  visitIdle(true, async (page) => {
    await page.addInitScript(() => {
      const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (...request) {
        return (window.device = await requestDevice.apply(this, request));
      };
      if (!history.state?.goOn) return;
      // What a browser does to a hidden tab, until the run has ended.
      const { requestAnimationFrame: frame, setTimeout: later } = window;
      const isHidden = () => document.body?.dataset.state !== 'finished';
      window.requestAnimationFrame = (draw) =>
        isHidden() ? later(() => window.requestAnimationFrame(draw), 50) : frame(draw);
      window.setTimeout = (act, delay) => later(act, isHidden() ? Math.max(delay, 60_000) : delay);
    });
    await page.reload();
    await page.waitForSelector('body:not([inert])');
    await pauseUnderWay(page);
    await page.evaluate(() => (window.device.destroy(), document.querySelector('#pause').click()));
    await notice(page).toMatch(/its curves are kept.*device was lost.*Go on/);
    expect((await figures(page, 0)).stroke).toBeGreaterThan(0);
    await page.click('#notice-action');
    await expectAsUnbroken(page);
  }),
);

/** Replaces the page's database with one that was dumped. It runs in the page. */
async function install({ version, stores }) {
  const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
  await done(indexedDB.deleteDatabase('crumple'));
  const opening = indexedDB.open('crumple', version);
  opening.onupgradeneeded = () => {
    for (const [name, { keyPath, items }] of Object.entries(stores)) {
      const store = opening.result.createObjectStore(name, { keyPath });
      for (const [key, value] of items)
        store.put(
          value?.base64 ? Uint8Array.from(atob(value.base64), (c) => c.charCodeAt(0)) : value,
          keyPath ? undefined : key,
        );
    }
  };
  (await done(opening)).close();
}

test('storage of every format opens; a newer one is left alone; a full one offers a download', { tags: 'slow' }, () =>
  visitIdle(false, async (page) => {
    const reloadWith = async (dump) => {
      await page.evaluate(install, dump);
      await page.reload();
    };
    await reloadWith({ version: STORAGE_FORMAT + 1, stores: {} });
    await notice(page).toMatch(/from a newer release, and are left as they are/);
    await page.close();

    page = await (await page.context().browser().newContext()).newPage();
    await page.goto(`${server.url}#none`);
    await page.waitForSelector('body:not([inert])');
    for (let format = 1; format <= STORAGE_FORMAT; format++) {
      await reloadWith(JSON.parse(readFileSync(`test/samples/storage-format-${format}.idb`, 'utf8')));
      await settled(page, 1);
      // 80 square mm at a little over 250 MPa.
      expect(Math.round((await figures(page, 0)).mean)).toBe(21);
      expect(readRunFile((await exported(page, 'Run file')).bytes).title).toBe('Stub');
    }

    page = await (await page.context().browser().newContext()).newPage();
    const session = await page.context().newCDPSession(page);
    await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(server.url).origin, quotaSize: 20_000 });
    await page.goto(`${server.url}#none`);
    await page.waitForSelector('body:not([inert])');
    await drop(page, 'big.json', tinyTube({ title: 'Big' }));
    await state(page, 'finished');
    await notice(page).toMatch(/Big will be lost on a reload.*storage is full.*Download/);
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#notice-action')]);
    expect(readRunFile(readFileSync(await download.path())).summary.status).toBe('finished');
  }),
);

const isLeavingQuestioned = (page) =>
  page.evaluate(() => !window.dispatchEvent(new Event('beforeunload', { cancelable: true })));
const chooseAction = async (page, run, name) => {
  await page.getByLabel(`Actions for ${run}`, { exact: true }).click();
  await page.getByRole('menuitem', { name, exact: true }).click();
};
async function solveShort(page, title, rows) {
  await drop(page, 'short.json', tinyTube({ title, endTime: 0.02 }));
  await settled(page, rows);
}

test('a second tab leaves a run that the first is solving alone, and follows it', { tags: 'slow' }, () =>
  visitIdle(false, async (first) => {
    await pauseUnderWay(first);
    const second = await first.context().newPage();
    await second.goto(server.url);
    await settled(second, 1);
    await poll(() => second.isEnabled('#play')).toBe(true);
    expect.soft(await second.isVisible('#notice')).toBe(false);

    await first.click('#pause');
    await state(first, 'finished');
    await second.getByLabel('Plot Long').uncheck();
    await second.reload();
    await settled(second, 1);
    // 5 m/s for 0.3 ms.
    expect((await figures(second, 0)).stroke).toBeCloseTo(1.5, 1);
    await poll(() => first.getByLabel('Plot Long').isChecked()).toBe(false);

    await first.click('#form-tab');
    await first
      .getByLabel(/^Thickness/)
      .first()
      .fill('1.25');
    await poll(() => first.textContent('.caption p')).toMatch(/not run yet/);
    await poll(() => isLeavingQuestioned(first)).toBe(false);
    await solveShort(second, 'Other', 2);
    await notice(first).toMatch(/edits will be lost.*another tab/i);
    expect([await isLeavingQuestioned(first), await isLeavingQuestioned(second)]).toEqual([true, false]);
  }),
);

test('a refused run is stored once there is room; blocked storage is told of after a run', { tags: 'slow' }, () =>
  visitIdle(false, async (page) => {
    await solveShort(page, 'Old', 1);
    await page.evaluate(() => {
      const { put, delete: remove } = IDBObjectStore.prototype;
      IDBObjectStore.prototype.put = () => {
        throw new DOMException('', 'QuotaExceededError');
      };
      IDBObjectStore.prototype.delete = function (key) {
        IDBObjectStore.prototype.put = put;
        return remove.call(this, key);
      };
    });
    await solveShort(page, 'New', 2);
    await notice(page).toMatch(/New will be lost.*Remove older runs/);
    expect.soft(await isLeavingQuestioned(page)).toBe(true);
    await chooseAction(page, 'Old', 'Remove');
    await notice(page).toMatch(/Removed Old/);
    await page.reload();
    await page.waitForSelector('body:not([inert])');
    expect.soft(await names(page)).toEqual(['New']);
    expect.soft(await page.textContent('#form .editor-status')).toBe('24 elements');

    await page.addInitScript(() => {
      indexedDB.open = () => {
        throw new DOMException('It is denied.', 'SecurityError');
      };
    });
    await page.reload();
    await page.waitForSelector('body:not([inert])');
    await solveShort(page, 'Lone', 1);
    expect(await page.isVisible('#notice')).toBe(true);
    await notice(page).toMatch(/Lone will be lost on a reload.*It is denied.*Download/);
    expect(await isLeavingQuestioned(page)).toBe(true);
  }),
);

test('no failure goes unsaid, no two rows share a name, and a pasted mesh stays', { tags: 'slow' }, () =>
  visitIdle(false, async (page) => {
    const shown = async () => ((await page.isVisible('#notice')) ? page.textContent('#notice') : '');
    const give = (files) =>
      page.setInputFiles(
        '#file',
        Object.entries(files).map(([name, text]) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })),
      );
    const scene = tinyTube({ title: 'Short', endTime: 0.02 });
    await give({ 'a.crumple': 'cut', 'b.crumple': 'cut', 'short.json': JSON.stringify(scene) });
    await settled(page, 1);
    expect.soft(await shown()).toMatch(/a\.crumple: this is not a whole.*b\.crumple: this is not a whole/s);

    await page.click('#text-tab');
    await page.getByLabel('Scene text').waitFor();
    await page.getByLabel('Scene text').press('ControlOrMeta+a');
    // Time stands still, so that the paste and the key after it are one step.
    await page.evaluate(() => (performance.now = () => 1e6));
    const data = meshData();
    await page.keyboard.insertText(JSON.stringify({ ...scene, meshes: { own: { data } } }));
    await poll(() => page.textContent('#text')).toContain('not shown)');
    await page.keyboard.press('ControlOrMeta+End');
    await page.keyboard.type(' ');
    await page.evaluate(() => delete performance.now);
    expect.soft((await exported(page, 'Scene (JSON)')).bytes.toString()).toContain(JSON.stringify(data));

    const deck = STRIP_DECK['main.k'].replace('parts/', '').replace(/\*AIRBAG.*\n1\n/, '');
    await give({ 'main.k': deck, 'mesh.k': STRIP_DECK['parts/mesh.k'] });
    await page.locator('#question').getByLabel('Units').selectOption('mm-ms-g');
    await page.getByRole('button', { name: 'Open', exact: true }).click();
    await settled(page, 2);
    await page.click('#form-tab');
    await page.getByLabel('Parameter thick').fill('3 mm?');
    await page.click('#run');
    await settled(page, 3);
    expect.soft(await shown()).toMatch(/without the last change/);

    await chooseAction(page, (await names(page))[1], 'Rename');
    await page.keyboard.type('Short\n');
    expect.soft((await names(page)).slice(0, 2)).toEqual(['Short', 'Short (2)']);

    page.removeAllListeners('pageerror');
    await page.evaluate(() => void setTimeout(() => Promise.reject(new Error('Nothing foresaw it.'))));
    await page.waitForTimeout(300);
    expect(await shown()).toMatch(/Nothing foresaw it/);
  }),
);
