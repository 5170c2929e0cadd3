import { afterAll, beforeAll, expect, test } from 'vitest';
import { serve } from '../src/server/server.ts';
import { smallTube } from './helpers.ts';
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
import { meshData, mixedScene } from './page-scenes.ts';

let server;
beforeAll(async () => void (server = await serve({ port: 0 })));
afterAll(() => server?.close());

const HOSTILE = '<img src=x onerror=alert(1)>';
const FIRST_PANE = '.pane:first-child canvas';
/** A steady 12 kN over 20 mm, as a German machine writes it: 240 J. */
const TEST_CSV = [
  'Probe 7',
  'Weg;Kraft',
  'mm;N',
  ...Array.from({ length: 41 }, (_, i) => `${(-i / 2).toFixed(1).replace('.', ',')};-12000,0`),
].join('\r\n');

async function replaceFirstRun(page, scene) {
  await state(page, 'running');
  await page.click('#stop');
  await state(page, 'stopped');
  await page.getByLabel('Actions for Square steel tube').click();
  await page.getByRole('menuitem', { name: 'Remove', exact: true }).click();
  await settled(page, 0);
  await drop(page, 'own.json', scene);
}

test.each([
  { webgpu: true, route: /in this browser, on .*\(software\)/ },
  { webgpu: false, route: /in this browser, on the processor/ },
])('with WebGPU $webgpu: crush, edit, compare with a test, reload, export and reopen', ({ webgpu, route }) =>
  visit(server.url, webgpu, async (page) => {
    // The first visit needs no click.
    await state(page, 'running');
    expect(await page.textContent('#route')).toMatch(route);
    await poll(() => page.textContent('.caption h2')).toBe('Square steel tube');
    await poll(async () => (await figures(page, 0)).stroke).toBeGreaterThan(0);
    await page.click('#pause');
    await page.waitForTimeout(1500);
    const paused = await page.textContent('#status');
    await page.waitForTimeout(1000);
    expect(await page.textContent('#status')).toBe(paused);
    await page.click('#pause');

    await replaceFirstRun(page, smallTube({}, { title: HOSTILE, endTime: 0.7 }));
    await settled(page, 1);
    // Abramowicz and Jones' formula gives 12 kN for this tube at a flow stress of 300 MPa, and inertia adds to it.
    const thin = await figures(page, 0);
    expect(thin.mean).toBeGreaterThan(10);
    // Unfiltered, it peaks above its squash load of 30 kN, and under the 147 kN of an elastic wave at this speed.
    expect(thin.peak).toBeGreaterThan(30);
    expect(thin.peak).toBeLessThan(147);
    expect(thin.sea).toBeCloseTo(thin.mean / (7.85e-3 * 120), 0);
    await poll(async () => (await countColours(page, FIRST_PANE)).warm).toBeGreaterThan(2000);

    await page.click('#form-tab');
    await page
      .getByLabel(/^Thickness/)
      .first()
      .fill('1.25');
    await poll(() => page.textContent('.caption p')).toMatch(/70\.\d g · not run yet/);
    await page.click('#run');
    await settled(page, 2);
    const thick = await figures(page, 1);
    expect(thick.change.mass).toBe(25);
    // The mean force grows at least as the area does, and at most as the bending moment.
    expect(thick.change.mean).toBeGreaterThan(25);
    expect(thick.change.mean).toBeLessThan(57);
    expect(await page.locator('#runs tbody th small').nth(1).textContent()).toBe('thickness 1.25, not 1');
    for (const plot of ['#force-plot', '#sea-plot', '#energy-plot']) {
      expect(Math.min(...Object.values(await countColours(page, plot)))).toBeGreaterThan(60);
    }

    await drop(page, '=1+1.csv', TEST_CSV);
    await page.getByLabel('Specimen mass').fill('60 g');
    await page.getByLabel('Specimen length').fill('60');
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Add' }).click();
    await settled(page, 3);
    await page.getByLabel('Stroke to').fill('10');
    await poll(() => figures(page, 2)).toMatchObject({ stroke: 10, mean: 12, energy: 120, sea: 12 });
    const before = await Promise.all([0, 1, 2].map((row) => figures(page, row)));
    expect(before.map(({ stroke }) => stroke)).toEqual([10, 10, 10]);

    await page.reload();
    await settled(page, 3);
    expect(await names(page)).toEqual([HOSTILE, `${HOSTILE} (2)`, '=1+1']);
    expect(await Promise.all([0, 1, 2].map((row) => figures(page, row)))).toEqual(before);
    expect(await page.locator('main img').count()).toBe(0);

    // The stored frames replay: the tube is bare at the start.
    await poll(async () => (await countColours(page, FIRST_PANE)).warm).toBeGreaterThan(2000);
    await page.locator('#time').press('Home');
    await poll(async () => (await countColours(page, FIRST_PANE)).warm).toBeLessThan(100);
    await page.locator('#time').press('End');

    const table = (await exported(page, 'Table (CSV)')).bytes.toString();
    expect(table).toMatch(/^"'=1\+1",10,12,12,100,120,60,12,/m);
    const report = (await exported(page, 'Report (HTML)')).bytes.toString();
    expect(report).not.toContain(HOSTILE);
    expect(report).toContain('&#60;img src=x');
    expect(report).toContain('<img src="data:image/png;base64,');
    expect((await exported(page, 'SEA plot (SVG)')).bytes.toString().match(/<polyline/g)).toHaveLength(3);
    expect((await exported(page, 'Force plot (PNG)')).bytes.readUInt32BE(16)).toBe(1440);
    const runFile = await exported(page, 'Run file');
    await drop(page, runFile.name, runFile.bytes);
    await settled(page, 4);
    expect(await figures(page, 3)).toEqual(before[1]);

    await page.getByRole('button', { name: /^Mean/ }).click();
    expect((await names(page)).slice(2)).toEqual([HOSTILE, '=1+1']);
    await page.getByLabel('Make =1+1 the baseline').check();
    await poll(async () => (await figures(page, 2)).change.mass).toBeCloseTo(-5.8, 0);

    await page.selectOption('#beside', { label: `Beside ${HOSTILE}` });
    await poll(async () => (await countColours(page, '.pane:last-child canvas')).warm).toBeGreaterThan(1000);
    expect(await page.locator('.pane:visible').count()).toBe(2);
    for (const tab of ['#form-tab', '#text-tab', '#balance-tab']) {
      await page.click(tab);
      await page.click('#theme');
      await page.waitForTimeout(300);
      await expectAccessible(page);
    }
    const checks = await page.textContent('#checks');
    expect(checks).toMatch(/^unsoundHourglass/);
    for (const name of ['Energy error', 'Added mass', 'Inertia']) expect(checks).toContain(name);
  }),
);

