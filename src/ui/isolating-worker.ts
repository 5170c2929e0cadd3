/** A service worker that adds the headers which isolate the page. It keeps nothing, and leaves the host's other pages alone. */

interface FetchEvent extends Event {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

const folder = new URL('.', location.href).href;

async function isolated(request: Request): Promise<Response> {
  const response = await fetch(request);
  if (!response.ok) return response;
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  return new Response(response.body, { headers });
}

addEventListener('fetch', (event) => {
  const { request } = event as FetchEvent;
  const isPage = [folder, `${folder}index.html`].includes(request.url.replace(/[?#].*/, ''));
  const isWorker = request.destination === 'worker' && request.url.startsWith(`${folder}assets/`);
  if (isPage || isWorker) (event as FetchEvent).respondWith(isolated(request));
});
