/** Files that the user gives the page: models, run files and test curves, by button or by dropping them anywhere. */
import { readRunFile } from '../index.ts';
import { traceOfRun, traceOfTest } from '../report/trace.ts';
import { countOf, LIMITS } from '../scene/limits.ts';
import { find } from './dom.ts';
import { addError, attempt } from './notice.ts';
import { bytesOf, sortFiles, type Given } from './open/sort-files.ts';
import { baseName } from './scene-files.ts';
import type { Workspace } from './workspace.ts';

async function addRun(workspace: Workspace, name: string, bytes: Uint8Array): Promise<void> {
  const run = readRunFile(bytes, name);
  const entry = workspace.begin(run.title, (look) => traceOfRun(run, look));
  workspace.prefer('selected', entry.id);
  return workspace.keep(entry, run);
}

async function addCurves(workspace: Workspace, name: string, bytes: Uint8Array): Promise<void> {
  const { askForCurves } = await import('./curve-dialog.ts');
  for (const curve of await askForCurves(bytes, name)) {
    await workspace.keep(workspace.begin(curve.name, (look) => traceOfTest(curve, look)));
  }
}

/** One that cannot be read does not hold up the rest. `openModel` gives the paths that it read, if it opened one. */
export async function openFiles(
  files: Given[],
  workspace: Workspace,
  openModel: (models: Given[], rest: Given[]) => Promise<string[] | undefined>,
): Promise<void> {
  const failures: [string, unknown][] = [];
  const addAll = async (all: Given[], add: typeof addRun) => {
    for (const { path, blob } of all)
      await bytesOf(blob)
        .then((bytes) => add(workspace, baseName(path), bytes))
        .catch((error) => failures.push([`${path} cannot be opened`, error]));
  };
  const { models, runs, curves, rest } = await sortFiles(files);
  if (!models.length && !runs.length && !curves.length) throw new Error('There is no model, run or test among them.');
  await addAll(runs, addRun);
  await addAll(curves, addCurves);
  const read = models.length ? await openModel(models, rest) : undefined;
  if (read)
    await addAll(
      rest.filter(({ path }) => !path.includes('/') && !read.includes(path)),
      addCurves,
    );
  // Last, since a run that starts clears the strip.
  for (const failure of failures) addError(...failure);
}

async function addEntry(entry: FileSystemEntry, found: Given[]): Promise<void> {
  if (found.length > LIMITS.files)
    throw new Error(`There are over ${countOf(LIMITS.files)}. Drop the model's own folder.`);
  if (entry.isFile) {
    const blob = await new Promise<File>((...settle) => (entry as FileSystemFileEntry).file(...settle));
    return void found.push({ path: entry.fullPath.slice(1), blob });
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  // It gives them a batch at a time.
  const next = () => new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
  for (let batch = await next(); batch.length; batch = await next())
    for (const inner of batch) if (!inner.name.startsWith('.')) await addEntry(inner, found);
}

/** The items must be taken before the event is over. */
async function droppedFiles({ items }: DataTransfer): Promise<Given[]> {
  const dropped = [...items].map((item) => ({ entry: item.webkitGetAsEntry(), blob: item.getAsFile() }));
  const found: Given[] = [];
  for (const { entry, blob } of dropped) {
    if (entry?.isDirectory) await addEntry(entry, found);
    else if (blob) found.push({ path: blob.name, blob });
  }
  return found;
}

export function listenForFiles(open: (files: Given[]) => unknown): void {
  const take = (files: Given[] | Promise<Given[]>) =>
    void attempt('The files cannot be opened', async () => open(await files));
  for (const [button, input] of [
    ['#open', '#file'],
    ['#open-folder', '#folder'],
  ].map((ids) => ids.map(find<HTMLInputElement>))) {
    button.addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      const files = [...input.files!].map((blob) => ({ path: blob.webkitRelativePath || blob.name, blob }));
      take(files.filter(({ path }) => !path.includes('/.')));
      // So that the same file can be chosen again after an edit.
      input.value = '';
    });
  }
  // Text that is dragged within the editor is its own affair.
  for (const type of ['dragover', 'drop'] as const) {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle('dropping', type === 'dragover');
      if (type === 'drop') take(droppedFiles(event.dataTransfer));
    };
    addEventListener(type, listener, { capture: true });
  }
  addEventListener('dragleave', () => document.body.classList.remove('dropping'));
}
