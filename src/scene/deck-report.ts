/** What became of an LS-DYNA deck's keywords, units and parameters when it was read. */
import type { UnitSystem } from './units.ts';

/** Used as it is; replaced by something close; with no effect on the physics; not supported. */
export type KeywordClass = 'used' | 'replaced' | 'ignored' | 'unsupported';

/** All the times that a keyword met one fate. The place is that of the first. */
export interface KeywordNote {
  keyword: string;
  count: number;
  file: string;
  line: number;
  note?: string;
}

export interface DeckReport {
  keywords: Record<KeywordClass, KeywordNote[]>;
  /** A deck that is refused may have none. */
  units?: { system: UnitSystem; reason: string };
  /** Each *PARAMETER's value, in the deck's units, and its formula if it has one. */
  parameters: { name: string; value: number | string; expression?: string }[];
  /** The names of its *CASE blocks, and the one that was read. With none, what they all share is read. */
  cases: string[];
  case?: string;
  /** What the force and stroke are measured on. */
  crush?: string;
}

/** The name of the mesh in a scene that was made from a deck. */
export const DECK_MESH = 'deck';
