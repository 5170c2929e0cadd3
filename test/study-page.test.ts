import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readScene } from '../src/index.ts';
import { serve } from '../src/server/server.ts';
import { expectWithin } from './helpers.ts';
import { expectAccessible, figures, names, settled, state, visit } from './page-driver.ts';
import { LINE_MASS, tinyTube } from './study-helpers.ts';

/** The server then has more, so the page streams from it. */
const withOneCore = () => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 1 });

test('a sweep that is stopped goes on after a reload, and a fit saves its scene', { tags: 'slow' }, async () => {
  const server = await serve({
    port: 0,
    threads: 2,
    opened: { name: 'tube.json', content: JSON.stringify(tinyTube()) },
  });
  await visit(
    server.url,
    false,
    async (page) => {
      await settled(page, 1);
      expect(await page.textContent('#route')).toContain('in the local process');
      await page.click('#study-tab');
      await page.getByLabel('Parameter 1', { exact: true }).selectOption({ label: 'Thickness' });
      await page.getByLabel('Values').fill('1..2.8:10');
      expect(await page.textContent('#study-outlook')).toBe('10 variants of “tube”.');

      // Two threads take eight at a time. Stop is pressed as the second batch is sent.
      const batches = [];
      await page.route('**/api/solve', async (route) => {
        batches.push(route.request().postDataJSON().scenes.length);
        if (batches.length === 2) await page.click('#stop');
        await (batches.length === 2 ? route.fulfill({ body: '' }) : route.continue());
      });
      await page.getByLabel('Values').press('Enter');
      await state(page, 'stopped');
      expect(await page.textContent('#status')).toBe('Stopped · 8 of 10 variants done');
      await page.reload();
      await page.locator('#notice').getByRole('button', { name: 'Go on' }).click();
      await state(page, 'finished');
      expect(batches).toEqual([8, 2, 2]);
      expect((await names(page)).slice(-2)).toEqual(['thickness 2.6 mm', 'thickness 2.8 mm']);
      expectWithin((await figures(page, 10)).mass, 30 * 2.8 * LINE_MASS, 0.002);
      // The thinnest wall has the lowest peak, so nothing beats it on both counts.
      expect(await page.locator('#best li').first().textContent()).toMatch(/tube|thickness 1 mm/);
      await expectAccessible(page);

      await page.click('#theme');
      await page.getByLabel('Fit', { exact: true }).check();
      await page.getByLabel('From', { exact: true }).fill('200');
      await page.locator('#study').getByLabel(/^to/).fill('600');
      await page.getByLabel('Target 1', { exact: true }).selectOption('Mean force');
      await page.locator('#study-targets input').fill('36');
      const [download] = await Promise.all([page.waitForEvent('download'), page.click('#study-start')]);
      // A stub that does not buckle carries its area times its yield stress, and a little more as it hardens.
      const { yieldStress } = readScene(readFileSync(await download.path())).materials.steel;
      expect(yieldStress).toBeLessThan(36_000 / 80);
      expect(yieldStress).toBeGreaterThan(0.75 * (36_000 / 80));
      expect(await page.textContent('#study-result h2')).toBe(`Fitted: yield stress ${yieldStress} MPa`);
      expect(await page.textContent('#study-log')).toMatch(/^Round 1yield stress 200 MPa/);
      await expectAccessible(page);
    },
    withOneCore,
  ).finally(() => server.close());
});
