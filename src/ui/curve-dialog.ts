import { askForUnit } from '../formats/curves/column-units.ts';
import type { Specimen } from '../formats/curves/curve.ts';
import {
  openCurves,
  UnansweredError,
  type CurveAnswers,
  type Question,
  type TestCurve,
} from '../formats/curves/read.ts';
import { AMOUNTS, parseAmount, type Amount } from '../formats/curves/specimen.ts';
import { checkLength } from '../report/test-setup.ts';
import { traceOfTest } from '../report/trace.ts';
import { InputError } from '../scene/problems.ts';
import { explain, field, sentence, showForm, textField } from './curve-fields.ts';
import { element } from './dom.ts';

const LABELS: Record<keyof CurveAnswers, string> = {
  force: 'Force column',
  displacement: 'Displacement column',
  forceUnit: 'Force unit',
  lengthUnit: 'Displacement unit',
  timeUnit: 'Time unit',
  decimal: 'Decimal mark',
  mass: 'Specimen mass',
  length: 'Specimen length',
};
const SEA_NOTE =
  'Mass and length are only for SEA, and may be left empty. The mass gives SEA per whole mass; ' +
  'with the length, also per mass of the crushed length.';

const missing = (specimen: Specimen) =>
  (Object.keys(AMOUNTS) as Amount[]).filter((amount) => specimen[AMOUNTS[amount].key] === undefined);

function choiceField({ key, cause, choices }: Question, required: boolean, choose: (value?: string) => void) {
  const select = element(
    'select',
    { required, onchange: () => choose(select.value || undefined) },
    element('option', { value: '' }, required ? 'Choose…' : 'Leave out the times'),
    ...choices.map(({ value, label }) => element('option', { value }, label)),
  );
  return field(LABELS[key], select, sentence(cause)).box;
}

function amountField(amount: Amount) {
  const { box, read } = textField(LABELS[amount], `such as ${AMOUNTS[amount].example}`);
  const parse = (text: string, curve: TestCurve): Specimen => {
    if (!text) return {};
    const value = parseAmount(text, amount);
    if (amount === 'length') checkLength(traceOfTest(curve, { name: curve.name, colour: '' }), value);
    return { [AMOUNTS[amount].key]: value };
  };
  return { box, read: (curve: TestCurve) => read((text) => parse(text, curve)) };
}

/** What was understood of one curve, and fields for what its specimen lacks. It keeps what is typed as it changes. */
function specimenSection() {
  const [legend, source, notes] = [element('legend'), element('p'), element('ul', { className: 'note' })];
  const fields = { mass: amountField('mass'), length: amountField('length') };
  const amounts = element('div', { className: 'pair' }, fields.mass.box, fields.length.box);
  let asked: Amount[] = [];
  return {
    box: element('fieldset', {}, legend, source, notes, amounts),
    show(curve: Partial<TestCurve>, isOneOfSeveral: boolean) {
      Object.assign(legend, { textContent: curve.name ?? '', hidden: !isOneOfSeveral });
      source.textContent = curve.source ?? '';
      notes.replaceChildren(...(curve.notes ?? []).map((note) => element('li', {}, note)));
      asked = missing(curve);
      for (const [amount, { box }] of Object.entries(fields)) box.hidden = !asked.includes(amount as Amount);
      amounts.hidden = !asked.length;
    },
    // Last to first, so that focus ends on the first mistake.
    read: (curve: TestCurve) => asked.toReversed().map((amount) => fields[amount].read(curve)),
  };
}

type Reading = TestCurve[] | InputError;

async function ask(file: string, first: Reading, read: (answers: CurveAnswers) => Reading): Promise<TestCurve[]> {
  const answers: CurveAnswers = {};
  const asked = new Set<keyof CurveAnswers>();
  const sections: ReturnType<typeof specimenSection>[] = [];
  const [choices, specimens] = [element('div', { className: 'pair' }), element('div', { className: 'specimens' })];
  const failure = element('p', { role: 'alert' });
  const seaNote = element('p', { className: 'note' }, SEA_NOTE);
  let reading = first;

  function addChoice(question: Question, required: boolean) {
    if (asked.has(question.key)) return;
    asked.add(question.key);
    const choose = (value?: string) => {
      Object.assign(answers, { [question.key]: value });
      reading = read(answers);
      show();
    };
    choices.append(choiceField(question, required, choose));
  }

  function show() {
    failure.textContent = '';
    let shown: Partial<TestCurve>[];
    if (Array.isArray(reading)) {
      shown = reading;
      if (reading.some((curve) => curve.lacksTimeUnit)) addChoice(askForUnit('time'), false);
    } else if (reading instanceof UnansweredError) {
      shown = [reading.specimen];
      for (const question of reading.questions) addChoice(question, true);
    } else {
      failure.textContent = reading.problems.map(explain).join(' ');
      return;
    }
    shown.forEach((curve, i) => (sections[i] ??= specimenSection()).show(curve, shown.length > 1));
    specimens.replaceChildren(...sections.slice(0, shown.length).map(({ box }) => box));
    seaNote.hidden = !shown.some((curve) => missing(curve).length);
  }

  /** The curves with what was typed, or nothing while something is wrong. */
  function complete(): TestCurve[] | undefined {
    if (!Array.isArray(reading)) return undefined;
    const typed = [...reading.entries()]
      .reverse()
      .map(([i, curve]) => sections[i].read(curve))
      .reverse();
    if (typed.flat().includes(undefined)) return undefined;
    return reading.map((curve, i) => Object.assign({}, curve, ...typed[i]));
  }

  show();
  const heading = `Add ${file.replace(/^.*[/\\]/, '')}`;
  return (await showForm(heading, [choices, specimens, seaNote, failure], 'Add', complete)) ?? [];
}

/** Reads a file's curves, asking only for what it cannot tell. There are none if the dialog is cancelled. */
export async function askForCurves(bytes: Uint8Array, file: string): Promise<TestCurve[]> {
  const curvesWith = await openCurves(bytes, file);
  const read = (answers: CurveAnswers): Reading => {
    try {
      return curvesWith(answers);
    } catch (error) {
      if (error instanceof InputError) return error;
      throw error;
    }
  };
  const first = read({});
  if (!Array.isArray(first) && !(first instanceof UnansweredError)) throw first;
  if (Array.isArray(first) && first.every((curve) => !missing(curve).length && !curve.lacksTimeUnit)) return first;
  return ask(file, first, read);
}
