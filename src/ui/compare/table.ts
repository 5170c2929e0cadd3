/** The table of runs and tests. Rows are changed in place, so that focus and clicks survive a live solve. */
import { describeRow, type Comparison, type Row } from '../../report/comparison.ts';
import { describeDifference } from '../../report/differences.ts';
import { FURTHER_FIGURES } from '../../report/further-figures.ts';
import { changeOf, columnsOf, formatChange, formatFigure, mainColumns, type Column } from '../../report/table.ts';
import { element, find, setText } from '../dom.ts';
import { attachMenu, type MenuItem } from '../menu.ts';
import type { Entry } from '../storage.ts';
import type { Workspace } from '../workspace.ts';

export interface TableHost {
  watch(entry: Entry): void;
  explainVerdict(entry: Entry): void;
  /** What its menu offers besides renaming. */
  actions(entry: Entry): MenuItem[];
}

/** Every column has its cells, which are hidden while no row needs it. */
const allColumns = (comparison: Comparison): Column[] => [...mainColumns(comparison), ...FURTHER_FIGURES];

class TableRow {
  readonly node: HTMLTableRowElement;
  private readonly visible = element('input', { type: 'checkbox' });
  private readonly colour = element('input', { type: 'color' });
  private readonly name = element('button', { type: 'button', className: 'name' });
  private readonly note = element('small');
  private readonly cells;
  private readonly verdict = element('button', { type: 'button' });
  private readonly outcome = element('small', { className: 'outcome' });
  private readonly baseline = element('input', { type: 'radio', name: 'baseline' });
  private readonly more = element('button', { type: 'button', className: 'more' }, '···');

  constructor(
    private readonly entry: Entry,
    columnCount: number,
    private readonly workspace: Workspace,
    host: TableHost,
  ) {
    const { visible, colour, name, note, verdict, baseline, more } = this;
    visible.onchange = () => workspace.change(entry, { visible: visible.checked });
    colour.onchange = () => workspace.change(entry, { colour: colour.value });
    name.onclick = () => host.watch(entry);
    name.ondblclick = () => this.rename();
    verdict.onclick = () => host.explainVerdict(entry);
    baseline.onchange = () => workspace.prefer('baseline', entry.id);
    attachMenu(more, () => [{ label: 'Rename', act: () => this.rename() }, ...host.actions(entry)]);
    this.cells = Array.from({ length: columnCount }, () => [element('span'), element('small')]);
    this.node = element(
      'tr',
      {},
      element('th', { scope: 'row' }, element('div', {}, visible, colour, element('div', {}, name, note))),
      ...this.cells.map((parts) => element('td', { className: 'figure' }, ...parts)),
      element('td', {}, verdict, this.outcome),
      ...[baseline, more].map((control) => element('td', {}, control)),
    );
  }

  private rename(): void {
    const input = element('input', { value: this.entry.name, ariaLabel: 'Name' });
    input.onkeydown = (event) => {
      if (event.key === 'Escape') input.value = '';
      if (event.key !== 'Escape' && event.key !== 'Enter') return;
      event.preventDefault();
      input.blur();
      this.name.focus();
    };
    input.onblur = () => {
      input.onblur = null;
      if (input.value.trim()) this.workspace.change(this.entry, { name: input.value.trim() });
      input.replaceWith(this.name);
    };
    this.name.replaceWith(input);
    input.focus();
    input.select();
  }

