/** Lets the user choose what to solve on. The choice is in the address, as `?backend=cpu&threads=4`. */
import type { BackendChoice } from '../cpu/choose.ts';
import { find, setText } from './dom.ts';

const KEYS = ['backend', 'threads'];

/** `defaults` are those that the serving process was started with. */
export function readChoice(defaults: BackendChoice = {}): BackendChoice {
  const query = new URLSearchParams(location.search);
  return {
    backend: (query.get('backend') as BackendChoice['backend']) || defaults.backend,
    threads: query.get('threads') ? Number(query.get('threads')) : defaults.threads,
  };
}

/** The page's address with the choice, and with nothing else that it was given. */
export function bareAddress(): string {
  const kept = new URLSearchParams([...new URLSearchParams(location.search)].filter(([key]) => KEYS.includes(key)));
  return kept.size ? `${location.pathname}?${kept}` : location.pathname;
}

export function setUpBackendDialog({ backend = 'auto', threads }: BackendChoice, whyNoGpu = ''): void {
  const dialog = find<HTMLDialogElement>('#backend');
  const form = find<HTMLFormElement>('#backend form');
  find<HTMLSelectElement>('#backend select').value = backend;
  find<HTMLInputElement>('#backend input').value = String(threads ?? '');
  setText(find('#backend-note'), whyNoGpu);
  find('#route').addEventListener('click', () => dialog.showModal());
  form.addEventListener('submit', ({ submitter }) => {
    if (submitter?.id !== 'backend-apply') return;
    const chosen = [...new FormData(form)].filter(([, value]) => value) as [string, string][];
    // The history's state says that the server's file has been opened already.
    history.replaceState(history.state, '', `${location.pathname}?${new URLSearchParams(chosen)}`);
    location.reload();
  });
}
