/** Where this page solves: on the browser's GPU, in the process that serves it if that is faster, or on its own workers. */
import { checkChoice, type BackendChoice } from '../cpu/choose.ts';
import { requestGpu } from '../cpu/page/request.ts';
import { describeAdapter, requestAdapter } from '../gpu/adapter.ts';
import { describeGpu, type Gpu } from '../gpu/device.ts';
import { WebGpuDevice } from '../gpu/webgpu.ts';
import { gpuEngine, type Engine } from '../results/engine.ts';
import { remoteEngine } from '../results/remote.ts';
import { SERVER_META, type ServerFacts } from '../results/wire.ts';
import { readChoice, setUpBackendDialog } from './backend-dialog.ts';
import { find } from './dom.ts';
import { isolate } from './isolation.ts';
import { showNotice } from './notice.ts';

export interface Route {
  /** For the view, which then shares it with the solver. */
  device?: GPUDevice;
  engine?: Engine;
  /** It had an engine, and only a reload gives it another. */
  isLost?: boolean;
  /** Why there is no engine, and what would give one. */
  advice: string[];
}

const serverMeta = document.querySelector<HTMLMetaElement>(`meta[name="${SERVER_META}"]`);
/** Undefined on a static site. */
export const server = serverMeta ? (JSON.parse(serverMeta.content) as ServerFacts) : undefined;

function whyNoGpu(): string {
  if (!isSecureContext) return 'Browsers offer WebGPU only to secure pages. Open this one through localhost or https.';
  if (!navigator.gpu) return 'This browser does not have WebGPU. A current Chrome, Edge, Firefox or Safari does.';
  return 'This browser has WebGPU but cannot use a GPU. Turn on hardware acceleration and update the graphics driver. In Chrome on Linux, also enable chrome://flags/#enable-unsafe-webgpu and chrome://flags/#enable-vulkan.';
}

function announce(route: 'browser' | 'server' | 'none', text: string): void {
  document.body.dataset.route = route;
  Object.assign(find('#route'), { textContent: text, title: text });
}

function inBrowser(gpu: Gpu): Route {
  announce('browser', `Solving in this browser, on ${describeGpu(gpu)}`);
  const device = gpu.device instanceof WebGpuDevice ? gpu.device.native : undefined;
  const route: Route = { device, engine: gpuEngine(gpu), advice: [] };
  const what = device ? 'The GPU' : 'The solver';
  void gpu.device.lost.then((cause) => {
    route.engine = undefined;
    route.isLost = true;
    route.advice = [`${what} stopped responding: ${cause}`, 'Your runs are kept. Reload the page to solve again.'];
    announce('none', `${what} stopped responding: reload the page`);
    showNotice('error', `${what} was lost`, route.advice);
  });
  return route;
}

/** Whether the serving process beats a browser that has no GPU, and is what was asked for. */
function isBetter(engine: Engine, { backend = 'auto', threads }: BackendChoice): boolean {
  if (engine.backend === 'gpu') return backend !== 'cpu';
  const cores = crossOriginIsolated ? navigator.hardwareConcurrency : 1;
  return backend !== 'gpu' && (threads ?? engine.threads) === engine.threads && engine.threads! > cores;
}

async function openRoute(choice: BackendChoice): Promise<Route> {
  const adapter = await requestAdapter(navigator.gpu).catch(() => undefined);
  const hasGpu = adapter && (choice.backend === 'gpu' || !describeAdapter(adapter).software);
  setUpBackendDialog(choice, hasGpu ? undefined : whyNoGpu());
  checkChoice(choice);
  if (!hasGpu || choice.backend === 'cpu') {
    const engine = server && (await remoteEngine(document.baseURI).catch(() => undefined));
    if (engine && isBetter(engine, choice)) {
      announce('server', `Solving in the local process, on ${describeGpu(engine)}`);
      return { engine, advice: [] };
    }
    if (choice.backend === 'gpu') throw new Error(whyNoGpu());
    if (!server && choice.threads !== 1) await isolate();
  }
  return inBrowser(await requestGpu(navigator.gpu, choice));
}

export function findRoute(): Promise<Route> {
  return openRoute(readChoice(server)).catch(({ message }: Error) => {
    announce('none', 'Nothing can be solved here, but runs and tests open');
    const choose = 'Press the note in the header to choose what to solve on.';
    return { advice: [message, choose, 'You can still edit scenes, and open and compare run files and tests.'] };
  });
}
