/** A force or a pressure, as an element. Its corner forces are the load's opposite, and its work counts as put in. */
import { loadTimeWgsl } from '../nodes/prescribed.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Struct } from '../struct.ts';
import type { ElementCode } from './element.wgsl.ts';
import { each, vectorsWgsl } from './vectors.wgsl.ts';

export const LOADED = ['nodes', 'faces', 'edges'] as const;

/** Kept in `constants`. A face or an edge has its element's place as its word, and an edge its thickness (0 for a ring) as its value. */
export const Load = new Struct(
  'Load',
  {
    /** A place in LOADED. */
    on: 'u32',
    curve: 'u32',
    pressure: 'f32',
    /** Where the model's centre lies along x. */
    centre: 'f32',
    forceX: 'f32',
    forceY: 'f32',
    forceZ: 'f32',
    momentX: 'f32',
    momentY: 'f32',
    momentZ: 'f32',
  },
  4,
);

export const loadCode: ElementCode = {
  label: 'loads',
  rows: [],
  stations: 1,
  wgsl: wgsl`
${Load.readerWgsl('constants')}
${vectorsWgsl(8, false)}
${loadTimeWgsl}

// Each corner's share of a face's area, along its normal. \`b\`, \`c\` and \`d\` are from the first corner.
fn cornerAreas(b: vec3f, c: vec3f, d: vec3f) -> mat4x3f {
  let xi = 0.25 * (b + c - d);
  let eta = 0.25 * (c + d - b);
  let warp = 0.25 * (c - b - d);
  let terms = mat3x3f(cross(xi, eta), cross(xi, warp) / 3.0, cross(warp, eta) / 3.0);
  return terms * mat4x3f(1.0, -1.0, -1.0, 1.0, 1.0, -1.0, 1.0, 1.0, 1.0, 1.0, -1.0, 1.0);
}

// Outwards, for the ends of an edge that runs anticlockwise.
fn edgeAreas(task: Task, load: Load, first: Node, edge: vec3f) -> mat4x3f {
  let radius = (first.anchor.x + load.centre) + first.offset.x + edge.x * vec2f(1.0, 2.0) / 3.0;
  let thickness = elementValue(task, 0u);
  let depth = 0.5 * select(6.2831853 * radius, vec2f(thickness), thickness > 0.0);
  let normal = vec3f(edge.y, -edge.x, 0.0);
  return mat4x3f(depth.x * normal, depth.y * normal, vec3f(), vec3f());
}

fn solveElement(task: Task) -> Outcome {
  let load = loadLoad(task.group.section);
  let factor = factorAt(load.curve, loadTime(task.group.variant, 0.0));
  ${each(4, (i) => `let node${i} = nodes[task.element.nodes[${i}]];`)}
  var loads: Vectors;
  if (load.on == ${LOADED.indexOf('nodes')}u) {
    if ((node0.flags & LOOSE) == 0u) {
      loads[0] = -factor * vec3f(load.forceX, load.forceY, load.forceZ);
      loads[1] = -factor * vec3f(load.momentX, load.momentY, load.momentZ);
    }
  } else if ((elements[elementWord(task, task.group.nodeTable, 0u)].flags & ALIVE) != 0u) {
    var areas = cornerAreas(between(node0, node1), between(node0, node2), between(node0, node3));
    if (load.on == ${LOADED.indexOf('edges')}u) { areas = edgeAreas(task, load, node0, between(node0, node1)); }
    ${each(4, (i) => `loads[${2 * i}] = factor * load.pressure * areas[${i}];`)}
  }
  let moves = Vectors(${each(4, (i) => `node${i}.velocity * task.elapsed, node${i}.spin * task.elapsed`, ', ')});
  let last = lastVectors(task);
  storeVectors(task, loads, moves, vec3f());
  return Outcome(0.0, 0.5 * (${each(8, (i) => `dot(last[${i}] + loads[${i}], moves[${i}])`, ' + ')}), 0.0, 0.0, UNHURRIED, false);
}
`,
};
