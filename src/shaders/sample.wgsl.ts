/**
 * One row of history: the energy ledger and the gauges, summed in a fixed order. The host adds the rest in f64.
 * A row describes the middle of the last step, where velocities and impulses are known.
 */
import { tallyOf, type Features } from './features.ts';
import { kernel } from './kernel.ts';
import { gatherWgsl } from './nodes/gather.wgsl.ts';
import { wallMotionWgsl } from './nodes/wall-motion.wgsl.ts';
import { wgsl } from './preprocessor.ts';
import { Block, Element } from './elements/element-records.ts';
import { Impulse } from './nodes/wall-records.ts';
import { LONGEST_PERIOD, Node, SUMS, TALLIED, Variant } from './records.ts';

/** A variant's share of a row: the clock, each wall, then each workgroup's SUMS. */
export const CLOCK_FLOATS = 5;
export const WALL_FLOATS = 7;
export const rowFloats = (walls: number, groups: number) => CLOCK_FLOATS + walls * WALL_FLOATS + groups * SUMS.length;

/** `walls` is the most that any variant has. `tables` starts with the handle of each block, in element order. */
export const sampleKernel = (walls: number, features: Features) =>
  kernel(
    'sample',
    {
      output: 'write',
      settings: 'uniform',
      clocks: 'uniform',
      variants: 'uniform',
      walls: 'uniform',
      impulses: 'read',
      nodes: 'read',
      tallies: 'write',
      elements: 'read',
      cornerPairs: 'read',
      state: 'write',
      tables: 'read',
    },
    wgsl`
${Variant.wgsl()}
${Impulse.wgsl()}
${Node.wgsl()}
${tallyOf(features).wgsl()}
${Element.wgsl()}
${Block.readerWgsl()}
${gatherWgsl(features)}
${wallMotionWgsl}

struct Sums { ${SUMS.map((name) => `${name}: f32`).join(', ')} }
var<private> sums: Sums;
// A last row that is off the beat leaves the tallies alone, so a run that is extended goes on as if it had not ended.
var<private> onBeat: bool;
var<workgroup> laneSums: array<array<f32, ${SUMS.length}>, LANES>;

fn addNode(variant: u32, number: u32) {
  let index = settings[variant].firstNode + number;
  let node = nodes[index];
  var kinetic = 0.5 * (dot(node.velocity, node.velocity) / node.inverseMass + dot(node.spin, node.spin) / node.inverseInertia);
#if ${features.bodies}
  if ((node.flags & RIGID) != 0u) { kinetic = tallies[index].kinetic; }
#endif
#if ${features.nodeForces}
  if (onBeat) { ${['contact', 'reaction'].flatMap((name) => [...'XYZ'].map((axis) => `tallies[index].${name}${axis} = 0.0;`)).join(' ')} }
#endif
  if ((node.flags & LOOSE) != 0u) {
    sums.eroded += kinetic;
  } else if ((node.flags & TIED) == 0u) {
    sums.kinetic += kinetic;
    // Velocities are half a step ahead of the stresses. This brings the internal energy level with them.
    let load = internalLoad(node);
    sums.internal += 0.5 * clocks[variant].step * (dot(load.force, node.velocity) + dot(load.moment, node.spin));
  }
  if ((node.flags & TRACKED) != 0u) {
    let moved = fenced(node.anchor - tableVector(settings[variant].referenceTable + 3u * number)) + node.offset;
    sums.trackedTravel += dot(moved - 0.5 * clocks[variant].step * node.velocity, settings[variant].gaugeDirection);
  }
  ${TALLIED.map((name) => `sums.${name} += tallies[index].${name};\n  if (onBeat) { tallies[index].${name} = 0.0; }`).join('\n  ')}
}

fn addElement(index: u32) {
  let block = loadBlock(tables[index / LANES]);
  let at = block.firstState * LANES + index % LANES;
  // Small increments gather in the recent row, where they are not lost against the totals.
  let recent = state[at + RECENT];
  let totals = state[at + TOTALS];
  let work = totals.xy + recent.xy;
  if (onBeat) {
    state[at + TOTALS] = vec4f(work, 0.0, totals.w);
    state[at + RECENT] = vec4f(0.0, 0.0, recent.zw);
  }
  if (block.nodeCount == 0u) {
    sums.externalWork -= recent.x;
    return;
  }
#if ${features.temperatures}
  if (block.heatState != NONE) {
    let heat = block.heatState * LANES + index % LANES;
    sums.externalWork += state[heat].y;
    if (onBeat) { state[heat].y = 0.0; }
  }
#endif
  sums.dampingWork += totals.z;
  sums.hourglass += work.y;
  if ((elements[index].flags & ALIVE) == 0u) { sums.eroded += work.x; } else { sums.internal += work.x; }
}

// Unlike the variant's count of slots, it stands still at the end.
fn phaseOf(variant: u32) -> u32 { return (clocks[variant].steps + clocks[variant].waitedSlots) % ${LONGEST_PERIOD}u; }

fn writeClockAndWalls(variant: u32, row: u32) {
  let steps = clocks[variant].steps;
  output[row] = clocks[variant].time.x;
  output[row + 1u] = clocks[variant].time.y - 0.5 * clocks[variant].step;
  output[row + 2u] = f32(steps >> 16u);
  output[row + 3u] = f32(steps & 0xffffu);
  output[row + 4u] = f32(phaseOf(variant));
  for (var i = 0u; i < settings[variant].wallCount; i++) {
    var wall = settleWall(variant, settings[variant].firstWall + i);
    wall.travel.y -= 0.5 * clocks[variant].step * wall.planeSpeed;
    let at = row + ${CLOCK_FLOATS}u + i * ${WALL_FLOATS}u;
    ${['travel.x', 'travel.y', 'speed.x', 'speed.y', 'impulse.x', 'impulse.y', 'slipWork'].map((name, i) => `output[at + ${i}u] = wall.${name};`).join('\n    ')}
  }
}

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let variant = group.y;
  let first = group.x * LANES + lane;
  let row = variant * (${rowFloats(walls, 0)}u + groups.x * ${SUMS.length}u);
  // Each variant is sampled just when it would be alone, with room for all its pairs. A row with no steps is passed over.
  onBeat = phaseOf(variant) % settings[variant].samplePeriod == 0u;
  let isDue = phaseOf(variant) % settings[variant].samplePeriod == 0u && (variants[variant].hold & FULL_PAIRS) == 0u;
  if (!isDue && (variants[variant].hold & ENDED) == 0u) {
    if (first < ${CLOCK_FLOATS}u) { output[row + first] = 0.0; }
    return;
  }
  let stride = settings[variant].sampleGroups * LANES;
  if (first < stride) {
    for (var i = first; i < settings[variant].nodeCount; i += stride) { addNode(variant, i); }
    for (var i = first; i < settings[variant].elementCount; i += stride) { addElement(settings[variant].firstElement + i); }
  }
  laneSums[lane] = array(${SUMS.map((name) => `sums.${name}`).join(', ')});
  workgroupBarrier();
  if (lane < ${SUMS.length}u) {
    var total = 0.0;
    for (var other = 0u; other < LANES; other++) { total += laneSums[other][lane]; }
    output[row + ${rowFloats(walls, 0)}u + group.x * ${SUMS.length}u + lane] = total;
  }
  if (first == 0u) { writeClockAndWalls(variant, row); }
}
`,
  );
