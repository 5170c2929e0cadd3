import { wgsl } from './preprocessor.ts';
import { ELEMENT_ROWS } from './elements/element-records.ts';
import { FAILURE_MODES } from './frame-records.ts';
import { Wall } from './nodes/wall-records.ts';
import { Clock, CODES, LANES, Settings, UNIFORM_BYTES, Variant } from './records.ts';

/** The element type of each buffer that a kernel can bind. */
const BUFFER_TYPES = {
  settings: 'Settings',
  clocks: 'Clock',
  variants: 'Variant',
  walls: 'Wall',
  impulses: 'Impulse',
  nodes: 'Node',
  tallies: 'Tally',
  elements: 'Element',
  /** The same buffer as an element writes it, and as a node reads it. */
  corners: 'vec4f',
  cornerPairs: 'vec2f',
  cornerFloats: 'f32',
  bodies: 'Body',
  state: 'vec4f',
  points: 'vec2f',
  constants: 'vec4u',
  tables: 'u32',
  pairs: 'Pair',
  boxes: 'Box',
  buckets: 'u32',
  output: 'f32',
  request: 'u32',
};
export type BufferName = keyof typeof BUFFER_TYPES;

export type Bindings = Partial<Record<BufferName, 'read' | 'write' | 'atomic' | 'uniform'>>;

/** The records that can be bound as uniforms. A kernel gets their structs, but declares `Variant` with its own atomics. */
const UNIFORM_RECORDS = { settings: Settings, clocks: Clock, variants: Variant, walls: Wall };
const recordOf = (name: string) => UNIFORM_RECORDS[name as keyof typeof UNIFORM_RECORDS];

/** A compute shader with the entry point `main`. Its buffers are bound in the order of `bindings`. */
export interface Kernel {
  label: string;
  bindings: Bindings;
  code: string;
}

const constantsWgsl = [
  `const LANES = ${LANES}u;`,
  ...Object.entries(CODES).map(([name, value]) => `const ${name} = ${value}u;`),
  'const UNBOUNDED = 1e15;',
  ...FAILURE_MODES.map(([name], code) => `const ${name} = ${code}.0;`),
  ...ELEMENT_ROWS.map((name, row) => `const ${name} = ${row * LANES}u;`),
].join('\n');

const tablesWgsl = wgsl`
fn tableFloat(at: u32) -> f32 { return bitcast<f32>(tables[at]); }
fn tableVector(at: u32) -> vec3f { return vec3f(tableFloat(at), tableFloat(at + 1u), tableFloat(at + 2u)); }

struct Reading {
  value: f32,  // held at the end values outside the curve
  slope: f32,  // of the nearest segment
  beyond: f32, // how far x is past the last point
}

// A curve is its number of points, then x and y of each. Returns where the segment nearest to x starts.
fn findSegment(curve: u32, x: f32) -> u32 {
  var low = 0u;
  var high = tables[curve] - 1u;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    if (x < tableFloat(curve + 1u + 2u * middle)) { high = middle; } else { low = middle; }
  }
  return curve + 1u + 2u * low;
}

fn readCurve(curve: u32, x: f32) -> Reading {
  let at = findSegment(curve, x);
  let start = vec2f(tableFloat(at), tableFloat(at + 1u));
  let end = vec2f(tableFloat(at + 2u), tableFloat(at + 3u));
  let slope = (end.y - start.y) / (end.x - start.x);
  return Reading(start.y + slope * (clamp(x, start.x, end.x) - start.x), slope, max(x - end.x, 0.0));
}
`;

const nodesWgsl = wgsl`
// A compiler may regroup a sum, and so round an offset into its anchor. It cannot regroup across this bound.
fn fenced(anchorDifference: vec3f) -> vec3f { return min(anchorDifference, vec3f(UNBOUNDED)); }

fn between(start: Node, end: Node) -> vec3f { return fenced(end.anchor - start.anchor) + (end.offset - start.offset); }
`;

/** Puts the shared constants, the binding declarations and each buffer's helpers in front of `body`. */
export function kernel(label: string, bindings: Bindings, body: string): Kernel {
  const declarations = Object.entries(bindings).map(([name, access], binding) => {
    const type = BUFFER_TYPES[name as BufferName];
    const struct = name === 'variants' ? '' : (recordOf(name)?.wgsl() ?? '');
    if (access === 'uniform') {
      const count = Math.floor(UNIFORM_BYTES / (recordOf(name)?.bytes ?? 16));
      return `${struct}\n@group(0) @binding(${binding}) var<uniform> ${name}: array<${type}, ${count}>;`;
    }
    const item = access === 'atomic' ? `atomic<${type}>` : type;
    const mode = access === 'read' ? 'read' : 'read_write';
    return `${struct}\n@group(0) @binding(${binding}) var<storage, ${mode}> ${name}: array<${item}>;`;
  });
  const helpers = [bindings.tables && tablesWgsl, bindings.nodes && nodesWgsl];
  return { label, bindings, code: [constantsWgsl, ...declarations, ...helpers, body].join('\n') };
}
