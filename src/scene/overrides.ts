/** Changes to a scene given as `PATH=VALUE`, as `--set` takes them. */
import { copyDocument } from './document.ts';
import { LIMITS } from './limits.ts';
import { InputError, suggest } from './problems.ts';
import { rigWallNames } from './rig.ts';

/** A path may go through one of these only where the scene has it as a name. */
const FORBIDDEN_KEYS = ['__proto__', 'constructor', 'prototype'];

/** Below these keys the user chooses the names, so an unknown one is a slip rather than a key to create. */
const NAMED_COLLECTIONS = ['materials', 'meshes', 'parts', 'rigidBodies', 'welds', 'walls', 'probes'];

function parseValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** A name may have dots. The longest that the document has is taken. */
function splitPath(document: object, text: string): string[] {
  const [collection, ...keys] = text.split('.');
  const named = NAMED_COLLECTIONS.includes(collection) && (document as Record<string, unknown>)[collection];
  const rest = text.slice(collection.length + 1);
  const [name] = Object.keys(named || {})
    .filter((name) => `${rest}.`.startsWith(`${name}.`))
    .sort((a, b) => b.length - a.length);
  return name ? [collection, name, ...keys.slice(name.split('.').length)] : [collection, ...keys];
}

/** Applies one override to `document` in place, and returns the path that it set. */
export function applyOverride(document: object, override: string): string[] {
  const file = `--set ${override}`;
  const refuse = (cause: string, mend: string) => new InputError({ file, cause, mend });
  const equals = override.indexOf('=');
  const path = splitPath(document, override.slice(0, Math.max(equals, 0)).trim());
  if (path.includes('')) throw refuse('it is not PATH=VALUE', 'Write it like parts.tube.section.thickness=2.');
  if (path.length > LIMITS.nesting) throw refuse('its path is too deep', 'Give a path into the scene.');
  // The copy refuses in the value what a scene's file could not hold.
  const { value } = copyDocument({ value: parseValue(override.slice(equals + 1).trim()) }, file);

  let holder = document as Record<string, unknown>;
  path.forEach((key, depth) => {
    const above = path.slice(0, depth).join('.');
    const isLast = depth === path.length - 1;
    if (FORBIDDEN_KEYS.includes(key) && !Object.hasOwn(holder ?? {}, key))
      throw refuse(`"${key}" cannot be a key`, 'Give a path into the scene.');
    if (typeof holder !== 'object' || holder === null) {
      throw refuse(`${above} is a single value and has no "${key}"`, `Set ${above} itself.`);
    }
    if (Array.isArray(holder) && !(/^\d+$/.test(key) && Number(key) <= holder.length)) {
      throw refuse(`${above} is a list with no item "${key}"`, `Use a number from 0 to ${holder.length}.`);
    }
    if (isLast) {
      holder[key] = value;
      // The data is that of the file before.
      if (depth === 2 && path[0] === 'meshes' && key === 'file') delete holder.data;
      return;
    }
    if (!Object.hasOwn(holder, key)) {
      const ofRig = above === 'walls' ? rigWallNames(document) : [];
      if (NAMED_COLLECTIONS.includes(above) && !ofRig.includes(key))
        throw refuse(`${above} has no "${key}"`, suggest(key, [...Object.keys(holder), ...ofRig]));
      holder[key] = {};
    }
    holder = holder[key] as Record<string, unknown>;
  });
  return path;
}
