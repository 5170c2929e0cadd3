/** The element kernel: one workgroup a block, one invocation an element. */
import { kernel, type Kernel } from '../kernel.ts';
import { testPaceWgsl } from '../materials/point.wgsl.ts';
import { STEP_LIMITS, stepLimitWgsl } from '../nodes/step-limit.wgsl.ts';
import { wgsl } from '../preprocessor.ts';
import { Element, ELEMENT_ROWS, Group } from './element-records.ts';
import { LANES, Node, Variant } from '../records.ts';
import { temperatureWgsl } from './temperature.wgsl.ts';

/** What makes a kernel of one kind of element. */
export interface ElementCode {
  label: string;
  /** The names of its rows of `state` after ELEMENT_ROWS. It may also keep a float in `recent.w`. */
  rows: string[];
  /** Its integration points, not counting layers or fibres. */
  stations: number;
  /** Defines `fn solveElement(task: Task) -> Outcome`, which writes the corner forces. */
  wgsl: string;
  /** WGSL for the work of its damping in this step. */
  dampingWork?: string;
  /** Its material may give a step to erode at. It keeps its first stable step in the row AXIS. */
  timed?: boolean;
  /** It erodes if it is crushed flat, rather than ending the run. */
  erodesOnCollapse?: boolean;
  /** It may erode before all its points have failed. */
  counted?: boolean;
  crushable?: boolean;
  massScaled?: boolean;
  /** Its material reads a temperature. It has the row HEAT. */
  heated?: boolean;
  /** It has more than eight vectors: see `vectors.wgsl.ts`. */
  spills?: boolean;
}

