/** The page's memory over many runs, on each route. */
import { markdownTable } from '../src/report/benchmark.ts';
import { serve } from '../src/server/server.ts';
import { launchBrowser } from '../test/browser.ts';

const RUNS = 20;
const SCENE = {
  units: 'mm-ms-g',
  materials: {
    steel: { type: 'plastic', density: 7.85e-3, youngsModulus: 210000, poissonsRatio: 0.3, yieldStress: 250 },
  },
  parts: {
    tube: {
      shape: { type: 'extrusion', profile: { type: 'rectangle', width: 60, depth: 60 }, length: 100, elementSize: 4 },
      section: { type: 'shell', material: 'steel', thickness: 1.5 },
    },
  },
  walls: { platen: { at: 'tube.top', speed: 10 } },
  endTime: 0.04,
};

/** Counts the bytes of the GPU buffers that the page has made and not destroyed. It runs in the page. */
const COUNT_BUFFERS = `
  window.liveBuffers = new Map();
  if (window.GPUDevice) {
    const [create, destroy] = [GPUDevice.prototype.createBuffer, GPUBuffer.prototype.destroy];
    const ids = new WeakMap();
    let count = 0;
    GPUDevice.prototype.createBuffer = function (descriptor) {
      const buffer = create.call(this, descriptor);
      ids.set(buffer, ++count);
      liveBuffers.set(count, buffer.size);
      return buffer;
    };
    GPUBuffer.prototype.destroy = function () {
      liveBuffers.delete(ids.get(this));
      destroy.call(this);
    };
  }`;

export async function measurePageMemory(): Promise<string[]> {
  const server = await serve({ port: 0, opened: { name: 'tube.json', content: JSON.stringify(SCENE) } });
  const rows = [['Solving', 'After run', 'Heap, MB', 'Arrays, MB', 'GPU buffers, MB']];
  for (const webgpu of [true, false]) {
    const browser = await launchBrowser({ webgpu });
    const page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    await page.addInitScript(COUNT_BUFFERS);
    await page.goto(`${server.url}?backend=${webgpu ? 'gpu' : 'cpu'}`);
    const inspector = await page.context().newCDPSession(page);
    for (let run = 1; run <= RUNS; run++) {
      if (run > 1) await page.click('#run');
      await page.waitForSelector(`body[data-state=finished] #runs tbody tr:nth-child(${run}) .verdict:not(.solving)`);
      if (![2, RUNS / 2, RUNS].includes(run)) continue;
      await page.waitForTimeout(500);
      await inspector.send('HeapProfiler.collectGarbage');
      const { usedSize, backingStorageSize } = await inspector.send('Runtime.getHeapUsage');
      const buffers: number = await page.evaluate('[...liveBuffers.values()].reduce((sum, size) => sum + size, 0)');
      const sizes = [usedSize, backingStorageSize, buffers].map((bytes) => (bytes / 1e6).toFixed(1));
      rows.push([webgpu ? 'On WebGPU' : 'On the processor', String(run), ...sizes]);
    }
    await browser.close();
  }
  await server.close();
  return [markdownTable(rows)];
}
