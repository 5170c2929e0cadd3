/** Uses the page as a person would. */
import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect } from 'vitest';
import { launchBrowser } from './browser.ts';

/**
 * With `webgpu`, the page is told to solve on the browser's software adapter; without, the browser has none.
 * Fails on any error in the console, any dialog, and any request that leaves the page's own address.
 */
export async function visit(url, webgpu, check, initScript?) {
  const browser = await launchBrowser({ webgpu });
  try {
    const permissions = ['clipboard-read', 'clipboard-write'];
    const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, permissions });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    page.on('dialog', (dialog) => {
      if (dialog.type() !== 'beforeunload') faults.push(`dialog: ${dialog.message()}`);
      void dialog.accept();
    });
    page.on('request', (request) => {
      if (!/^(data|blob):/.test(request.url()) && !request.url().startsWith(url.replace(/[?#].*/, '')))
        faults.push(request.url());
    });
    if (initScript) await page.addInitScript(initScript);
    const address = new URL(url);
    if (webgpu) address.searchParams.set('backend', 'gpu');
    await page.goto(address.href);
    await check(page);
    expect(faults).toEqual([]);
  } finally {
    await browser.close();
  }
}

export const drop = (page, name, content) => {
  const isScene = typeof content === 'object' && !(content instanceof Uint8Array);
  const bytes = Buffer.from(isScene ? JSON.stringify({ units: 'mm-ms-g', ...content }, null, 1) : content);
  return page.evaluate(
    ([name, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, bytes.toString('base64')],
  );
};

export const state = (page, name) => page.waitForSelector(`body[data-state="${name}"]`);
export const poll = (read) => expect.poll(read, { timeout: 30_000 });
export const names = (page) => page.locator('#runs tbody .name').allTextContents();

/** Waits until the table has this many rows, and none is being solved. */
export async function settled(page, rows) {
  await page.waitForFunction(
    (rows) =>
      document.querySelectorAll('#runs tbody tr').length === rows &&
      !document.querySelector('#runs .verdict.solving:not([hidden])') &&
      !['running', 'preparing'].includes(document.body.dataset.state),
    rows,
  );
}

/** A row's figures, and their changes from the baseline, by column. */
export async function figures(page, row) {
  const cells = page.locator('#runs tbody tr').nth(row).locator('.figure');
  const keys = ['stroke', 'peak', 'mean', 'efficiency', 'energy', 'mass', 'sea'];
  const read = async (part) => {
    const texts = await cells.locator(part).allTextContents();
    return Object.fromEntries(keys.map((key, i) => [key, parseFloat(texts[i].replace('−', '-'))]));
  };
  return { ...(await read('span')), change: await read('small') };
}

export async function exported(page, label) {
  await page.click('#export');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: label }).click(),
  ]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Counts what the user sees in an element: its strongly red or orange pixels, and its strongly blue ones. */
export async function countColours(page, selector) {
  const picture = await page.screenshot({ clip: await page.locator(selector).boundingBox() });
  return page.evaluate(async (base64) => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    const counts = { warm: 0, blue: 0 };
    for (let at = 0; at < data.length; at += 4) {
      if (data[at] - data[at + 2] > 70) counts.warm++;
      if (data[at + 2] - data[at] > 100) counts.blue++;
    }
    return counts;
  }, picture.toString('base64'));
}

export async function expectAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(' ')}`)).toEqual([]);
}
