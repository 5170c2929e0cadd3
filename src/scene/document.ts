/** A scene as written, whose meshes' data may be a hundred megabytes of text. */
import { LIMITS } from './limits.ts';
import { InputError } from './problems.ts';

type Document = Record<string, unknown>;

/** It shares the strings. As in JSON, keys with no value are left out. */
export function copyDocument(document: object, file?: string): Document {
  const copy = (value: unknown, depth: number): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (depth > LIMITS.nesting)
      throw new InputError({ file, cause: 'its brackets nest too deeply', mend: 'Check that this is a scene.' });
    if (Array.isArray(value)) return value.map((item) => copy(item, depth + 1));
    if (Object.hasOwn(value, '__proto__'))
      throw new InputError({ file, cause: '"__proto__" cannot be a key', mend: 'Choose another name.' });
    const given = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(given.map(([key, item]) => [key, copy(item, depth + 1)]));
  };
  return copy(document, 0) as Document;
}

export const countValues = (value: unknown): number =>
  typeof value === 'object' && value ? Object.values(value).reduce((sum, item) => sum + countValues(item), 1) : 1;

/** To be shown, without that data. */
export const documentText = (document: object) =>
  JSON.stringify(document, (key, value) => (key === 'data' && typeof value === 'string' ? '(not shown)' : value), 2);