test('a composite by mode and ply, with its section, probe, link and video', { tags: 'slow' }, () =>
  visit(server.url, true, async (page) => {
    const shape = { type: 'extrusion', profile: { type: 'circle', diameter: 20 }, length: 25, elementSize: 4 };
    await replaceFirstRun(page, {
      include: ['t700-crush.jsonc', 'faa-rig.jsonc'],
      parts: { specimen: { shape, section: { type: 'shell', material: 'carbon', layup: '[0]2', thickness: 1.7 } } },
      test: { sea: '60 J/g', scatter: 0.05, source: 'a made-up test' },
      endTime: 0.6,
    });
    await settled(page, 1);
    expect(await page.textContent('.caption p')).toMatch(/crushed$/);
    expect(await page.textContent('#plot-notes')).toContain('a made-up test');
    expect(await page.inputValue('#contour')).toBe('damage');

    const warm = async () => (await countColours(page, FIRST_PANE)).warm;
    await page.click('#view-options .lil-root > .lil-title');
    await page.getByLabel('Walls').uncheck();
    await page.getByLabel('Fibre directions').check();
    await expectAccessible(page);
    await page.click('#view-options .lil-root > .lil-title');
    await poll(warm).toBeGreaterThan(500);
    await page.getByLabel('Colour by').selectOption('Failure mode');
    await page.getByLabel('Layer').selectOption('Ply 2, 0°');
    expect(await page.locator('#legend .modes').isVisible()).toBe(true);
    // The front turns from the ramp's red to the purple of crushed material.
    await poll(warm).toBeLessThan(50);

    await page.click(FIRST_PANE);
    await poll(() => page.textContent('#probe-values')).toMatch(/Fibre stress \(MPa\)-\d.*Thickness \(mm\)1\.70/);
    await expectAccessible(page);

    const video = await exported(page, 'Video of the crush');
    const { ALL_FORMATS, BufferSource, Input } = await import('mediabunny');
    const input = new Input({ source: new BufferSource(video.bytes), formats: ALL_FORMATS });
    expect(await input.computeDuration()).toBeCloseTo(5, 0);

    await page.click('#export');
    await page.getByRole('menuitem', { name: 'Copy a link' }).click();
    await page.waitForSelector('#notice.news');
    await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
    await settled(page, 2);
    expect(await page.locator('#runs tbody th small').nth(1).textContent()).toBe('same scene');

    await drop(page, 'bad.json', smallTube({}, { endTim: 1 }));
    await page.waitForSelector('#notice.error');
    expect(await page.textContent('#notice')).toMatch(/bad.json:\d+: endTim: .*Did you mean "endTime"/);
    expect(await names(page)).toHaveLength(2);
  }),
);

