/** What the device stores of variants and nodes, and the constants that all kernels share. */
import { Struct } from './struct.ts';

/** Invocations in a workgroup, and elements in a block. */
export const LANES = 64;

/** The most steps between chances to search for contact candidates. */
export const SEARCH_PERIOD = 16;

/** Every period of the step loop divides this. */
export const LONGEST_PERIOD = 64;

/** A rigid node counts in contact as this many deformable ones, so that the other side sets the stiffness. */
export const RIGID_CONTACT_MASS = 4;

/** No node goes further in a step than this share of the thinnest part in contact, so none can jump through one. */
export const THICKNESS_TRAVEL = 0.2;

/** Constants that the host and the kernels share. */
export const CODES = {
  NONE: 0xffffffff,

  // Node.flags. Bits 0 to 5 are the held freedoms.
  TRACKED: 1 << 6,
  REACTING: 1 << 7,
  LOOSE: 1 << 8,
  /** An element at this node has eroded. */
  FRAYED: 1 << 9,
  CRUSHABLE: 1 << 10,
  /** Its body or its tie moves it, not the nodes' kernel. */
  RIGID: 1 << 11,
  TIED: 1 << 12,
  /** It stays when all its elements have eroded. */
  KEPT: 1 << 13,
  /** The contact force on it is the crush force. */
  STRIKING: 1 << 14,
  /** A solid at it needs nearly the whole stability limit, and contact acts along that same stiffness. */
  STIFF: 1 << 15,
  /** The bit of the first of the node groups. */
  FIRST_GROUP: 1 << 16,

  // A corner in a node's list is 4 x its element + its place, for a force and a moment, unless these say otherwise.
  /** A force alone, as 16 x its element + its place. */
  FORCE_ONLY: 2 ** 31,
  /** Of a load, a tie or an interface, which does not keep the node in the model. */
  PASSIVE: 2 ** 30,

  // Element.flags. The bits above hold the connected body.
  ALIVE: 1,

  // Variant.hold: why a variant is not stepping.
  ENDED: 1,
  STALE_PAIRS: 2,
  FULL_PAIRS: 4,

  // Variant.failure holds one of these in its low two bits, and the element or node above them.
  COLLAPSED_ELEMENT: 0,
  RUNAWAY_NODE: 1,
  JAMMED_CONTACT: 2,

  // Clock.finish: why the platen has ended the run before its end time.
  OUT_OF_TRAVEL: 1,
  COMPACTED: 2,
  REBOUNDED: 3,
};

/** What every device allows a uniform buffer. Those are read through a cache, or once for a whole workgroup. */
export const UNIFORM_BYTES = 65536;

/** What the host sets for one variant: one model among those that share the dispatches. */
export const Settings = new Struct('Settings', {
  gravity: 'vec3f',
  massDamping: 'f32',
  gaugeDirection: 'vec3f',
  endTime: 'f32',
  /** The first of the two axes across the crush, and the wall that takes the crush force, or NONE. */
  lateralAxis: 'vec3f',
  gaugeWall: 'u32',
  firstNode: 'u32',
  nodeCount: 'u32',
  firstElement: 'u32',
  elementCount: 'u32',
  /** What the contact search works on: the elements themselves, or the `Facet`s in a table. */
  firstFace: 'u32',
  faceCount: 'u32',
  faceTable: 'u32',
  /** Where `tables` holds the handle of each node's list of facets; and the friction and damping of each pair of parts, or NONE. */
  nodeFaceTable: 'u32',
  frictionTable: 'u32',
  dampingTable: 'u32',
  /** Likewise for the facets that round walls meet. Those lists hold where each facet is in `tables`. */
  wallFaceTable: 'u32',
  partCount: 'u32',
  searchPeriod: 'u32',
  /** Where `tables` holds the number of body accelerations, and then each as a `Pull`. */
  accelerationTable: 'u32',
  /** Where `tables` holds what each node weighs besides equal shares of its elements. */
  otherMassTable: 'u32',
  /** The same for every variant: where `tables` holds the number of ties and then each; and likewise for linkages. */
  tieTable: 'u32',
  linkageTable: 'u32',
  /** 1 while a preload settles: time stands still, and so do the drives. */
  relaxing: 'u32',
  firstWall: 'u32',
  wallCount: 'u32',
  /** Where `tables` holds three floats of initial position, and one drive handle, for each node. */
  referenceTable: 'u32',
  driveTable: 'u32',
  stepLimit: 'u32',
  /** The slots between its samples, and the workgroups that sum each. */
  samplePeriod: 'u32',
  sampleGroups: 'u32',
  stepScale: 'f32',
  firstStep: 'f32',
  /** Elements gain mass rather than need a step below this; 0 for never. */
  scaledStep: 'f32',
  smallestStep: 'f32',
  /** Contact that needs a step below this for long has jammed. */
  crawlStep: 'f32',
  largestStep: 'f32',
  speedLimit: 'f32',
  /** Powers of two that anchors, the coarse part of the time, and fixed-point wall impulses are multiples of. */
  lengthQuantum: 'f32',
  timeQuantum: 'f32',
  impulseQuantum: 'f32',
  impulseSplit: 'f32',
  massQuantum: 'f32',
  /** How far beyond touching a pair is still a candidate; 0 without contact. */
  margin: 'f32',
  cellSize: 'f32',
  friction: 'f32',
  contactDamping: 'f32',
  /** Contact stiffness per unit of nodal mass. */
  contactRateSquared: 'f32',
  thinnestWall: 'f32',
  /** The wall that crushes, or NONE, and how far ahead of it a node can belong to an element that it cuts. */
  frontWall: 'u32',
  frontDepth: 'f32',
  firstBucket: 'u32',
  bucketCount: 'u32',
  firstPair: 'u32',
  pairCapacity: 'u32',
  /** The velocity change that contact's fixed point counts in. */
  kickQuantum: 'f32',
  /** In a slow test that is hastened: the test's time for each unit of the solver's, and 0 for the heat that stays. */
  timeScale: 'f32',
  keptHeat: 'f32',
  /** The wall that can end the run, or NONE, and its travel when it meets the specimen and when it can go no further. */
  platen: 'u32',
  platenTouch: 'f32',
  platenLimit: 'f32',
  endsCompacted: 'u32',
  endsAtRebound: 'u32',
});

