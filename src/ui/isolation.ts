/** Workers share memory only in an isolated page. A static host does not send the headers for that, so a service worker adds them. */
import script from './isolating-worker.ts?worker&url';

const TRIED = 'crumple-isolation-tried';
/** In ms. */
const LONGEST_WAIT = 3000;

/** Reloads the page, once, if that will isolate it. Otherwise it returns, and the page solves on one thread. */
export async function isolate(): Promise<void> {
  try {
    const hasTried = sessionStorage.getItem(TRIED);
    sessionStorage.removeItem(TRIED);
    if (hasTried || crossOriginIsolated || navigator.hardwareConcurrency < 2 || top !== self) return;
    await navigator.serviceWorker.register(script);
    const late = new Promise((done) => setTimeout(done, LONGEST_WAIT));
    if (!(await Promise.race([navigator.serviceWorker.ready, late]))) return;
    sessionStorage.setItem(TRIED, 'yes');
  } catch {
    // The browser's settings forbid storage or service workers, or the page is not secure.
    return;
  }
  location.reload();
  await new Promise(() => {});
}
