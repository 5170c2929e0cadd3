/** The probes, just before a sample: each workgroup sums one stretch of one probe's list, in a fixed order. */
import { tallyOf, type Features } from './features.ts';
import { kernel } from './kernel.ts';
import { gatherWgsl } from './nodes/gather.wgsl.ts';
import { wgsl } from './preprocessor.ts';
import { Block } from './elements/element-records.ts';
import { Node } from './records.ts';
import { Struct } from './struct.ts';

/**
 * What a list holds two words for, and its three sums.
 * - motion: a node and its number in the model; displacement and velocity.
 * - contact, reaction: a node; its impulse since the last sample.
 * - section: a node and a corner at it; force, its moment about the origin, and the arm from there.
 * - kinetic: a node and a mass, or a share of its rigid body; energy.
 * - work: an element; internal and hourglass energy.
 */
export const SUMMED = ['motion', 'contact', 'reaction', 'section', 'kinetic', 'work'] as const;
export type Summed = (typeof SUMMED)[number];

export const STRETCH_FLOATS = 9;

export const Stretch = new Struct('Stretch', {
  variant: 'u32',
  /** A place in SUMMED. */
  summed: 'u32',
  table: 'u32',
  count: 'u32',
  /** The node that moments are about. */
  origin: 'u32',
  /** Where its sums go in the row. */
  output: 'u32',
});

const is = (summed: Summed) => `stretch.summed == ${SUMMED.indexOf(summed)}u`;

/** `request` holds where each stretch is in `tables`. */
export const probeKernel = (features: Features) =>
  kernel(
    'probes',
    {
      output: 'write',
      settings: 'uniform',
      clocks: 'uniform',
      request: 'read',
      nodes: 'read',
      tallies: 'read',
      cornerPairs: 'read',
      state: 'read',
      tables: 'read',
    },
    wgsl`
${Node.wgsl()}
${tallyOf(features).wgsl()}
${Block.readerWgsl()}
${Stretch.readerWgsl()}
${gatherWgsl(features)}

var<workgroup> laneSums: array<mat3x3f, LANES>;

fn measure(stretch: Stretch, index: u32, other: u32) -> mat3x3f {
  var sums: mat3x3f;
  if (${is('work')}) {
    let at = loadBlock(tables[index / LANES]).firstState * LANES + index % LANES;
    sums[0] = vec3f(0.0, state[at + TOTALS].xy + state[at + RECENT].xy);
    return sums;
  }
  let node = nodes[index];
  if (${is('motion')}) {
    let moved = fenced(node.anchor - tableVector(settings[stretch.variant].referenceTable + 3u * other)) + node.offset;
    return mat3x3f(moved - 0.5 * clocks[stretch.variant].step * node.velocity, node.velocity, vec3f());
  }
  if (${is('section')}) {
    let load = cornerLoad(other);
    let arm = between(nodes[stretch.origin], node);
    return mat3x3f(load.force, load.moment + cross(arm, load.force), arm);
  }
  if (${is('kinetic')}) {
    sums[0].x = 0.5 * (dot(node.velocity, node.velocity) + dot(node.spin, node.spin) * node.inverseMass / node.inverseInertia);
#if ${features.bodies}
    if ((node.flags & RIGID) != 0u) { sums[0].x = tallies[index].kinetic; }
#endif
    return sums * bitcast<f32>(other);
  }
#if ${features.nodeForces}
  let tally = tallies[index];
  sums[0] = select(vec3f(tally.reactionX, tally.reactionY, tally.reactionZ), vec3f(tally.contactX, tally.contactY, tally.contactZ), ${is('contact')});
#endif
  return sums;
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let stretch = loadStretch(request[group.x]);
  var sums: mat3x3f;
  for (var i = lane; i < stretch.count; i += LANES) { sums += measure(stretch, tables[stretch.table + 2u * i], tables[stretch.table + 2u * i + 1u]); }
  laneSums[lane] = sums;
  workgroupBarrier();
  if (lane >= ${STRETCH_FLOATS}u) { return; }
  var total = 0.0;
  for (var other = 0u; other < LANES; other++) { total += laneSums[other][lane / 3u][lane % 3u]; }
  output[stretch.output + lane] = total;
}
`,
  );
