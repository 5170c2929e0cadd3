/**
 * Four-node tetrahedra lock when each must keep its own volume. These two kernels run before them, and average the
 * change in volume over the elements of one part about each node, after Bonet and Burton, Commun. Numer. Methods Eng.
 * 14 (1998) 437. They work in the half of an element's corner forces that a tetrahedron leaves free.
 */
import { algebraWgsl } from '../algebra.wgsl.ts';
import { kernel } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { Element } from './element-records.ts';
import { Node } from '../records.ts';
import { midStepWgsl } from './mid-step.wgsl.ts';

/** The rows of an element's corners that hold its change in volume and its volume; and each node's mean change. */
const OWN_SWELLING = 3;
export const NODAL_SWELLING = 4;

const entryWgsl = wgsl`
@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var item = id.x; item < request[0]; item += groups.x * LANES) { solveItem(1u + item); }
}
`;

/** `request` holds the number of tetrahedra, each one's place in `elements`, and then each one's variant. */
export const ownVolumeKernel = kernel(
  'tetrahedron volumes',
  { clocks: 'uniform', nodes: 'read', elements: 'read', corners: 'write', request: 'read' },
  wgsl`
${Node.wgsl()}
${Element.wgsl()}
${algebraWgsl}
${midStepWgsl}

fn solveItem(item: u32) {
  let index = request[item];
  let element = elements[index];
  if ((element.flags & ALIVE) == 0u) { return; }
  let a = nodes[element.nodes.x];
  let b = nodes[element.nodes.y];
  let c = nodes[element.nodes.z];
  let d = nodes[element.nodes.w];
  let edges = mat3x3f(between(a, b), between(a, c), between(a, d));
  let moved = mat3x3f(b.velocity - a.velocity, c.velocity - a.velocity, d.velocity - a.velocity) * clocks[request[item + request[0]]].step;
  let size = max(determinant(edges), 1e-20);
  let change = traceOf(midStep(moved * transpose(cofactors(edges)) * (1.0 / size)));
  let middle = midVolume(size, change);
  corners[6u * index + ${OWN_SWELLING}u] = vec4f(middle * change, middle, 0.0, 0.0);
}
${entryWgsl}`,
);

/** `request` holds the number of patches, and where `tables` holds each: a count, then 4 x element + corner for each. */
export const nodalVolumeKernel = kernel(
  'nodal volumes',
  { cornerFloats: 'write', tables: 'read', request: 'read' },
  wgsl`
fn solveItem(item: u32) {
  let first = request[item] + 1u;
  let end = first + tables[request[item]];
  var total = vec2f();
  for (var at = first; at < end; at++) {
    let own = 24u * (tables[at] / 4u) + ${4 * OWN_SWELLING}u;
    total += vec2f(cornerFloats[own], cornerFloats[own + 1u]);
  }
  for (var at = first; at < end; at++) {
    cornerFloats[24u * (tables[at] / 4u) + ${4 * NODAL_SWELLING}u + tables[at] % 4u] = total.x / max(total.y, 1e-20);
  }
}
${entryWgsl}`,
);
