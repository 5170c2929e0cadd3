/** How a test is measured: its first touch, its tare and its specimen, as found or as the user has corrected them. */
import { interpolate, largest } from '../results/series.ts';
import { findTare, findTouch } from '../results/touch.ts';
import { InputError, rounded } from '../scene/problems.ts';
import type { Trace } from './trace.ts';

export interface TestSetup {
  /** The displacement from the first row. Default: it is found. */
  touch_mm?: number;
  /** What the load cell reads with no load; 0 takes nothing off. Default: it is found. */
  tare_kN?: number;
  mass_g?: number;
  length_mm?: number;
}

export type TestTrace = Required<Pick<Trace, 'history' | 'specimen' | 'test'>>;

/** As multiples of the specimen's length: strokes that are in question, and one that cannot be. */
const STROKES = { shortest: 0.005, longest: 1.02, impossible: 2 };

/** A stroke starts at a row, so a touch between two far readings is given one on the line through them. */
function withRowAt(history: Trace['history'], touch_mm: number, readings = false): Trace['history'] {
  const { displacement_mm, force_kN, time_ms } = history;
  const next = displacement_mm.findIndex((at) => at > touch_mm);
  if (next < 1) return history;
  const ends = displacement_mm.slice(next - 1, next + 1);
  if (ends.some((at) => Math.abs(at - touch_mm) < largest(displacement_mm) / 1000)) return history;
  const between = (values: number[]) => interpolate(ends, values.slice(next - 1, next + 1), touch_mm);
  return {
    time_ms: time_ms.length ? time_ms.toSpliced(next, 0, between(time_ms)) : [],
    displacement_mm: displacement_mm.toSpliced(next, 0, touch_mm),
    force_kN: force_kN.toSpliced(next, 0, readings ? between(force_kN) : force_kN[next]),
  };
}

/** The displacement at first touch, and the travel from there. */
export function measureTouch({ history, test }: TestTrace) {
  const row = findTouch(history, test);
  const touch_mm = history.displacement_mm[row];
  return { row, touch_mm, stroke_mm: largest(history.displacement_mm) - touch_mm };
}

/** Throws if a specimen of this length cannot have been crushed so far. */
export function checkLength(trace: TestTrace, length_mm = 0): void {
  const { stroke_mm } = measureTouch(trace);
  if (!length_mm || stroke_mm <= STROKES.impossible * length_mm) return;
  throw new InputError({
    cause: `a specimen ${rounded(length_mm)} mm long cannot have a stroke of ${rounded(stroke_mm)} mm`,
    mend: 'Give the length with its unit, or check the unit of the displacement.',
  });
}

/** Throws if the curve never gets there. */
export function checkTouch({ history }: TestTrace, touch_mm?: number): void {
  const deepest = largest(history.displacement_mm);
  if (touch_mm === undefined || (touch_mm >= 0 && touch_mm < deepest)) return;
  throw new InputError({
    cause: `${rounded(touch_mm)} mm is outside the curve, which goes from 0 to ${rounded(deepest)} mm`,
    mend: 'Give the displacement from its first row.',
  });
}

function describeTouch({ history, test }: TestTrace, row: number): string {
  const place = `${Number(history.displacement_mm[row].toPrecision(4))} mm from the first row`;
  if (test.touch_mm !== undefined) return `Took first touch as given, ${place}.`;
  if (row > 0) return `Found first touch ${place}.`;
  const [force] = history.force_kN;
  const isLoaded = force > largest(history.force_kN) / 200;
  return `Found first touch at the first row${isLoaded ? `, where the force is already ${rounded(force)} kN` : ''}.`;
}

function describeTare(tare_kN: number, isGiven: boolean): string[] {
  if (!tare_kN) return [];
  return [`Tared the force by ${rounded(tare_kN)} kN, ${isGiven ? 'as given' : 'which it reads before first touch'}.`];
}

function describeLength(length_mm: number, stroke_mm: number): string[] {
  const share = stroke_mm / length_mm;
  if (!length_mm || (share >= STROKES.shortest && share <= STROKES.longest)) return [];
  const verb = share > STROKES.impossible ? 'Did not use' : 'Check';
  return [`${verb} the length, ${rounded(length_mm)} mm: the stroke is ${rounded(stroke_mm)} mm.`];
}

/** The test as `setup` has it, in place of any earlier one. A length that cannot be is left out, with a note. */
export function setUpTest({ history, test }: Omit<TestTrace, 'specimen'>, setup: TestSetup): TestTrace {
  const { readings, notes, fileNotes = notes, tare_kN: earlierTare = 0 } = test;
  const { touch_mm, mass_g = 0, length_mm = 0 } = setup;
  const plus = (change: number) => ({ ...history, force_kN: history.force_kN.map((force) => force + change) });
  const tare_kN = setup.tare_kN ?? (readings ? findTare(plus(earlierTare)) : 0);
  const isTareGiven = setup.tare_kN !== undefined;
  const tared = plus(earlierTare - tare_kN);
  const made: TestTrace = {
    history: touch_mm === undefined ? tared : withRowAt(tared, touch_mm, readings),
    specimen: { length: length_mm, massWithin: [0, mass_g] },
    test: { readings, touch_mm, tare_kN, isTareGiven, fileNotes, notes },
  };
  const { row, stroke_mm } = measureTouch(made);
  if (stroke_mm > STROKES.impossible * length_mm) made.specimen.length = 0;
  made.test.notes = [
    ...fileNotes,
    ...describeTare(tare_kN, isTareGiven),
    describeTouch(made, row),
    ...describeLength(length_mm, stroke_mm),
  ];
  return made;
}
