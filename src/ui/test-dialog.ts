/** Shows a test's first touch, tare, mass and length, and lets the user correct them. */
import { AMOUNTS, parseAmount, parseReading } from '../formats/curves/specimen.ts';
import { checkLength, checkTouch, measureTouch, setUpTest } from '../report/test-setup.ts';
import type { TestSetup, TestTrace } from '../report/test-setup.ts';
import { showForm, textField } from './curve-fields.ts';
import { element } from './dom.ts';

const HELP =
  'First touch is the displacement from the first row. The tare is taken off every force, and 0 takes nothing off. ' +
  'Empty either to have it found again.';

/** A field that is left as it is keeps `given`, so that what was found is not taken for the user's word. */
function setupField(label: string, placeholder: string, shown: string, given: number | undefined) {
  const { box, input, read } = textField(label, placeholder, shown);
  const valueOf = (text: string, parse: (text: string) => number) => {
    if (text === input.defaultValue) return given;
    return text ? parse(text) : undefined;
  };
  return {
    box,
    read: (parse: (text: string) => number, check?: (value?: number) => void) =>
      read((text) => {
        const value = valueOf(text, parse);
        check?.(value);
        return { value };
      }),
  };
}

const withUnit = (value: number, unit: string, digits = 6) => `${Number(value.toPrecision(digits))} ${unit}`;

/** The corrected test, or nothing if the dialog is cancelled. */
export function askForSetup(name: string, trace: TestTrace): Promise<TestTrace | undefined> {
  const { test, specimen } = trace;
  const { tare_kN = 0 } = test;
  const amountField = (amount: 'mass' | 'length', value: number) => {
    const { usual, example } = AMOUNTS[amount];
    return setupField(`Specimen ${amount}`, `such as ${example}`, value ? withUnit(value, usual) : '', value);
  };
  const automatic = 'found from the curve';
  const fields = {
    touch: setupField('First touch', automatic, withUnit(measureTouch(trace).touch_mm, 'mm'), test.touch_mm),
    tare: setupField('Tare', automatic, withUnit(tare_kN, 'kN', 3), test.isTareGiven ? tare_kN : undefined),
    mass: amountField('mass', specimen.massWithin.at(-1)!),
    length: amountField('length', specimen.length),
  };

  function complete(): TestTrace | undefined {
    const touch = fields.touch.read(
      (text) => parseReading(text, 'length'),
      (value) => checkTouch(trace, value),
    );
    const tare = touch && fields.tare.read((text) => parseReading(text, 'force'));
    const mass = tare && fields.mass.read((text) => parseAmount(text, 'mass'));
    if (!mass) return undefined;
    const setup: TestSetup = { touch_mm: touch.value, tare_kN: tare.value, mass_g: mass.value };
    const length = fields.length.read(
      (text) => parseAmount(text, 'length'),
      (value) => checkLength(setUpTest(trace, setup), value),
    );
    return length && setUpTest(trace, { ...setup, length_mm: length.value });
  }

  const parts = [
    element('ul', { className: 'note' }, ...test.notes.map((note) => element('li', {}, note))),
    element('div', { className: 'pair' }, ...Object.values(fields).map(({ box }) => box)),
    element('p', { className: 'note' }, HELP),
  ];
  return showForm(`Correct ${name}`, parts, 'Apply', complete);
}
