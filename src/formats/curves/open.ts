import { strToU8, zipSync } from 'fflate';
import { checkCount, checkSize, LIMITS } from '../../scene/limits.ts';
import { InputError } from '../../scene/problems.ts';
import { decodeText } from '../../scene/text.ts';
import { zipEntries } from '../zip.ts';
import { liftUnits } from './cell-units.ts';
import { splitText } from './delimited.ts';
import { hasPoint, isBlank, quoted, type Cell, type Sheet } from './sheet.ts';

const SAVE_AGAIN = 'Save or export it as CSV or XLSX.';

function toCell(value: unknown): Cell {
  if (typeof value === 'number') return value;
  return value instanceof Date ? (value.toJSON() ?? '') : String(value ?? '').trim();
}

/** The library fills the rectangle from A1 to the furthest value, however few lie within it. Returns its cells. */
function extentOf(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, address, isEmpty] of xml.matchAll(/\sr\s*=\s*["']([^"'<]*)["'](?=([^<>]*\/>)?)/g)) {
    const [, letters, row] = /^([A-Z]*)(\d+)$/.exec(address) ?? [];
    if (!row) throw new Error(`${quoted(address)} is no cell`);
    checkCount(Number(row), LIMITS.items, 'rows');
    if (isEmpty) continue;
    if (letters) rows = Math.max(rows, Number(row));
    columns = Math.max(
      columns,
      [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

/** The library fails on a sheet that has no cells, such as a chart's or a macro's, so those are struck from the list. */
function listWorksheets(workbook: string, relationships: string): string {
  const others = (relationships.match(/<(?:\w+:)?Relationship\s[^<>]*>/g) ?? [])
    .filter((tag) => /\sType\s*=\s*["'][^"']*(?:chart|dialog|macro)sheet["']/i.test(tag))
    .map((tag) => /\sId\s*=\s*["']([^"']*)/.exec(tag)?.[1]);
  const sheet = /<(?:\w+:)?sheet\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*>(?:\s*<\/(?:\w+:)?sheet>)?/g;
  return workbook.replace(sheet, (tag) => (others.includes(/\s\w+:id\s*=\s*["']([^"']*)/.exec(tag)?.[1]) ? '' : tag));
}

async function readWorkbook(bytes: Uint8Array): Promise<Sheet[]> {
  const { default: readXlsx } = await import('read-excel-file/universal');
  const parts: Record<string, Uint8Array> = {};
  let [size, cells] = [0, 0];
  try {
    for (const [name, read] of zipEntries(bytes, '', 'workbook')) {
      if (!/\.(?:xml|rels)$/.test(name)) continue;
      checkSize((size += (parts[name] = read()).length), undefined, LIMITS.textBytes);
      const xml = decodeText(parts[name]);
      if (/<(\w+:)?sheetData/.test(xml)) cells += extentOf(xml);
      checkCount(cells, LIMITS.cells, 'cells up to the furthest that is filled');
    }
    if (!parts['xl/workbook.xml'])
      throw new InputError({
        cause: 'it is a zip archive, such as ODS or XLSB, but no XLSX workbook',
        mend: SAVE_AGAIN,
      });
    const relationships = decodeText(parts['xl/_rels/workbook.xml.rels'] ?? new Uint8Array());
    parts['xl/workbook.xml'] = strToU8(listWorksheets(decodeText(parts['xl/workbook.xml']), relationships));
    // The library starts a worker for each large part that it must inflate, so it is given none.
    const sheets = await readXlsx(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    return sheets.map(({ sheet, data }) => ({
      name: sheet,
      rows: data.map((cells, i) => ({ line: i + 1, cells: cells.map(toCell) })),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError({ cause: `the workbook is damaged (${(error as Error).message})`, mend: SAVE_AGAIN });
  }
}

/** A CSV opened with the wrong separator has each of its lines in one cell. */
function splitSingleColumn(sheet: Sheet): Sheet {
  const { name, rows } = sheet;
  if (!rows.every(({ cells }) => cells.every((cell, i) => i === 0 || cell === ''))) return sheet;
  const split = splitText(rows.map(({ cells }) => cells[0]).join('\n'));
  // One column of decimal commas is not two of whole numbers.
  const isOneColumn =
    split.separator === ',' && !rows.some(({ cells }) => /[.a-z].*,|,.*[.,a-z]/i.test(String(cells[0])));
  return isOneColumn ? sheet : { ...split, name };
}

function readText(bytes: Uint8Array): Sheet {
  // Loggers pad a file's end with zeros.
  const whole = decodeText(bytes);
  let end = whole.length;
  while (whole[end - 1] === '\0') end--;
  const text = whole.slice(0, end);
  if (text.startsWith('%PDF') || [...text.slice(0, 4096)].some((letter) => letter < '\t'))
    throw new InputError({ cause: 'it is a binary file, not text or a workbook', mend: SAVE_AGAIN });
  if (/^\s*<(?:\?xml|!doctype|html|table)/i.test(text))
    throw new InputError({ cause: 'it is XML or a web page, not a table of text', mend: SAVE_AGAIN });
  const sheet = splitText(text);
  if (sheet.rows.some(({ cells }) => hasPoint(cells))) return sheet;
  const unquoted = text.replace(/^"(.*)"$/gm, (_, line: string) => line.replaceAll('""', '"'));
  return splitText(unquoted);
}

/** The cells of a text file or an XLSX workbook, whatever its name claims. */
export async function openSheets(bytes: Uint8Array): Promise<Sheet[]> {
  const startsWith = (...signature: number[]) => signature.every((byte, i) => bytes[i] === byte);
  if (startsWith(0xd0, 0xcf, 0x11, 0xe0))
    throw new InputError({
      cause: 'it is an old .xls workbook, or one with a password',
      mend: 'Save it as XLSX or CSV, without a password.',
    });
  const sheets = startsWith(0x50, 0x4b, 3, 4) ? (await readWorkbook(bytes)).map(splitSingleColumn) : [readText(bytes)];
  const filled = sheets.filter(({ rows }) => !rows.every(isBlank));
  if (!filled.length) throw new InputError({ cause: 'it is empty', mend: 'Export the test again.' });
  return filled.map(liftUnits);
}
