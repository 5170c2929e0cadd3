import { findUnit, unaccented, type Measure, type Unit } from './units.ts';

export type Channel = 'force' | 'displacement' | 'time';
export const MEASURES = { force: 'force', displacement: 'length', time: 'time' } as const satisfies Record<
  Channel,
  Measure
>;
const CHANNELS = Object.keys(MEASURES) as Channel[];

export interface Heading {
  /** As the file has it, with the unit. */
  text: string;
  /** In lower case, without the unit. */
  words: string;
  /** What stands where a unit would, known or not. */
  unitText?: string;
  unit?: Unit;
  /** `other` is known not to be a channel, such as stress. Without a role, a column could be anything. */
  role?: Channel | 'specimen' | 'other';
  /** Of several columns with one role, the highest is the likeliest to be wanted. */
  rank: number;
}

/** English, German, French, Spanish, Italian, Portuguese, Dutch, Chinese and Japanese. */
const NAMES: Record<Channel, RegExp> = {
  force: /force|\bload|kraft|\blast\b|belastung|\bcharge|effort|fuerza|carga|carico|forza|forca|kracht|力|荷/,
  displacement:
    /\bdisp|extension|stroke|travel|deflect|deforma|shortening|cross ?head|position|distance|elongation|weg\b|verform|verschieb|stauchung|travers|\bhub\b|deplacement|course|ecrasement|allongement|desplaz|carrera|recorrido|posicion|spostamento|corsa|desloc|verplaats|位移|変位/,
  time: /time|zeit|temps|tiempo|tempo|tijd|时间|時間/,
};
/** These name a channel only if nothing else in the heading does. */
const HINTS: Record<Channel, RegExp> = {
  force: /^(?:f[xyz]?|p)(?: \d+)?$/,
  displacement: /^(?:[dusx]|d ?l|delta|δ ?l?)(?: \d+)?$|\b(?:crush|compression|depth|penetration|lvdt|pos|ext|defl?)\b/,
  time: /^t(?: \d+)?$/,
};
/** Figures of a whole test or specimen. They have a channel's unit, but are not one. */
export const STATISTIC =
  /\b(?:peak|f? ?max|f? ?min|maxim\w+|minim\w+|mean|average|avg|median|std|sd|at \d+|break|yield|mittel\w*|moyenne?|pico|media)\b|hochst|spitze|bruch/;
const SETTING = /\b(?:rate|speed|velocity|limit|capacity|width|thickness|diameter|mass|weight|count)\b|geschw|vitesse/;
/** Some machines give a strain in mm, so a unit overrules these. */
const DERIVED =
  /stress|strain|spannung|dehnung|contrainte|tension\b(?<!extension)|energ|work|arbeit|accel|temperat|应力|応力/;
const SPECIMEN = /^(?:specimen|sample|test|probe|eprouvette|probeta|id)(?: (?:id|no|nr|number|name|label))?$/;
const SECOND_CHOICE =
  /filt|smooth|cfc|command|\bcmd|set ?point|target|\bsoll|error|extensomet|lateral|transvers|radial|\bquer|step|segment|cycle/;
