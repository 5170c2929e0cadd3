/** The fields of the dialogs that add a test and correct it. */
import { InputError, type Problem } from '../scene/problems.ts';
import './curve-dialog.css';
import { element } from './dom.ts';

let fieldCount = 0;

export const sentence = (text: string) => `${text[0].toUpperCase()}${text.slice(1)}.`;
/** A mend that names a flag is for the command line. */
export const explain = ({ line, cause, mend }: Problem) =>
  `${sentence(line ? `line ${line}: ${cause}` : cause)}${mend.includes('--') ? '' : ` ${mend}`}`;

/** A labelled control, with a line under it for a hint or an error. */
export function field(label: string, control: HTMLElement, hint = '') {
  control.id = `curve-field-${++fieldCount}`;
  const remark = element('small', { id: `${control.id}-remark` }, hint);
  control.setAttribute('aria-describedby', remark.id);
  return {
    remark,
    box: element('div', { className: 'field' }, element('label', { htmlFor: control.id }, label), control, remark),
  };
}

export function textField(label: string, placeholder: string, defaultValue = '') {
  const input = element('input', { autocomplete: 'off', spellcheck: false, placeholder, defaultValue });
  const { box, remark } = field(label, input);
  remark.role = 'alert';
  const complain = (text: string) => {
    remark.textContent = text;
    input.ariaInvalid = String(text !== '');
  };
  input.oninput = () => complain('');
  /** What `parse` makes of the text. If it refuses, the field shows why and takes the focus, and this gives nothing. */
  const read = <T extends object>(parse: (text: string) => T): T | undefined => {
    try {
      complain('');
      return parse(input.value.trim());
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      complain(explain(error.problems[0]));
      input.focus();
    }
  };
  return { box, input, read };
}

/** Shows a form until `complete` gives a result, or it is cancelled. */
export function showForm<T>(heading: string, parts: Node[], verb: string, complete: () => T | undefined) {
  const title = element('h2', { id: `curve-title-${++fieldCount}` }, heading);
  const buttons = element(
    'div',
    { className: 'buttons' },
    element('button', { type: 'button', onclick: () => dialog.close() }, 'Cancel'),
    element('button', { type: 'submit' }, verb),
  );
  const form = element('form', {}, title, ...parts, buttons);
  const dialog = element('dialog', { className: 'curve-dialog' }, form);
  dialog.setAttribute('aria-labelledby', title.id);

  return new Promise<T | undefined>((resolve) => {
    let result: T | undefined;
    form.onsubmit = (event) => {
      event.preventDefault();
      result = complete();
      if (result) dialog.close();
    };
    dialog.onclose = () => {
      dialog.remove();
      resolve(result);
    };
    document.body.append(dialog);
    dialog.showModal();
  });
}
