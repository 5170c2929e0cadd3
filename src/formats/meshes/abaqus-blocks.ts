/** An Abaqus input file and its includes, as keywords with their data lines. */
import type { Content, IncludeReader } from '../../scene/includes.ts';
import { checkCount, LIMITS } from '../../scene/limits.ts';
import { narrowBytes } from '../../scene/text.ts';
import { code, Fields, includer, Lines, refusal, type Place } from './text.ts';

const STAR = code('*');

export interface Block extends Place {
  /** In capitals, with single blanks. */
  title: string;
  /** Likewise with none, which is how Abaqus compares them. */
  keyword: string;
  parameters: Map<string, string>;
  /** Stretches of files, each set at its start. */
  data: Lines[];
}

const squeeze = (text: string) => text.replace(/\s/g, '').toUpperCase();
export const unquoted = (text: string) => text.replaceAll('"', '').trim();

function readKeyword(lines: Lines): Block {
  const { file, line, bytes } = lines;
  let text = lines.text.trim();
  // A comma at the end goes on to the next line, though some tools leave one before their data.
  while (text.endsWith(',')) {
    const ahead = new Lines(bytes, file, 0, lines.following);
    if (!ahead.next() || !/^\s*([a-z][\w ]*=|(generate|internal|unsorted)\s*(,|$))/i.test(ahead.text)) break;
    lines.next();
    text += lines.text.trim();
  }
  const [name, ...rest] = text.match(/(?:"[^"]*"|[^,])+/g)!;
  const parameters = new Map(
    rest.map((item) => {
      const [key, ...value] = item.split('=');
      return [squeeze(key), unquoted(value.join('='))];
    }),
  );
  const title = name.trim().replace(/\s+/g, ' ').toUpperCase();
  return { file, line, title, keyword: squeeze(name).slice(1), parameters, data: [] };
}

export function parameterOf(block: Block, name: string): string {
  const value = block.parameters.get(name);
  if (value) return value;
  throw refusal(block, `${block.title} has no ${name}`, `Add ${name}=.`);
}

export function readBlocks(content: Content, file: string, include?: IncludeReader): Block[] {
  const blocks: Block[] = [];
  const open = includer(include);
  const scan = (lines: Lines, above: string[]) => {
    const { bytes, file } = lines;
    const chain = [file, ...above];
    let [start, line] = [0, 0];
    const keepData = (end: number) => blocks.at(-1)?.data.push(new Lines(bytes.subarray(start, end), file, line));
    while (lines.next()) {
      const { indent } = lines;
      if (bytes[indent] !== STAR || bytes[indent + 1] === STAR) continue;
      keepData(lines.start);
      const block = readKeyword(lines);
      if (block.keyword !== 'INCLUDE') checkCount(blocks.push(block), LIMITS.keywords, 'keywords', block);
      if (block.keyword === 'INCLUDE' || (block.parameters.has('INPUT') && /^(NODE|ELEMENT)$/.test(block.keyword)))
        scan(open(parameterOf(block, 'INPUT'), block, chain), chain);
      [start, line] = [lines.following, lines.line];
    }
    keepData(bytes.length);
  };
  scan(new Lines(narrowBytes(content, file), file), []);
  return blocks;
}

/** `goesOn`: the line ends with a comma. `fields` is overwritten by the next line. */
export function eachLine({ data }: Block, visit: (fields: Fields, goesOn: boolean) => void): void {
  const fields = new Fields();
  for (const { bytes, file, line } of data) {
    const lines = new Lines(bytes, file, line);
    while (lines.next()) {
      const { indent, end } = lines;
      if (indent === end || bytes[indent] === STAR) continue;
      fields.begin(lines);
      fields.addList(indent, end);
      const given = fields.length;
      while (fields.length && fields.isBlank(fields.length - 1)) fields.length--;
      if (fields.length) visit(fields, fields.length < given);
    }
  }
}

/** Its lines, each with no more numbers than `most` has for it. */
export function numbersOf(block: Block, most: number[], layout: string): number[][] {
  const rows: number[][] = [];
  eachLine(block, (fields) => {
    const row = Array.from({ length: fields.length }, (_, i) => fields.number(i));
    if (row.slice(most[rows.length] ?? 0).some(Boolean))
      throw refusal(fields, `${block.title} has too many numbers here`, `Give two lines: ${layout}.`);
    if (rows.length < most.length) rows.push(row);
  });
  return rows;
}
