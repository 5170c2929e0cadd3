/** What any of the models that share a solver uses. The rest is left out of the kernels and the buffers. */
import { Pair, WidePair } from './contact/contact-records.ts';
import { Tally, WideTally } from './records.ts';

export interface Features {
  contact: boolean;
  drives: boolean;
  softWalls: boolean;
  roundWalls: boolean;
  curvedSpeeds: boolean;
  crushFront: boolean;
  massScaled: boolean;
  accelerations: boolean;
  temperatures: boolean;
  /** Some walls or accelerations act on only some nodes. */
  nodeGroups: boolean;
  /** There is more than shells that all touch alike, so a node's corners are of several kinds and faces have a table. */
  mixed: boolean;
  /** Solids can touch. */
  solidContact: boolean;
  bodies: boolean;
  joints: boolean;
  ties: boolean;
  /** The contact force on some nodes is the crush force. */
  striking: boolean;
  /** Probes need each node's contact force or reaction. */
  nodeForces: boolean;
}

export const isTallyWide = ({ solidContact, bodies, nodeForces }: Features) => solidContact || bodies || nodeForces;
export const tallyOf = (features: Features) => (isTallyWide(features) ? WideTally : (Tally as typeof WideTally));
export const pairOf = ({ mixed }: Pick<Features, 'mixed'>) => (mixed ? WidePair : Pair);
