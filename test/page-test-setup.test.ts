import { afterAll, beforeAll, expect, test } from 'vitest';
import { range } from '../src/mesh/vector.ts';
import { serve } from '../src/server/server.ts';
import { drop, expectAccessible, figures, poll, settled, visit } from './page-driver.ts';

let server;
beforeAll(async () => void (server = await serve({ port: 0 })));
afterAll(() => server?.close());

/** A load cell that reads 2 kN too much. After 10 mm, the load rises to 20 kN in 1 mm and stays there for 49 more. */
const CSV = ['Travel (mm),Load (kN)', ...range(0, 61).map((at) => `${at},${at > 10 ? 22 : 2}`)].join('\n');

test("a test's touch, tare, mass and length are shown, corrected and kept", () =>
  visit(`${server.url}#none`, false, async (page) => {
    const fill = (label, text) => page.getByLabel(label, { exact: true }).fill(text);
    const press = (name) => page.getByRole('dialog').getByRole('button', { name }).click();
    const shown = () => page.locator('.curve-dialog input').evaluateAll((inputs) => inputs.map(({ value }) => value));
    const open = async () => {
      await page.getByRole('button', { name: 'Actions for rig' }).click();
      await page.getByRole('menuitem', { name: 'Touch, tare' }).click();
      await page.waitForSelector('.curve-dialog');
    };
    const refusal = () => page.locator('.curve-dialog [role=alert]:not(:empty)').textContent();

    await page.waitForSelector('body:not([inert])');
    await drop(page, 'rig.csv', CSV);
    await fill('Specimen mass', '100');
    await fill('Specimen length', '0.1');
    await press('Add');
    expect(await refusal()).toContain('cannot have a stroke of 50 mm');
    await fill('Specimen length', '100');
    await press('Add');
    await settled(page, 1);
    expect(await figures(page, 0)).toMatchObject({ stroke: 50, peak: 20, energy: 990 });

    await open();
    expect(await shown()).toEqual(['10 mm', '2 kN', '100 g', '100 mm']);
    await fill('First touch', '70');
    await press('Apply');
    expect(await refusal()).toContain('outside the curve');
    await expectAccessible(page);
    await fill('First touch', '2 cm');
    await fill('Tare', '0');
    await fill('Specimen mass', '0.2 kg');
    await press('Apply');
    await poll(() => figures(page, 0)).toMatchObject({ stroke: 40, peak: 22 });

    await page.reload();
    await settled(page, 1);
    await open();
    expect(await shown()).toEqual(['20 mm', '0 kN', '200 g', '100 mm']);
    await fill('First touch', '');
    await fill('Tare', '');
    await press('Apply');
    await poll(() => figures(page, 0)).toMatchObject({ stroke: 50, peak: 20, energy: 990 });
  }));
