/** The strip that says what went wrong, or what to keep in mind. */
import { describeProblem, InputError } from '../scene/problems.ts';
import { element, find } from './dom.ts';

const notice = find('#notice');
const actionButton = find<HTMLButtonElement>('#notice-action');
find('#notice-close').addEventListener('click', hideNotice);

/** In ms. News leaves by itself; a warning or an error stays. */
const NEWS_TIME = 10_000;
let timer = 0;

export interface Action {
  label: string;
  act(): void;
}

export function showNotice(
  kind: 'error' | 'warning' | 'news',
  heading: string,
  lines: string[] = [],
  action?: Action,
): void {
  notice.className = kind;
  find('#notice h2').textContent = heading;
  find('#notice ul').replaceChildren(...lines.map((line) => element('li', {}, line)));
  actionButton.hidden = !action;
  actionButton.textContent = action?.label ?? '';
  actionButton.onclick = action
    ? () => {
        hideNotice();
        action.act();
      }
    : null;
  notice.hidden = false;
  clearTimeout(timer);
  if (kind === 'news') timer = window.setTimeout(hideNotice, NEWS_TIME);
}

export function hideNotice(): void {
  notice.hidden = true;
  // An action may hold on to a removed run.
  actionButton.onclick = null;
}

export const isErrorShown = () => !notice.hidden && notice.className === 'error';

function linesOf(error: unknown): string[] {
  if (error instanceof InputError) return error.problems.map(describeProblem);
  return [error instanceof Error ? error.message : String(error)];
}

export function showError(heading: string, error: unknown, action?: Action): void {
  showNotice('error', heading, linesOf(error), action);
}

/** Keeps what the strip says already, above it. */
export function addError(heading: string, error: unknown): void {
  if (notice.hidden || notice.className === 'news') return showError(heading, error);
  notice.className = 'error';
  const added = element('li', {}, `${heading}. ${linesOf(error).join(' ')}`);
  const list = find('#notice ul');
  if (![...list.children].some((line) => line.isEqualNode(added))) list.append(added);
}

/** What nothing else has caught. */
export function showUncaughtErrors(): void {
  const heading = 'Something went wrong in the page';
  addEventListener('unhandledrejection', ({ reason }) => addError(heading, reason));
  // A browser's note on a ResizeObserver comes as an event with no error.
  addEventListener('error', ({ error }) => error && addError(heading, error));
}

/** Runs `work`, and shows what it throws. */
export async function attempt(heading: string, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    showError(heading, error);
  }
}
