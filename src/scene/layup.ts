/** The usual notation for a laminate, such as `[0/±45/90]2s`. */
import { LIMITS } from './limits.ts';

/** The plies' angles in degrees from the bottom up, or why the text cannot be read. */
export function parseLayup(given: string): { angles: number[] } | { cause: string } {
  const text = given
    .replace(/[₀-₉]+/g, (digits) => `_${digits.normalize('NFKC')}`)
    .replace(/(?<=\d)[\s°]+(?=\d)/g, '/')
    .replace(/[\s°]/g, '')
    .replace(/[−–]/g, '-')
    .replace(/\+\/?-/g, '±')
    .replace(/-\/?\+/g, '∓');
  let at = 0;
  let depth = 0;
  const take = (pattern: RegExp) => {
    const match = new RegExp(pattern.source, 'yi');
    match.lastIndex = at;
    const found = match.exec(text);
    if (found) at = match.lastIndex;
    return found;
  };
  const fail = (cause: string): never => {
    throw new SyntaxError(cause);
  };
  const unexpected = () => fail(at < text.length ? `"${text.slice(at, at + 12)}" is out of place` : 'it ends too soon');
  const repeat = (angles: number[], count: number) => {
    if (count < 1 || count * angles.length > LIMITS.plies) fail(`it must have from 1 to ${LIMITS.plies} plies`);
    return Array.from({ length: count }, () => angles).flat();
  };

  const item = (): number[] => {
    const opening = take(/[[(]/);
    if (opening) {
      if (++depth > LIMITS.nesting) fail('its brackets nest too deeply');
      let angles = sequence();
      if (!take(opening[0] === '[' ? /\]/ : /\)/)) unexpected();
      depth--;
      angles = repeat(angles, Number(take(/_?(\d+)/)?.[1] ?? 1));
      const mirrored = take(/_?([st])/)?.[1].toLowerCase() === 's';
      return mirrored ? [...angles, ...angles.toReversed()] : angles;
    }
    const [, sign, digits] = take(/([-+±∓]?)(\d+(?:\.\d+)?)/) ?? unexpected();
    const angle = Number(digits);
    if (angle > 180) fail(`${digits} is not a ply angle; repeats are written as 0_2`);
    const angles = { '-': [-angle], '±': [angle, -angle], '∓': [-angle, angle] }[sign] ?? [angle];
    return repeat(angles, Number(take(/_(\d+)/)?.[1] ?? 1));
  };
  const sequence = () => {
    const angles = item();
    while (angles.length <= LIMITS.plies && take(/[/,]/)) angles.push(...item());
    return repeat(angles, 1);
  };

  try {
    const angles = sequence();
    return at < text.length ? unexpected() : { angles };
  } catch (error) {
    if (error instanceof SyntaxError) return { cause: error.message };
    throw error;
  }
}
