/** A run or a test, reduced to what comparing needs. */
import { unusedName } from '../mesh/names.ts';
import type { TestCurve } from '../formats/curves/read.ts';
import type { Specimen } from '../mesh/model.ts';
import type { History } from '../results/history.ts';
import type { Run } from '../results/run.ts';
import type { Summary } from '../results/summary.ts';
import type { TouchOptions } from '../results/touch.ts';
import type { ForceHistory } from '../results/travel.ts';
import { setUpTest, type TestSetup } from './test-setup.ts';

export interface Trace {
  name: string;
  colour: string;
  /** A run's has the ledger too. A test with no clock has an empty `time_ms`. */
  history: ForceHistory & Partial<History>;
  /** A test that does not give its specimen has a mass or a length of 0. */
  specimen: Specimen;
  /** A run's scene as written, and its figures once it has ended. */
  scene?: object;
  summary?: Summary;
  /** For a test: whether its forces are readings, and what was done to them. */
  test?: TouchOptions & {
    notes: string[];
    /** Those of the notes that reading the file gave, which outlast a correction. */
    fileNotes?: string[];
    isTareGiven?: boolean;
  };
}

/** After Okabe and Ito's palette, which colour-blind readers can tell apart. */
export const COLOURS = ['#1f7fc4', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#8d6bd1', '#8a8f98'];

export type Look = Pick<Trace, 'name' | 'colour'>;

/** A name that none of `others` has, and the colour that fewest have. */
export function newLook(title: string, others: Look[]): Look {
  const name = unusedName(title, (taken) => others.some((other) => other.name === taken));
  const uses = (colour: string) => others.filter((other) => other.colour === colour).length;
  return { name, colour: COLOURS.toSorted((a, b) => uses(a) - uses(b))[0] };
}

export const traceOfRun = ({ history, specimen, scene, summary }: Run, look: Look): Trace => ({
  ...look,
  history,
  specimen,
  scene,
  summary,
});

export function traceOfTest(curve: TestCurve, look: Look, given: Pick<TestSetup, 'touch_mm' | 'tare_kN'> = {}) {
  const { time_ms = [], displacement_mm, force_kN, mass_g, length_mm, notes } = curve;
  const history = { time_ms, displacement_mm, force_kN };
  const test = { readings: !curve.intervalMeans, notes };
  return { ...look, ...setUpTest({ history, test }, { ...given, mass_g, length_mm }) };
}
