/** What any of the models that share a solver uses. The rest is left out of the kernels and the buffers. */
import { Pair, SolidPair, WidePair } from './contact/contact-records.ts';
import { Tally, WideTally } from './records.ts';

export interface Features {
  contact: boolean;
  drives: boolean;
  softWalls: boolean;
  roundWalls: boolean;
  /** Some round wall meets faces, or some wall is too light to stop the whole model at once. */
  wallSurvey: boolean;
  curvedSpeeds: boolean;
  crushFront: boolean;
  massScaled: boolean;
  accelerations: boolean;
  /** Gravity or loads may change a velocity by less in a step than an f32 can add to it. */
  steadyForces: boolean;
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

export const isTallyWide = ({ solidContact, bodies, nodeForces, steadyForces }: Features) =>
  solidContact || bodies || nodeForces || steadyForces;
export const tallyOf = (features: Features) => (isTallyWide(features) ? WideTally : (Tally as typeof WideTally));
export const pairOf = ({ mixed, solidContact }: Features) => (solidContact ? SolidPair : mixed ? WidePair : Pair);