/** What a variant's clock sets. Other dispatches read it as a uniform. */
export const Clock = new Struct(
  'Clock',
  {
    time: 'vec2f',
    steps: 'u32',
    step: 'f32',
    previousStep: 'f32',
    /** The longest that the next step may be. Only what needs less says so. */
    stepCeiling: 'f32',
    /** Of the longer steps that it has been offered and has not yet taken: the least, and the sum of the gains' squares. */
    leastOffer: 'f32',
    offeredGain: 'f32',
    /** A node that is slower than this need not say so. */
    topSpeed: 'f32',
    advancing: 'u32',
    ending: 'u32',
    reanchoring: 'u32',
    shedding: 'u32',
    erosionsSeen: 'u32',
    /** Steps taken below `crawlStep`, which only contact can ask for, less those taken above it since. */
    crawlSteps: 'u32',
    waitedSlots: 'u32',
    finish: 'u32',
    /** The platen's travel at the start of the stretch that it is in, and its work since. */
    stretchStart: 'f32',
    stretchWork: 'f32',
    /** Its work and its largest force over a stretch, while the specimen cannot yet be compacted. */
    earlyWork: 'f32',
    earlyForce: 'f32',
    unloadedSteps: 'u32',
  },
  4,
);

/**
 * The rest of a variant. No field is both written and read within a dispatch, other than through atomics whose result
 * does not depend on their order.
 */
export const Variant = new Struct(
  'Variant',
  {
    // Set by the nodes, for the contact and the search.
    lastStep: 'f32',
    sinceSearch: 'f32',
    hasStepped: 'u32',
    /** All the slots so far, and those spent waiting for room in the list. */
    slots: 'u32',
    fullSlots: 'u32',
    keptSide: 'u32',
    keptPairs: 'u32',

    // Set by the search.
    searching: 'u32',
    searchesBegun: 'u32',
    searchesDone: 'u32',
    side: 'u32',
    /** Of any node before the last search. */
    earlierTopSpeed: 'f32',

    // Contended.
    hold: 'u32',
    /** The shortest step asked for after an even and an odd count of steps. One is cleared while the other fills. */
    evenStepBits: 'u32',
    oddStepBits: 'u32',
    /** Of any node since the last search. */
    topSpeedBits: 'u32',
    failure: 'u32',
    erosions: 'u32',
    searchWanted: 'u32',
    gridLevels: 'u32',
    pairs: 'u32',
    /** An element that starts inside the thickness of another body. */
    overlap: 'u32',
  },
  4,
);

/**
 * A node is at anchor + offset. Anchors are multiples of a power of two, so their differences are exact, and the
 * offset is moved into the anchor while it is small. Neither distance from the origin nor a long run costs precision.
 */
export const Node = new Struct('Node', {
  anchor: 'vec3f',
  flags: 'u32',
  offset: 'vec3f',
  /** Where `tables` holds the number of element corners at this node, and then those corners. */
  adjacency: 'u32',
  velocity: 'vec3f',
  inverseMass: 'f32',
  spin: 'vec3f',
  inverseInertia: 'f32',
});

/** What contact does to a node in this step, in fixed point, and the work done on it since the last sample. */
const TALLY = {
  kickX: 'i32',
  kickY: 'i32',
  kickZ: 'i32',
  stiffness: 'u32',
  contactWork: 'f32',
  externalWork: 'f32',
  dampingWork: 'f32',
  reactionImpulse: 'f32',
  crushWork: 'f32',
  /** The crush force's impulse along the two axes across the crush. */
  lateralImpulse1: 'f32',
  lateralImpulse2: 'f32',
  /** The furthest that the node has been into the crush front, from its leading side. Samples leave it alone. */
  deepest: 'f32',
} as const;
export const Tally = new Struct('Tally', TALLY);

/** The same for models with solids in contact, rigid bodies, force probes or steady forces. */
export const WideTally = new Struct('Tally', {
  ...TALLY,
  /** How deep the node is in a solid in this step, and has lately been; and likewise how much of that presses on it. */
  depthBits: 'u32',
  depth: 'f32',
  pressedBits: 'u32',
  pressed: 'f32',
  /** The change in velocity that has been too small to add so far. */
  spareX: 'f32',
  spareY: 'f32',
  spareZ: 'f32',
  /** How fast a pair closes on a rigid node: see `contact.wgsl.ts`. */
  hasteBits: 'u32',
  /** Of a rigid body, at its first node. */
  kinetic: 'f32',
  /** Impulses since the last sample. */
  contactX: 'f32',
  contactY: 'f32',
  contactZ: 'f32',
  reactionX: 'f32',
  reactionY: 'f32',
  reactionZ: 'f32',
});

/** What each node adds up between two samples. */
export const TALLIED = [
  'contactWork',
  'externalWork',
  'dampingWork',
  'reactionImpulse',
  'crushWork',
  'lateralImpulse1',
  'lateralImpulse2',
] as const;

/** One workgroup's share of a sample. All but those that are tallied are totals. */
export const SUMS = ['kinetic', 'internal', 'hourglass', 'eroded', ...TALLIED, 'trackedTravel'] as const;