test('solids, lines and probes: cut, pick, plot and export', () =>
  // With something after the #, a first visit runs nothing.
  visit(`${server.url}#none`, true, async (page) => {
    await page.waitForSelector('body:not([inert])');
    expect(await page.isVisible('#probes-tab')).toBe(false);
    const { block, hanger, bob } = mixedScene().parts;
    const shape = { type: 'line', points: [-20, -50].map((x) => [x, -20, 10]) };
    const parts = { block, hanger: { ...hanger, shape, joinedTo: ['block'] }, bob };
    const probes = { [HOSTILE]: { type: 'motion', nodes: 'block.top' }, ball: { type: 'wall', wall: 'ball' } };
    await drop(page, 'mixed.json', mixedScene({ parts, probes, welds: {}, meshes: { own: { data: meshData() } } }));
    await settled(page, 1);
    expect(await page.textContent('#legend .looks')).toBe('SpringMass');
    expect(await page.textContent('#contour')).not.toContain('Thickness');

    await page.click('#probes-tab');
    expect(await page.locator('#probes .plot:visible').count()).toBe(3);
    await page.selectOption('#probes-name', 'ball');
    expect(await page.locator('#probes .plot:visible').count()).toBe(2);
    await poll(async () => (await countColours(page, '#probes')).blue).toBeGreaterThan(300);
    await expectAccessible(page);
    // 200 m/s for 0.06 ms.
    const lastRow = (await exported(page, 'Probes (CSV)')).bytes.toString().trim().split(',');
    expect(Number(lastRow.at(-1))).toBeCloseTo(12, 0);
    const report = (await exported(page, 'Report (HTML)')).bytes.toString();
    expect(report).toContain('<h2>Probe ball</h2>');
    expect(report).not.toMatch(/<img src=x|Float64Array/);

    await page.click('#view-options .lil-root > .lil-title');
    await page.getByLabel('Section plane').selectOption('Across y');
    await page.click('#view-options .lil-root > .lil-title');
    await poll(async () => (await countColours(page, FIRST_PANE)).warm).toBeGreaterThan(300);
    await page.click(FIRST_PANE);
    await poll(() => page.textContent('#probe-values')).toMatch(/^Elementhexahedron/);
    // Elements run along x, y and then z, so the row just behind the cut is the third of its layer.
    expect(Math.floor(((Number(await page.inputValue('#probe-element')) - 1) % 16) / 4)).toBe(2);
    await page.selectOption('#probe-part', 'hanger');
    await poll(() => page.textContent('#probe-values')).toMatch(/^ElementspringExtension/);

    await page.click('#text-tab');
    await page.getByLabel('Scene text').press('ControlOrMeta+End');
    await poll(() => page.textContent('#text')).toContain('kB, not shown)');
    await page.keyboard.type(' ');
    await poll(() => page.textContent('.caption p')).toMatch(/not run yet/);
  }));
