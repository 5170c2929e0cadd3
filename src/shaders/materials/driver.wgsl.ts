/** Takes one material point along a strain path. */
import { kernel } from '../kernel.ts';
import { wgsl } from '../preprocessor.ts';
import { Struct } from '../struct.ts';
import { materialWgsl, pointInterfaceWgsl, testPaceWgsl, type MaterialCode, type Setting } from './point.wgsl.ts';

/** One step of the path, in `tables`. A bit of `free` leaves the stress 11, 22, 12 or 33 at zero instead. */
export const PathStep = new Struct('PathStep', {
  e11: 'f32',
  e22: 'f32',
  e12: 'f32',
  e13: 'f32',
  e23: 'f32',
  e33: 'f32',
  duration: 'f32',
  size1: 'f32',
  size2: 'f32',
  size3: 'f32',
  temperature: 'f32',
  temperatureChange: 'f32',
  free: 'u32',
  atFront: 'u32',
});

/** Floats of `output` a step: three in-plane strain increments, that of 33, 1 once failed, and the stiffening. */
export const DRIVER_FLOATS = 6;

/** `request` holds the material's place, the path's, the modulus, and the steps to go from and to. `points` gets each step's point. */
export const driverKernel = (material: MaterialCode, setting: Setting) =>
  kernel(
    'material point',
    { output: 'write', points: 'write', constants: 'uniform', tables: 'read', request: 'read' },
    wgsl`
${PathStep.readerWgsl()}
var<private> stiffening: f32;
${testPaceWgsl}
${pointInterfaceWgsl(setting)}
${materialWgsl(material, setting, 1)}

@compute @workgroup_size(1)
fn main() {
  let material = loadMaterial(request[0]);
  let modulus = bitcast<f32>(request[2]);
  var point: Point;
  var guess = vec4f();
  if (request[3] > 0u) {
    point = loadPoint((request[3] - 1u) * POINT_ROWS);
    let at = (request[3] - 1u) * ${DRIVER_FLOATS}u;
    guess = vec4f(output[at], output[at + 1u], output[at + 2u], select(0.0, output[at + 3u], IN_SOLID));
  }
  for (var index = request[3]; index < request[4]; index++) {
    let step = loadPathStep(request[1] + index * ${PathStep.words}u);
    let free = (vec4u(step.free) & vec4u(1u, 2u, 4u, 8u)) != vec4u();
    guess = select(vec4f(step.e11, step.e22, step.e12, step.e33), guess, free);
    givenTemperature = vec2f(step.temperature, step.temperatureChange);
    var trial: Point;
    var response: Response;
    // No tangent is stiffer than the modulus, so these corrections never overshoot.
    for (var iteration = 0; iteration < 200; iteration++) {
      trial = point;
      var increment = strainIncrement(guess.xyz, vec2f(step.e13, step.e23), guess.w, step.duration);
      increment.atFront = step.atFront != 0u;
      increment.inPlyAxes = true;
      increment.size = vec3f(step.size1, step.size2, step.size3);
      increment.nonlocal = localValues(point);
      stiffening = 1.0;
      response = updatePoint(material, &trial, increment);
      let stress = vec4f(trial.stress, select(0.0, trial.through, IN_SOLID));
      let unbalanced = select(vec4f(), stress, free);
      if (length(unbalanced) <= 1e-6 * length(stress)) { break; }
      guess -= unbalanced / (modulus * stiffening);
    }
    point = trial;
    storePoint(index * POINT_ROWS, point);
    let at = index * ${DRIVER_FLOATS}u;
    for (var axis = 0u; axis < 3u; axis++) { output[at + axis] = guess[axis]; }
    output[at + 3u] = select(response.thicknessStrain, guess.w, IN_SOLID);
    output[at + 4u] = f32(response.failed);
    output[at + 5u] = stiffening;
  }
}
`,
  );
