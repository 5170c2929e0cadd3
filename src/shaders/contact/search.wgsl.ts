/** The second half of the contact search: each face finds its neighbours in the grid and lists the pairs that are near. */
import type { Features } from '../features.ts';
import { kernel } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { Variant } from '../records.ts';
import { facePairWgsl } from './face-pair.wgsl.ts';
import { gridWgsl } from './grid.wgsl.ts';
import { proximityWgsl } from './proximity.wgsl.ts';

export const searchKernel = (features: Features) =>
  kernel(
    'search',
    {
      settings: 'uniform',
      variants: 'write',
      nodes: 'read',
      elements: 'read',
      pairs: 'write',
      boxes: 'read',
      buckets: 'write',
      tables: 'read',
    },
    wgsl`
${Variant.wgsl(['hold', 'pairs', 'overlap', 'evenStepBits'])}
${gridWgsl(features)}
${proximityWgsl(features)}
${facePairWgsl(features)}

// Neighbours are collected a batch at a time and then tested, which keeps the lanes of a workgroup in step.
const BATCH = 16u;

fn searchLevel(variant: u32, face: u32, own: Box, level: u32) {
  let size = cellSize(variant, level);
  let low = vec3i(floor(own.low / size - 0.5));
  let span = min(vec3i(floor(own.high / size + 0.5)) - low + 1, vec3i(4));
  // Of two faces on one level the first takes the pair; otherwise the smaller does.
  let firstOther = select(0u, face + 1u, level == ((own.key >> 8u) & 15u));
  var cursor = vec3i();
  var key = 0u;
  var link = 0u;
  var found: array<u32, BATCH>;
  while (link != 0u || cursor.z < span.z) {
    var count = 0u;
    while (count < BATCH && (link != 0u || cursor.z < span.z)) {
      if (link == 0u) {
        link = buckets[faceBucket(variant, variants[variant].searchesBegun, low + cursor, level)];
        key = cellKey(low + cursor, level);
        cursor.x++;
        if (cursor.x >= span.x) { cursor = vec3i(0, cursor.y + 1, cursor.z); }
        if (cursor.y >= span.y) { cursor = vec3i(0, 0, cursor.z + 1); }
      }
      if (link != 0u) {
        let other = link - 1u;
        link = boxes[other].next;
        if (other >= firstOther && all((boxes[other].low < own.high) & (own.low < boxes[other].high)) && (boxes[other].key >> 8u) == key) {
          found[count] = other;
          count++;
        }
      }
    }
    let origin = nodes[facetAt(variant, face).a];
    let first = loadFace(variant, face, origin);
    for (var i = 0u; i < count; i++) { considerFaces(variant, first, loadFace(variant, found[i], origin)); }
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let variant = group.y;
  let number = group.x * LANES + lane;
  if (variants[variant].searching == 0u || number >= settings[variant].faceCount) { return; }
  let search = variants[variant].searchesBegun;
  if (number == 0u) {
    variants[variant].searchesDone = search + 1u;
    variants[variant].searchWanted = 0u;
    atomicAnd(&variants[variant].hold, ~STALE_PAIRS);
  }
  let tableSize = 2u * settings[variant].bucketCount;
  let nextTables = settings[variant].firstBucket + ((search + 1u) & 1u) * tableSize;
  for (var i = number; i < tableSize; i += settings[variant].faceCount) { buckets[nextTables + i] = 0u; }

  let face = settings[variant].firstFace + number;
  if (!isExposed(facetAt(variant, face))) { return; }
  let own = boxes[face];
  var levels = (variants[variant].gridLevels | 1u) & (NONE << ((own.key >> 8u) & 15u));
  while (levels != 0u) {
    searchLevel(variant, face, own, firstTrailingBit(levels));
    levels &= levels - 1u;
  }
}
`,
  );
