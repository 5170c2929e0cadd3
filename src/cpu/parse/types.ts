/** A WGSL type is seen as a flat list of 32-bit words, each with its place in memory. */

export interface Member {
  type: Type;
  /** Of its first word in the flat list, and in memory. */
  word: number;
  byte: number;
}

export interface Type {
  /** How many words it has. An array whose length is not fixed counts none. */
  words: number;
  /** A struct's. */
  members?: Member[];
  /** A vector's, a matrix's or an array's. `stride` is in bytes. */
  items?: { type: Type; count: number; stride: number };
}

export const SCALAR: Type = { words: 1 };

export const listOf = (type: Type, count: number, stride: number): Type => ({
  words: count * type.words,
  items: { type, count, stride },
});

export function structOf(types: Type[], offsets: number[]): Type {
  const members: Member[] = [];
  let words = 0;
  types.forEach((type, i) => {
    members.push({ type, word: words, byte: offsets[i] });
    words += type.words;
  });
  return { words, members };
}

export function memberOf({ members, items }: Type, index: number): Member {
  if (members) return members[index];
  const { type, stride } = items!;
  return { type, word: index * type.words, byte: index * stride };
}

/** Where each of its words lies, in bytes. */
export function byteOffsets(type: Type): number[] {
  if (type === SCALAR) return [0];
  const members = type.members ?? Array.from({ length: type.items!.count }, (_, i) => memberOf(type, i));
  return members.flatMap((member) => byteOffsets(member.type).map((offset) => member.byte + offset));
}