/** `request` holds where each block's group is in `constants`, or NONE for a workgroup that only fills out the dispatch. */
export function elementKernel(code: ElementCode): Kernel {
  const rows = [...ELEMENT_ROWS, ...code.rows];
  return kernel(
    code.label,
    {
      settings: 'uniform',
      clocks: 'uniform',
      constants: 'uniform',
      ...(code.crushable && { walls: 'uniform' }),
      variants: 'write',
      nodes: 'read',
      elements: 'write',
      corners: 'write',
      state: 'write',
      points: 'write',
      tables: 'read',
      request: 'read',
    },
    wgsl`
${Variant.wgsl([...STEP_LIMITS, 'failure', 'erosions', 'searchWanted'])}
${Node.wgsl()}
${Element.wgsl()}
${Group.readerWgsl('constants')}
${rows.flatMap((name, row) => (name && row >= ELEMENT_ROWS.length ? `const ${name} = ${row * LANES}u;` : [])).join('\n')}

struct Task {
  group: Group,
  // Where the element is in \`elements\`, and in its block's first rows of \`state\` and \`points\`.
  index: u32,
  state: u32,
  points: u32,
  // Its mass is as it was before any scaling.
  element: Element,
  thickness: f32,
  duration: f32,
  // The time over which the nodes' velocities have acted: the duration, but 0 in the first step.
  elapsed: f32,
}

struct Outcome {
  // Of a shell.
  area: f32,
  work: f32,
  hourglassWork: f32,
  thicknessStrain: f32,
  frequencySquared: f32,
  failed: bool,
}

// The element's row RECENT, while it is being solved.
var<private> recent: vec4f;
var<private> failedPoints: u32;
var<private> stiffening = 1.0;

${testPaceWgsl}
${stepLimitWgsl}

// As an Outcome's frequency: of an element that is inside out, and of one that asks nothing of the step.
const COLLAPSED = 3e38;
const UNHURRIED = 1e-20;

// Item \`row\` of what one of the group's tables holds for each element.
fn elementWord(task: Task, table: u32, row: u32) -> u32 { return tables[table + row * task.group.elementCount + task.index - task.group.firstElement]; }
fn elementValue(task: Task, row: u32) -> f32 { return bitcast<f32>(elementWord(task, task.group.valueTable, row)); }
fn elementVector(task: Task, row: u32) -> vec3f { return vec3f(elementValue(task, row), elementValue(task, row + 1u), elementValue(task, row + 2u)); }

${code.wgsl}
${code.heated ? temperatureWgsl : ''}

fn erode(variant: u32, index: u32) {
  elements[index].flags &= ~ALIVE;
  for (var i = 0u; i < 6u; i++) { corners[6u * index + i] = vec4f(); }
#if ${code.spills}
  for (var i = 0u; i < 6u; i++) { corners[arrayLength(&corners) / 2u + 6u * index + i] = vec4f(); }
#endif
  atomicAdd(&variants[variant].erosions, 1u);
  atomicStore(&variants[variant].searchWanted, 1u);
}

#if ${code.timed}
// Where the material gives a step to erode at, an element that collapses erodes too, rather than ending the run.
fn isTooSlow(task: Task, stable: f32) -> bool {
  if (state[task.state + AXIS].z == 0.0) { state[task.state + AXIS].z = stable; }
  let least = max(task.group.failureStep, task.group.failureStepFraction * state[task.state + AXIS].z);
  return least > 0.0 && stable < max(least, settings[task.group.variant].smallestStep);
}
#endif

#if ${code.massScaled}
// Gives the element the mass that keeps the wanted step, and returns its stable step with that mass. The clock stays
// half a per cent under what is reported, which this makes up.
fn scaleMass(task: Task, mass: f32, unscaled: f32) -> f32 {
  let wanted = 1.005 * settings[task.group.variant].scaledStep;
  let stable = unscaled * sqrt(mass / task.element.mass);
  if (stable >= wanted) { return stable; }
  state[task.state + TOTALS].w = task.element.mass;
  elements[task.index].mass = task.element.mass * (wanted / unscaled) * (wanted / unscaled);
  return wanted;
}
#endif

@compute @workgroup_size(LANES)
fn main(
  @builtin(workgroup_id) workgroup: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
  @builtin(local_invocation_index) lane: u32,
) {
  let place = workgroup.x + workgroup.y * workgroups.x;
  let groupAt = request[place];
  if (groupAt == NONE) { return; }
  let group = loadGroup(groupAt);
  let variant = group.variant;
  let block = place - group.firstBlock;
  let index = group.firstElement + block * LANES + lane;
  if (variants[variant].hold != 0u) { return; }
  var element = elements[index];
  if ((element.flags & ALIVE) == 0u) { return; }

  let at = (group.firstState + block * ${rows.length}u) * LANES + lane;
  let firstPoint = (group.firstPoint + block * ${code.stations}u * group.stationRows) * LANES + lane;
  recent = state[at + RECENT];
#if ${code.massScaled}
  let mass = element.mass;
  let unscaledMass = state[at + TOTALS].w;
  element.mass = select(mass, unscaledMass, unscaledMass > 0.0);
#endif
  timeScale = settings[variant].timeScale;
  keptHeat = settings[variant].keptHeat;
  let elapsed = clocks[variant].step;
  let duration = select(settings[variant].firstStep, elapsed, elapsed > 0.0);
  let task = Task(group, index, at, firstPoint, element, element.thickness * exp(recent.z), duration, elapsed);
#if ${code.heated}
  takeTemperature(task);
#endif
  let outcome = solveElement(task);
#if ${code.heated}
  bookHeating(task, ${code.stations}.0);
#endif
  state[at + RECENT] = recent + vec4f(outcome.work, outcome.hourglassWork, group.thinning * outcome.thicknessStrain, 0.0);
#if ${code.dampingWork !== undefined}
  state[at + TOTALS].z += ${code.dampingWork};
#endif

  var stable = 2.0 * settings[variant].stepScale * inverseSqrt(outcome.frequencySquared * stiffening);
  var failed = outcome.failed;
#if ${code.counted}
  failed |= failedPoints >= group.failedPoints;
#endif
#if ${code.timed}
  failed |= isTooSlow(task, stable);
#endif
#if ${code.crushable}
  failed |= meetFront(task);
  if (failed) { state[at + FRONT] = vec4f(); }
#endif
  // As bits, infinity and NaN of either sign are above every number.
  let collapsed = bitcast<u32>(outcome.frequencySquared) >= 0x7f000000u || stable < settings[variant].smallestStep;
  if (failed || (${!!code.erodesOnCollapse} && collapsed)) {
    erode(variant, index);
  } else if (collapsed) {
    atomicMin(&variants[variant].failure, 4u * elements[index].number + COLLAPSED_ELEMENT);
  } else {
#if ${code.massScaled}
    stable = scaleMass(task, mass, stable);
#endif
    limitStep(variant, stable);
  }
}
`,
  );
}
