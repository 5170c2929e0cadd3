/** Reads the values of flags, and declares those that several commands share. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { BACKEND_CHOICES, MOST_THREADS } from '../cpu/choose.ts';
import { parseReading } from '../formats/curves/specimen.ts';
import { InputError } from '../scene/problems.ts';
import { FILTERS, type Filter } from '../scene/schema.ts';
import { parseQuantity } from '../scene/units.ts';

export const repeated = (item: string, items: string[] = []) => [...items, item];

export function wholeNumber(text: string): number {
  if (text.trim() && Number.isInteger(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a whole number above 0.');
}

function seconds(text: string): number {
  if (text.trim() && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds.');
}

export const checkpointOption = () =>
  new Option('--checkpoint-every <seconds>', 'of wall time; default: 5, or more for a large model').argParser(seconds);

/** For every command that solves. */
export const withBackendOptions = (command: Command) =>
  command
    .addOption(new Option('--backend <name>', 'auto is a real GPU, or else the processor').choices(BACKEND_CHOICES))
    .option('--threads <count>', 'for the processor; default: one for each core', threadCount);

function threadCount(text: string): number {
  if (wholeNumber(text) <= MOST_THREADS) return Number(text);
  throw new InvalidArgumentError(`Give at most ${MOST_THREADS}.`);
}

export const overwriteOption = () => new Option('--overwrite', 'replace earlier results, rather than move them aside');

export function portNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 65536) return Number(text);
  throw new InvalidArgumentError('Give a number from 0 to 65535.');
}

function millimetres(text: string): number {
  const read = parseQuantity(text, 'length', 'mm-ms-g');
  if ('value' in read && read.value >= 0) return read.value;
  throw new InvalidArgumentError('Give a length of 0 or more, in mm or with its unit.');
}

const reading = (measure: 'length' | 'force') => (text: string) => {
  try {
    return parseReading(text, measure);
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(error.message) : error;
  }
};

/** Takes `600` and `cfc600` for "CFC 600". */
function filterName(text: string): Filter {
  const bare = (name: string) => name.toLowerCase().replace(/^cfc[ -]?/, '');
  const filter = FILTERS.find((name) => bare(name) === bare(text));
  if (filter) return filter;
  throw new InvalidArgumentError(`Use one of: ${FILTERS.join(', ')}.`);
}

export function countFromZero(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give a whole number, 0 or more.');
}

/** Gives a fraction. A bare 0.03 could mean either, so under 1 the sign is needed for a percentage. */
export function share(text: string): number {
  const value = Number(text.replace(/%$/, ''));
  const fraction = text.endsWith('%') || value >= 1 ? value / 100 : value;
  if (fraction > 0 && fraction < 1) return fraction;
  throw new InvalidArgumentError('Give a percentage between 0 and 100, such as 3%.');
}

export const basisOption = () =>
  new Option('--basis <mass>', 'the mass that SEA is per').choices(['crushed', 'whole']).default('crushed');

/** How curves are measured, and how a test's file is read. */
export const withCurveOptions = (command: Command) =>
  command
    .option('--filter <class>', `${FILTERS.join(', ')}; default: the first run's`, filterName)
    .option('--from <stroke>', 'where the stroke window starts', millimetres)
    .option('--to <stroke>', 'where it ends', millimetres)
    .optionsGroup('For tests whose files do not say:')
    .option('--mass <mass>', "the whole specimen's, in g or with a unit")
    .option('--length <length>', 'its length, in mm or with a unit')
    .option('--touch <displacement>', 'first touch, from the first row, in mm or with a unit', reading('length'))
    .option('--tare <force>', 'the reading with no load, in kN or with a unit; 0 for none', reading('force'))
    .option('--force-column <column>', 'a heading, or a number from 1')
    .option('--displacement-column <column>', 'likewise')
    .option('--force-unit <unit>', 'such as N, kN or lbf')
    .option('--length-unit <unit>', 'such as mm or in')
    .option('--time-unit <unit>', 'such as s or ms')
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']));