  update(comparison: Comparison<Entry>, row: Row<Entry>, columns: Column[], shown: Set<string>): void {
    const { name, colour, visible, summary, test } = this.entry;
    Object.assign(this.visible, { checked: visible, ariaLabel: `Plot ${name}` });
    Object.assign(this.baseline, { checked: row === comparison.baseline, ariaLabel: `Make ${name} the baseline` });
    this.colour.ariaLabel = `Colour of ${name}`;
    if (this.colour.defaultValue !== colour) this.colour.value = this.colour.defaultValue = colour;
    this.more.ariaLabel = `Actions for ${name}`;
    this.name.title = name;
    this.node.ariaCurrent = String(this.entry === this.workspace.selected);
    setText(this.name, name);
    setText(this.note, describeRow(row));
    this.note.title = [
      ...(row.differences?.map((one) => describeDifference(one, true)) ?? test?.notes ?? []),
      ...row.cautions,
    ].join('\n');
    columns.forEach((column, i) => {
      this.cells[i][0].parentElement!.hidden = !shown.has(column.key);
      setText(this.cells[i][0], formatFigure(column.value(row)));
      setText(this.cells[i][1], formatChange(changeOf(comparison, row, column)));
    });
    const verdict = summary?.trust.verdict ?? 'solving';
    Object.assign(this.verdict, { hidden: !!test, className: `verdict ${verdict}`, title: 'See why' });
    setText(this.verdict, verdict);
    setText(this.outcome, summary?.outcome ?? '');
  }
}

export class RunTable {
  private readonly body = find('#runs tbody');
  private readonly rows = new Map<Entry, TableRow>();
  private readonly heads;
  /** The column, counting the names as 0, and 1 for rising. */
  private sort?: { column: number; sign: number };

  constructor(
    private readonly workspace: Workspace,
    private readonly host: TableHost,
  ) {
    this.heads = [undefined, ...allColumns(workspace.comparison())].map((_, column) => {
      const [label, unit] = [element('span', {}, 'Run'), element('small')];
      const button = element('button', { type: 'button', onclick: () => this.sortBy(column) }, label, unit);
      return { label, unit, cell: element('th', { scope: 'col' }, button) };
    });
    find('#runs thead tr').prepend(...this.heads.map(({ cell }) => cell));
    workspace.watch(() => this.draw());
  }

  /** Names rise and figures fall, then the other way, then the order of arrival is back. */
  private sortBy(column: number): void {
    const first = column ? -1 : 1;
    const { sort } = this;
    this.sort =
      sort?.column !== column ? { column, sign: first } : sort.sign === first ? { column, sign: -first } : undefined;
    this.draw();
  }

  private sorted(rows: Row<Entry>[], columns: Column[]): Row<Entry>[] {
    if (!this.sort) return rows;
    const { column, sign } = this.sort;
    if (!column)
      return rows.toSorted((a, b) => sign * a.trace.name.localeCompare(b.trace.name, 'en', { numeric: true }));
    const value = (row: Row) => sign * (columns[column - 1].value(row) ?? sign * Number.MAX_VALUE);
    return rows.toSorted((a, b) => Math.sign(value(a) - value(b)));
  }

  private draw(): void {
    const { workspace, rows, body, sort } = this;
    const comparison = workspace.comparison();
    const columns = allColumns(comparison);
    const keys = new Set(columnsOf(comparison).map(({ key }) => key));
    this.heads.forEach(({ cell, label, unit }, i) => {
      cell.ariaSort = sort?.column === i ? (sort.sign > 0 ? 'ascending' : 'descending') : null;
      if (!i) return;
      cell.hidden = !keys.has(columns[i - 1].key);
      cell.title = columns[i - 1].meaning;
      setText(label, columns[i - 1].label);
      setText(unit, columns[i - 1].unit);
    });
    for (const [entry, { node }] of rows) {
      if (workspace.entries.includes(entry)) continue;
      node.remove();
      rows.delete(entry);
    }
    let newest: HTMLElement | undefined;
    this.sorted(comparison.rows, columns).forEach((row, place) => {
      const isNew = !rows.has(row.trace);
      if (isNew) rows.set(row.trace, new TableRow(row.trace, columns.length, workspace, this.host));
      const shown = rows.get(row.trace)!;
      shown.update(comparison, row, columns, keys);
      if (body.children[place] !== shown.node) body.insertBefore(shown.node, body.children[place] ?? null);
      if (isNew) newest = shown.node;
    });
    find('#runs .empty').hidden = rows.size > 1;
    if (newest) find('#runs').scrollTop = newest.offsetTop + newest.offsetHeight - find('#runs').clientHeight + 4;
  }
}
