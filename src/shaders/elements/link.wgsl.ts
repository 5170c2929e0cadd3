/** Springs and welds. They have no mass, so the host allows for them in the time step: see `mesh/links.ts`. */
import { wgsl } from '../preprocessor.ts';
import { Struct } from '../struct.ts';
import type { ElementCode } from './element.wgsl.ts';
import { lineWgsl } from './line.wgsl.ts';
import { slackWgsl } from './slack.wgsl.ts';
import { dampingRows } from './vectors.wgsl.ts';

/** Kept in `constants`. A curve is a handle or NONE. With both a stiffness and a curve, the spring yields to the curve. */
export const Spring = new Struct(
  'Spring',
  {
    stiffness: 'f32',
    curve: 'u32',
    damping: 'f32',
    dampingCurve: 'u32',
    /** 1 for tension alone, -1 for compression alone, else 0. */
    sense: 'f32',
    failureExtension: 'f32',
    /** Zeros for along itself. */
    directionX: 'f32',
    directionY: 'f32',
    directionZ: 'f32',
  },
  4,
);

const springWgsl = wgsl`
${Spring.readerWgsl('constants')}
${slackWgsl}

// Both end segments go on.
fn readExtended(curve: u32, x: f32) -> f32 {
  let reading = readCurve(curve, x);
  return reading.value + reading.slope * (reading.beyond + min(x - tableFloat(curve + 1u), 0.0));
}

fn solveElement(task: Task) -> Outcome {
  let spring = loadSpring(task.group.section);
  let line = gatherLine(task);
  let given = vec3f(spring.directionX, spring.directionY, spring.directionZ);
  let isFixed = any(given != vec3f());
  let stretch = dot(line.shift, select(unit(line.middle), given, isFixed));

  // The extension, the spring's force, its permanent set, and all its flow either way.
  let before = state[task.state + SPRING];
  var now = vec4f(before.x + stretch, 0.0, before.zw);
  let elastic = now.x - now.z;
  let isEngaged = spring.sense * elastic >= 0.0;
  now.y = select(0.0, spring.stiffness * elastic, isEngaged);
  if (spring.curve != NONE && isEngaged) {
    let limit = readExtended(spring.curve, elastic + sign(elastic) * now.w);
    let flow = select(0.0, max(abs(now.y) - abs(limit), 0.0) / max(spring.stiffness, 1e-30), spring.stiffness > 0.0);
    if (spring.stiffness == 0.0 || flow > 0.0) { now = vec4f(now.x, limit, now.z + sign(elastic) * flow, now.w + flow); }
  }
  state[task.state + SPRING] = now;

  let rate = stretch / (task.duration * timeScale);
  var drag = spring.damping * rate;
  if (spring.dampingCurve != NONE) { drag += readExtended(spring.dampingCurve, rate); }
  let hasSpring = spring.stiffness > 0.0 || spring.curve != NONE;
  if (spring.sense * (now.y + drag) < 0.0 || (hasSpring && !isEngaged)) { drag = -now.y; }
  dampingWork += 0.5 * (recent.w + drag) * stretch;
  recent.w = drag;

  var pull = now.y;
  var taut = stretch;
  if (spring.sense != 0.0) {
    let wasEngaged = spring.sense * (before.x - before.z) >= 0.0;
    if (wasEngaged != isEngaged) { taut = select(before.z - before.x, elastic, isEngaged); }
    // A damper that has cancelled the force leaves none to take back from.
    pull = select(withRepayment(task, before.y, now.y, taut, stretch), now.y, drag == -now.y);
  }

  let force = (pull + drag) * select(unit(line.span), given, isFixed);
  storePull(task, line, force, select(turnOfSpan(line), vec3f(), isFixed));
  return Outcome(0.0, 0.5 * (before.y + now.y) * taut, 0.0, 0.0, UNHURRIED, abs(now.x) > spring.failureExtension);
}
`;

/** Kept in `constants`. Each element's values are its axis, and its stiffness in translation and in rotation. */
export const Weld = new Struct(
  'Weld',
  { normalForce: 'f32', shearForce: 'f32', normalExponent: 'f32', shearExponent: 'f32' },
  4,
);

const weldWgsl = wgsl`
${Weld.readerWgsl('constants')}

fn solveElement(task: Task) -> Outcome {
  let weld = loadWeld(task.group.section);
  let line = gatherLine(task);
  let at = task.state + WELD;
  // Its force, moment and axis, which all turn with it.
  var held = mat3x3f(state[at].xyz, state[at + LANES].xyz, state[at + 2u * LANES].xyz);
  if (all(held[2] == vec3f())) { held[2] = elementVector(task, 0u); }
  let turn = meanTurn(line);
  held += mat3x3f(swing(turn, held[0]), swing(turn, held[1]), swing(turn, held[2]));
  let slip = toEndOfStep(turn, slipOf(line));
  let bend = toEndOfStep(turn, line.turns[1] - line.turns[0]);
  let force = held[0] + elementValue(task, 3u) * slip;
  let moment = held[1] + elementValue(task, 4u) * bend;
  state[at] = vec4f(force, 0.0);
  state[at + LANES] = vec4f(moment, 0.0);
  state[at + 2u * LANES] = vec4f(held[2], 0.0);
  storeLine(task, line, force, moment);

  let pull = dot(force, held[2]);
  let shares = max(vec2f(pull / weld.normalForce, length(force - pull * held[2]) / weld.shearForce), vec2f(1e-20));
  let terms = pow(min(shares, vec2f(2.0)), vec2f(weld.normalExponent, weld.shearExponent));
  // It goes too if the face under either end has eroded.
  let failed = terms.x + terms.y >= 1.0 || (line.flags & LOOSE) != 0u;
  return Outcome(0.0, 0.5 * (dot(held[0] + force, slip) + dot(held[1] + moment, bend)), 0.0, 0.0, UNHURRIED, failed);
}
`;

export const linkCode = (label: 'spring' | 'weld', damped: boolean): ElementCode => ({
  label,
  rows: [...(label === 'spring' ? ['SPRING', 'SLACK'] : ['WELD', '', '']), ...dampingRows(4, damped)],
  stations: 1,
  dampingWork: 'dampingWork',
  wgsl: lineWgsl(damped) + (label === 'spring' ? springWgsl : weldWgsl),
});