const ABSOLUTE = /posi[tc]ion|\babs/;
const FIRST_CHOICE = /\b(?:total|sum)\b|gesamt/;
const OTHER_UNIT =
  /^(?:%|[kmg]?pa|[km]?psi|ksi|bar|[km]?j|m?v|hz|°.|deg.?|k?n[ .*·-]?m+|(?:[ucm]?m|in|ft|k?[gjn]|lbf?|m?v|mpa|1|%)[/*][a-z]{1,4}\^?\d?)$/i;

/** A factor beside a unit, such as "x1000", "× 10^3" or "/100". The size in "50 x 100" is none. */
const SCALE =
  /(?<!\d ?)(?:(?<![a-z])x|[×*/]) ?(?:10+|10\^?[-−]?\d|0[.,]0*1|1e[-+]?\d+)(?![\w.,])|\b10\^[-−]?\d|\b(?:thousands?|tausend)\b/i;
/** The like, just before a unit that is not in brackets. */
const LEADING_SCALE =
  /(?:(?:x ?|\b)10(?:\^?[-−]?\d|0*)|\b0[.,]0*1|\b1e[-+]?\d|(?<![a-z])(?:kilo|mega|deca|centi|milli|mi[ck]ro))[ _-]?$/i;

const isChannelUnit = (text: string) => CHANNELS.some((channel) => findUnit(text, MEASURES[channel]));
export const isUnit = (text: string) => isChannelUnit(text) || OTHER_UNIT.test(text);

/** Finds a unit in brackets, after a slash, comma, underscore or space, or run on to the name. */
function splitUnit(text: string): { name: string; unitText?: string } {
  const brackets = [...text.matchAll(/[([{<]\s*(?:in )?([^()[\]{}<>]*?)\s*[)\]}>]/g)];
  const known = brackets.findLast(([, inside]) => isUnit(inside));
  const scale = SCALE.exec(text)?.[0];
  // With its scale it is no known unit, and so is asked for.
  if (known && scale && isChannelUnit(known[1]))
    return { name: text.replace(known[0], ' ').replace(scale, ' '), unitText: `${scale} ${known[1]}` };
  if (known) return { name: text.replace(known[0], ' '), unitText: known[1] };

  const [, before = '', last = ''] = /^(.*?)([^\s_,:/-]+)$/.exec(text) ?? [];
  const [, start, over] = /^(.*?)([^\s_,:/-]+)(?: ?\/ ?|_per_)$/.exec(before) ?? [];
  // "s/mm" is the symbol for travel over its unit, but "N/mm" is a stiffness.
  if (over && over !== 's' && isChannelUnit(over)) return { name: start, unitText: `${over}/${last}` };
  // A bare n counts rows, and a scale such as "x1000 N" must not be dropped.
  if (isUnit(last) && text !== 'n' && !LEADING_SCALE.test(before) && !(scale && isChannelUnit(last)))
    return { name: before.replace(/\b(?:in|en) $/, ''), unitText: last };

  const [, name, runOn] = /^(force|load|disp(?:lacement)?|stroke|time)(\w+)$/i.exec(text) ?? [];
  if (runOn && runOn !== 's' && isChannelUnit(runOn)) return { name, unitText: runOn };
  return { name: text, unitText: brackets.at(-1)?.[1] };
}

function roleOf(words: string, unitText = ''): Pick<Heading, 'role' | 'rank'> {
  const other = { role: 'other', rank: 0 } as const;
  if (SPECIMEN.test(words) && !isUnit(unitText)) return { role: 'specimen', rank: 0 };
  if (STATISTIC.test(words) || SETTING.test(words)) return other;
  const named = CHANNELS.filter((channel) => NAMES[channel].test(words));
  const measured = CHANNELS.find((channel) => findUnit(unitText, MEASURES[channel]));
  if (measured) {
    if (named.includes(measured)) return { role: measured, rank: 8 };
    // A name and a unit that disagree settle nothing.
    if (named.length && measured !== 'time') return { rank: 0 };
    // A kg is a force only under a force's name.
    if (/^kg$/i.test(unitText)) return other;
    return { role: measured, rank: HINTS[measured].test(words) ? 5 : 4 };
  }
  if (OTHER_UNIT.test(unitText) || DERIVED.test(words)) return other;
  // "Load point displacement" is a displacement, and "Loading time" a time.
  if (named.length) return { role: named.at(-1), rank: 3 };
  return { role: CHANNELS.find((channel) => HINTS[channel].test(words)), rank: 1 };
}

/** What a column's heading says, given the cells of its header from the top down. */
export function readHeading(...cells: string[]): Heading {
  const parts = cells.map((cell) => cell.replace(/\s+/g, ' ').trim()).filter((cell) => /[^-=()[\] ]/.test(cell));
  const text = parts
    .filter((part, i) => !i || ![`(${part})`, `[${part}]`].some((unit) => parts[0].endsWith(unit)))
    .map((part, i) => (i && isUnit(part) ? `(${part})` : part))
    .join(' ');
  const { name, unitText } = splitUnit(unaccented(text.slice(0, 200)));
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/\p{L}+|\d+/gu)
    ?.join(' ');
  const heading = { text, words: words ?? '', unitText, ...roleOf(words ?? '', unitText) };
  if (SECOND_CHOICE.test(heading.words)) heading.rank -= 2;
  if (ABSOLUTE.test(heading.words)) heading.rank -= 1;
  if (FIRST_CHOICE.test(heading.words)) heading.rank += 1;
  const channel = CHANNELS.find((known) => known === heading.role);
  return { ...heading, unit: channel && findUnit(unitText ?? '', MEASURES[channel]) };
}
