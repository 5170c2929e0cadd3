/** The controls that apply to every curve and figure. */
import type { CompareSettings } from '../../report/comparison.ts';
import { FILTERS } from '../../scene/schema.ts';
import { find, setChoices } from '../dom.ts';
import type { Workspace } from '../workspace.ts';

export function setUpSettings(workspace: Workspace): void {
  const set = (changes: Partial<CompareSettings>) =>
    workspace.prefer('compare', { ...workspace.preferences.compare, ...changes });
  const [against, basis, filter] = (['against', 'basis', 'filter'] as const).map((key) => {
    const list = find<HTMLSelectElement>(`#${key}`);
    list.addEventListener('change', () => set({ [key]: list.value || undefined }));
    return list;
  });
  const ends = (['from', 'to'] as const).map((key) => {
    const input = find<HTMLInputElement>(`#${key}`);
    input.value = String(workspace.preferences.compare[key] ?? '');
    return input;
  });
  const setWindow = () => {
    const [from, to] = ends.map(({ valueAsNumber }) => (valueAsNumber >= 0 ? valueAsNumber : undefined));
    ends[1].setCustomValidity(to !== undefined && to <= (from ?? 0) ? 'The window must end after it starts.' : '');
    if (ends.every((input) => input.validity.valid)) set({ from, to });
  };
  for (const input of ends) {
    input.addEventListener('input', setWindow);
    input.addEventListener('change', () => ends.every((end) => end.reportValidity()));
  }

  workspace.watch(() => {
    const { settings } = workspace.comparison();
    against.value = settings.against;
    basis.value = settings.basis;
    setChoices(
      filter,
      [['', 'Its own'], ...FILTERS.map((name): [string, string] => [name, name === 'none' ? 'None' : name])],
      settings.filter ?? '',
    );
  });
}
