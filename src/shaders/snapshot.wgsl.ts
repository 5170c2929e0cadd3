/** A frame of one variant, for the view and for the run file. `mesh/frame-layout.ts` gives the order. */
import { kernel } from './kernel.ts';
import { wgsl } from './preprocessor.ts';
import { Block, Element } from './elements/element-records.ts';
import { FIELDS, ShownLayer, type Field } from './frame-records.ts';
import { Node } from './records.ts';

/** The thickness, and every field, of an eroded element. */
const ERODED_VALUE = -1;

const code = (field: Field) => `${FIELDS.indexOf(field)}u`;

/** `request` holds the variant, the number of levels, the number of elements, and a mask of FIELDS. */
export const snapshotKernel = kernel(
  'snapshot',
  {
    output: 'write',
    request: 'read',
    settings: 'uniform',
    clocks: 'uniform',
    walls: 'uniform',
    nodes: 'read',
    elements: 'read',
    state: 'read',
    points: 'read',
    tables: 'read',
  },
  wgsl`
${Node.wgsl()}
${Element.wgsl()}
${Block.readerWgsl()}
${ShownLayer.readerWgsl()}

fn extreme(a: f32, b: f32) -> f32 { return select(a, b, abs(b) > abs(a)); }

fn pointValue(block: Block, layer: ShownLayer, at: u32, field: u32) -> f32 {
  if (field == ${code('stress')}) {
    let last = points[at + 2u * LANES];
    let normal = points[at] - select(0.0, last.y, block.isSolid != 0u);
    let shear = vec3f(points[at + LANES], last.x);
    return sqrt(max(dot(normal, normal) - normal.x * normal.y + 3.0 * dot(shear, shear), 0.0));
  }
  let slot = tables[layer.fieldTable + field];
  if (slot == NONE) { return 0.0; }
  return points[at + (slot / 2u) * LANES][slot % 2u];
}

fn delaminationOf(list: u32) -> f32 {
  var most = 0.0;
  for (var i = 1u; i <= tables[list]; i++) {
    let index = tables[list + i];
    if ((elements[index].flags & ALIVE) == 0u) { return 1.0; }
    let block = loadBlock(tables[index / LANES]);
    for (var station = 0u; station < block.stations; station++) {
      let at = (block.firstPoint + station * block.stationRows) * LANES + index % LANES;
      most = max(most, pointValue(block, loadShownLayer(block.layerTable), at, ${code('delamination')}));
    }
  }
  return most;
}

// The extreme through the thickness goes at \`first\`, and each level after it.
fn writeField(block: Block, lane: u32, alive: bool, field: u32, first: u32) {
  var consumed = 0.0;
  if (block.frontState != NONE) {
    let share = state[(block.frontState + 1u) * LANES + lane].x;
    if (field == ${code('damage')}) { consumed = share; }
    if (field == ${code('failureMode')} && share > 0.0) { consumed = CRUSHED; }
  }
  if (field == ${code('delamination')} && block.columnTable != NONE) { consumed = delaminationOf(tables[block.columnTable + lane]); }
  var overall = consumed;
  var value = consumed;
  var level = 0u;
  for (var i = 0u; i < block.layerCount; i++) {
    let layer = loadShownLayer(block.layerTable + i * ${ShownLayer.words}u);
    if (layer.level != level) { value = consumed; }
    level = layer.level;
    for (var station = 0u; station < block.stations; station++) {
      let at = (block.firstPoint + station * block.stationRows + layer.firstRow) * LANES + lane;
      value = extreme(value, pointValue(block, layer, at, field));
    }
    overall = extreme(overall, value);
    // A part with fewer levels than another repeats its top one.
    let end = select(level + 1u, request[1], i + 1u == block.layerCount);
    for (var above = level; above < min(end, request[1]); above++) {
      output[first + (1u + above) * request[2]] = select(${ERODED_VALUE}.0, value, alive);
    }
  }
  for (var above = 0u; above <= select(0u, request[1], block.layerCount == 0u); above++) {
    output[first + above * request[2]] = select(${ERODED_VALUE}.0, overall, alive);
  }
}

@compute @workgroup_size(LANES)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let variant = settings[request[0]];
  let velocities = 3u * variant.nodeCount + variant.wallCount;
  if (id.x < variant.nodeCount) {
    let node = nodes[variant.firstNode + id.x];
    let position = node.anchor + node.offset;
    for (var axis = 0u; axis < 3u; axis++) {
      output[3u * id.x + axis] = position[axis];
      output[velocities + 3u * id.x + axis] = node.velocity[axis];
    }
  }
  if (id.x < variant.wallCount) {
    let wall = walls[variant.firstWall + id.x];
    output[3u * variant.nodeCount + id.x] = wall.travel.x + wall.travel.y + wall.planeSpeed * clocks[request[0]].step;
  }
  if (id.x < variant.elementCount) {
    let index = variant.firstElement + id.x;
    let element = elements[index];
    if (element.number == NONE) { return; }
    let block = loadBlock(tables[index / LANES]);
    let lane = index % LANES;
    let alive = (element.flags & ALIVE) != 0u;
    var at = velocities + 3u * variant.nodeCount + element.number;
    output[at] = select(${ERODED_VALUE}.0, element.thickness * exp(state[block.firstState * LANES + lane + RECENT].z), alive);
    at += request[2];
    for (var fields = request[3]; fields != 0u; fields &= fields - 1u) {
      writeField(block, lane, alive, firstTrailingBit(fields), at);
      at += (1u + request[1]) * request[2];
    }
  }
}
`,
);
