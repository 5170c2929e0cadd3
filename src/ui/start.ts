/** Starts the page with what it was asked to show. */
import { isRunFileName } from '../results/run-file.ts';
import { sceneFromLink } from '../scene/link.ts';
import { rounded } from '../scene/problems.ts';
import { bareAddress } from './backend-dialog.ts';
import { attempt, showNotice } from './notice.ts';
import { isClaimed } from './other-tabs.ts';
import { Page } from './page.ts';
import { findRoute, server } from './route.ts';
import { setState } from './runner.ts';
import { shipped } from './scene-files.ts';
import { canGoOn } from './storage.ts';
import { setUpTheme } from './theme.ts';
import { Workspace } from './workspace.ts';

/** Takes a scene out of the address, so that a reload does not run it again. Returns whether there was one. */
async function openFromAddress(page: Page): Promise<boolean> {
  const { hash, search } = location;
  let isOpen = false;
  await attempt('The link cannot be opened', async () => {
    const name = new URLSearchParams(search).get('scene');
    const file = sceneFromLink(hash) ?? shipped.find((file) => file.name === `${name}.json`);
    if (!file && name !== null) throw new Error(`There is no shipped scene "${name}". Pick one from the list.`);
    isOpen = file !== undefined;
    if (file) await page.openScene(file);
  });
  // Nor may a reload then open the server's file over it.
  if (isOpen) history.replaceState({ served: server?.id }, '', bareAddress());
  return isOpen;
}

/** The file that `crumple view` was given opens once in each tab. */
async function openFromServer(page: Page): Promise<boolean> {
  if (!server?.opened || history.state?.served === server.id) return false;
  const { id, opened: path } = server;
  const markServed = () => history.replaceState({ served: id }, '');
  // A reload must not start a model's solve again. A run outlives a reload only once it is stored.
  const isRun = isRunFileName(path);
  if (!isRun) markServed();
  await attempt(`${path} cannot be opened`, async () => {
    const [file, reading] = await Promise.all([fetch('opened'), fetch('reading')]);
    await page.openFiles([{ path, blob: await file.blob() }], await reading.json());
  });
  if (isRun) markServed();
  return true;
}

/** For the run that a closed tab or a lost device broke off. It goes on at once if the page was reloaded for that. */
async function offerToGoOn({ runner }: Page, unfinished?: string): Promise<void> {
  const { goOn, ...state } = history.state ?? {};
  const entry = workspace.runs.find(({ id }) => id === (goOn ?? unfinished));
  if (goOn) history.replaceState(state, '');
  else if (unfinished && (await isClaimed(unfinished))) return;
  if (unfinished && workspace.preferences.unfinished === unfinished) workspace.prefer('unfinished', undefined);
  if (!entry || !canGoOn(entry) || !route.engine) return;
  if (goOn) return runner.goOn(entry);
  const lines = [`Its curves are kept up to ${rounded(entry.summary!.endTime_ms)} ms. Its row's menu has Go on too.`];
  showNotice('warning', `${entry.name} was broken off`, lines, runner.goOnAction(entry));
}

const [workspace, route] = await Promise.all([Workspace.open(), findRoute()]);
setUpTheme(workspace);
setState('idle', '');
const page = new Page(workspace, route);
const { draft, unfinished } = workspace.preferences;
const isFirstVisit = !draft && !workspace.entries.length;
const hadAddress = location.hash.length > 1 || new URLSearchParams(location.search).has('scene');
void page.resume(draft ?? shipped[0], true);
// Until now a click would have done nothing.
document.body.inert = false;
addEventListener('hashchange', () => void openFromAddress(page));
if (!(await openFromAddress(page)) && !(await openFromServer(page)) && isFirstVisit && !hadAddress)
  await page.openScene(shipped[0]);
await offerToGoOn(page, unfinished);
