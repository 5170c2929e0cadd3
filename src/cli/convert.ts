/** `crumple convert`: writes a model or a run in the format that the new file's name gives. */
import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, extname } from 'node:path';
import { buildModel, describeProblem, InputError, isBareMesh, readDocument, readRunFile, writeDeck } from '../index.ts';
import type { BareMesh, Run, Scene } from '../index.ts';
import { meshVtu, modelVtu, runVtu, vtkSeries } from '../report/vtk.ts';
import { isRunFile } from '../results/run-file.ts';
import { setAside, setFileAside, type Overwriting } from './earlier.ts';
import { EXIT } from './exit-codes.ts';
import { needScene, openBytes, overridesOf, readRunOrModel, warnOfChanges, type ModelFlags } from './input.ts';
import { asJson, prepareFolder, writeFiles } from './output.ts';
import { plain, printAll } from './print.ts';

interface Source {
  run?: Run;
  /** The model, or that of the run. It is read only if it is needed. */
  open(): Scene | BareMesh;
}

/** Gives the name and text of each file. */
type Writer = (source: Source, out: string) => Iterable<[string, string]>;

function modelOf(scene: Scene) {
  const model = buildModel(scene);
  printAll('warning', model.warnings);
  return model;
}

const deck: Writer = ({ open }, out) => {
  const { text, messages } = writeDeck(modelOf(needScene(open())));
  printAll('warning', messages.map(describeProblem));
  return [[basename(out), text]];
};

const WRITERS: Record<string, Writer> = {
  '.pvd'({ run }, out) {
    if (run) return vtkSeries(run, basename(out, extname(out)));
    throw new InputError({ file: out, cause: 'only a run has a series', mend: 'Run the model first, or write .vtu.' });
  },
  '.vtu'({ run, open }, out) {
    if (run) return [[basename(out), runVtu(run)]];
    const opened = open();
    if (isBareMesh(opened)) printAll('warning', opened.warnings.map(describeProblem));
    return [[basename(out), isBareMesh(opened) ? meshVtu(opened.mesh) : modelVtu(modelOf(opened))]];
  },
  '.json'({ open }, out) {
    const { title, document } = modelOf(needScene(open())).scene;
    return [[basename(out), asJson({ title, ...document })]];
  },
  '.k': deck,
  '.key': deck,
  '.dyn': deck,
};

/** A series names its states, so they move together and keep their names. */
function makeWay(out: string, flags: Overwriting): void {
  if (extname(out).toLowerCase() !== '.pvd') return setFileAside(out, flags);
  const stem = basename(out, extname(out));
  const isOfSeries = (name: string) => name.startsWith(stem) && /^(\.pvd|_\d{4}\.vtu)$/.test(name.slice(stem.length));
  setAside(dirname(out), readdirSync(dirname(out)).filter(isOfSeries), flags);
}

export function convert(path: string, out: string, flags: ModelFlags & Overwriting): number {
  const write = WRITERS[extname(out).toLowerCase()];
  if (!write) {
    const mend = `End it with one of: ${Object.keys(WRITERS).join(', ')}.`;
    throw new InputError({ file: out, cause: 'its name gives no format that can be written', mend });
  }
  const input = readRunOrModel(path);
  const { file, bytes } = input;
  if (existsSync(out) && realpathSync.native(out) === realpathSync.native(file))
    throw new InputError({ file: out, cause: 'it would replace what it is made from', mend: 'Give another name.' });

  const run = isRunFile(bytes, file) ? readRunFile(bytes, file) : undefined;
  if (run && /\.(pvd|vtu)$/i.test(out)) warnOfChanges(file, flags);
  const open = () =>
    run ? readDocument({ title: run.title, ...run.scene }, { file, set: overridesOf(flags) }) : openBytes(input, flags);
  const files = write({ run, open }, out);
  const mend = 'Give a path that can be written to.';
  prepareFolder(dirname(out), mend);
  makeWay(out, flags);
  let count = 0;
  for (const [name, text] of files) {
    writeFiles(dirname(out), { [name]: text }, mend);
    count++;
  }
  console.error(plain(`Wrote ${out}${count > 1 ? ` and its ${count - 1} states` : ''}.`));
  return EXIT.finished;
}
