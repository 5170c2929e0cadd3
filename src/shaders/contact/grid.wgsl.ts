/**
 * The first half of the contact search: every face goes into a hashed grid. Cells double in size from level to level
 * and a face takes the first level that it fits, so the search stays linear however uneven the mesh is.
 */
import { pairOf, type Features } from '../features.ts';
import { kernel } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { Box } from './contact-records.ts';
import { Element } from '../elements/element-records.ts';
import { Node, Variant } from '../records.ts';
import { facetsWgsl } from './facets.wgsl.ts';

/** Hash tables a variant: one for faces and one for touching pairs, twice, so that a search can clear the next one's. */
export const BUCKET_TABLES = 4;

/** Buckets hold an index plus one, so that a cleared buffer is empty. */
export const gridWgsl = (features: Features) => wgsl`
${Node.wgsl()}
${Element.wgsl()}
${pairOf(features).wgsl()}
${Box.wgsl()}
${facetsWgsl(features)}

const TOP_LEVEL = 15u;

// Box.key: the corners (bits 0-3) and edges (4-7) that the face answers for, then its level and its cell's low bits.
fn cellKey(cell: vec3i, level: u32) -> u32 {
  let low = bitcast<vec3u>(cell) & vec3u(63u);
  return level | (low.x << 4u) | (low.y << 10u) | (low.z << 16u);
}

fn cellSize(variant: u32, level: u32) -> f32 { return settings[variant].cellSize * f32(1u << level); }

fn bucket(variant: u32, table: u32, key: vec3u) -> u32 {
  let mixed = key.x * 0x9e3779b1u + key.y * 0x85ebca77u + key.z * 0xc2b2ae3du;
  let count = settings[variant].bucketCount;
  return settings[variant].firstBucket + table * count + ((mixed ^ (mixed >> 15u)) & (count - 1u));
}

fn faceBucket(variant: u32, search: u32, cell: vec3i, level: u32) -> u32 {
  return bucket(variant, 2u * (search & 1u), bitcast<vec3u>(cell) + 977u * level);
}

fn pairBucket(variant: u32, search: u32, pair: Pair) -> u32 {
  return bucket(variant, 2u * (search & 1u) + 1u, vec3u(pair.point, pair.nodes.yz));
}
`;

export const gridKernel = (features: Features) =>
  kernel(
    'grid',
    {
      settings: 'uniform',
      variants: 'write',
      nodes: 'read',
      elements: 'read',
      pairs: 'write',
      boxes: 'write',
      buckets: 'atomic',
      tables: 'read',
    },
    wgsl`
${Variant.wgsl(['gridLevels'])}
${gridWgsl(features)}

// A node or an edge is shared, and the first live face that has it answers for it.
fn ownership(variant: u32, face: u32, ring: vec4u) -> u32 {
  var owned = 0u;
  for (var corner = 0u; corner < 4u; corner++) {
    let start = ring[corner];
    let end = ring[(corner + 1u) & 3u];
    if (start == end) { continue; }
    // A line has one edge.
    var bits = select(17u, 1u, corner == 3u && ring.y == ring.z);
    let list = facesAt(variant, start);
    for (var i = 1u; i <= tables[list]; i++) {
      let other = faceOf(tables[list + i]);
      if (other >= face || !isExposed(facetAt(variant, other))) { continue; }
      let around = ringOf(facetAt(variant, other));
      let sharesEdge = any((around == vec4u(start)) & ((around.yzwx == vec4u(end)) | (around.wxyz == vec4u(end))));
      bits &= select(16u, 0u, sharesEdge);
    }
    owned |= bits << corner;
  }
  return owned;
}

fn place(index: u32) -> vec3f { return nodes[index].anchor + nodes[index].offset; }

fn insertFace(variant: u32, face: u32) {
  let facet = facetAt(variant, face);
  if (!isExposed(facet)) { return; }
  let a = place(facet.a);
  let b = place(facet.b);
  let c = place(facet.c);
  let d = place(facet.d);
  let reach = 0.5 * (facet.thickness + settings[variant].margin);
  let low = min(min(a, b), min(c, d)) - reach;
  let high = max(max(a, b), max(c, d)) + reach;
  let size = high - low;

  var level = 0u;
  while (level < TOP_LEVEL && cellSize(variant, level) < max(size.x, max(size.y, size.z))) { level++; }
  if (level > 0u) { atomicOr(&variants[variant].gridLevels, 1u << level); }
  let cell = vec3i(floor(0.5 * (low + high) / cellSize(variant, level)));
  let next = atomicExchange(&buckets[faceBucket(variant, variants[variant].searchesDone, cell, level)], face + 1u);
  boxes[face] = Box(low, next, high, ownership(variant, face, ringOf(facet)) | (cellKey(cell, level) << 8u));
}

@compute @workgroup_size(LANES)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let variant = group.y;
  let number = group.x * LANES + lane;
  let searching = variants[variant].searchWanted != 0u && settings[variant].margin > 0.0 && variants[variant].slots % settings[variant].searchPeriod == 0u
    && (variants[variant].hold & (ENDED | FULL_PAIRS)) == 0u && variants[variant].failure == NONE;
  if (number == 0u) {
    variants[variant].searching = u32(searching);
    if (searching) {
      // The new list goes beside the one last used, which stays whole in case the new one does not fit.
      variants[variant].side = 1u - variants[variant].keptSide;
      variants[variant].pairs = 0u;
      variants[variant].sinceSearch = 0.0;
      variants[variant].earlierTopSpeed = bitcast<f32>(variants[variant].topSpeedBits);
      variants[variant].topSpeedBits = 0u;
      variants[variant].searchesBegun = variants[variant].searchesDone;
    }
  }
  if (!searching || number >= settings[variant].faceCount) { return; }
  insertFace(variant, settings[variant].firstFace + number);

  // Pairs that touch are indexed, so that their successors can inherit their friction.
  let first = settings[variant].firstPair + variants[variant].keptSide * settings[variant].pairCapacity;
  for (var i = number; i < variants[variant].keptPairs; i += settings[variant].faceCount) {
    if (pairs[first + i].wake < 0.0) {
      let at = pairBucket(variant, variants[variant].searchesDone, pairs[first + i]);
      pairs[first + i].next = atomicExchange(&buckets[at], first + i + 1u);
    }
  }
}
`,
  );
