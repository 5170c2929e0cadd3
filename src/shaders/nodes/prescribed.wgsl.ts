/** What curves in time prescribe. */
import { wgsl } from '../preprocessor.ts';
import { Drive } from './wall-records.ts';

export const loadTimeWgsl = wgsl`
// The clock's time, less \`back\` steps.
fn loadTime(variant: u32, back: f32) -> f32 {
  if (settings[variant].relaxing != 0u) { return 0.0; }
  return clocks[variant].time.x + (clocks[variant].time.y - back * clocks[variant].step);
}

fn factorAt(curve: u32, time: f32) -> f32 {
  if (curve == NONE) { return 1.0; }
  return readCurve(curve, time).value;
}
`;

export const prescribedWgsl = wgsl`
${loadTimeWgsl}
${Drive.readerWgsl()}

// A curve's mean over the clock's step, so that the steps add up to its integral wherever its corners fall.
fn meanFactor(variant: u32, curve: u32) -> f32 {
  let time = clocks[variant].time;
  let step = clocks[variant].step;
  var total = 0.0;
  // In times from the end of the step.
  var reached = -step;
  if (curve != NONE) {
    for (var at = findSegment(curve, loadTime(variant, 1.5)); at < curve + 2u * tables[curve]; at += 2u) {
      let corner = (tableFloat(at) - time.x) - time.y;
      if (corner >= 0.0) { break; }
      if (corner <= reached) { continue; }
      total += (corner - reached) * readCurve(curve, time.x + (time.y + 0.5 * (reached + corner))).value;
      reached = corner;
    }
  }
  return total / step - (reached / step) * factorAt(curve, time.x + (time.y + 0.5 * reached));
}

// Three freedoms: 1 for each that is free, and the velocities of the others.
struct Hold {
  free: vec3f,
  velocity: vec3f,
}

// \`held\` has a bit for each, and \`drives\` is where the first's Drive is, or NONE for supports.
fn holdOf(variant: u32, held: u32, drives: u32) -> Hold {
  var hold = Hold(vec3f((~vec3u(held) >> vec3u(0u, 1u, 2u)) & vec3u(1u)), vec3f());
  if (drives == NONE) { return hold; }
  let time = loadTime(variant, 0.5);
  for (var axis = 0u; axis < 3u; axis++) {
    var drive = loadDrive(drives + axis * ${Drive.words}u);
    while (time > drive.ends && drive.next != NONE) { drive = loadDrive(drive.next); }
    if (time < drive.begins || time > drive.ends) { hold.free[axis] = 1.0; }
    if (settings[variant].relaxing == 0u) { hold.velocity[axis] = drive.base + drive.value * meanFactor(variant, drive.curve); }
  }
  return hold;
}

fn spinHoldOf(variant: u32, held: u32, drives: u32) -> Hold {
  return holdOf(variant, held >> 3u, select(drives + ${3 * Drive.words}u, NONE, drives == NONE));
}
`;
