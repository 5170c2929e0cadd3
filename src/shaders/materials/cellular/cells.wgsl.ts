/** What foams and honeycomb share. They keep `logVolume`, the logarithm of their volume over the first. */
import { wgsl } from '../../preprocessor.ts';
import { tensorWgsl } from '../tensor.wgsl.ts';

export const cellsWgsl = wgsl`
${tensorWgsl}
fn strainOf(increment: Increment) -> Tensor {
  return Tensor(vec3f(increment.strain.xy, increment.through), 0.5 * vec3f(increment.strain.z, increment.shear));
}

fn setStress(point: ptr<function, Point>, stress: Tensor) {
  (*point).stress = vec3f(stress.normal.xy, stress.shear.x);
  (*point).through = stress.normal.z;
  (*point).shear = stress.shear.yz;
}

fn largestOf(v: vec3f) -> f32 { return max(v.x, max(v.y, v.z)); }
fn scaledBy(a: Tensor, factor: f32) -> Tensor { return Tensor(a.normal * factor, a.shear * factor); }
fn plusScaled(a: Tensor, b: Tensor, factor: f32) -> Tensor { return Tensor(a.normal + factor * b.normal, a.shear + factor * b.shear); }

fn hookeStress(strain: Tensor, lame: f32, shearModulus: f32) -> Tensor {
  return Tensor(lame * sumOf(strain.normal) + 2.0 * shearModulus * strain.normal, 2.0 * shearModulus * strain.shear);
}

// Returns the volume over the first, at the end of the step.
fn changeVolume(point: ptr<function, Point>, strain: Tensor) -> f32 {
  (*point).logVolume += sumOf(strain.normal);
  return exp(clamp((*point).logVolume, -20.0, 20.0));
}

// A rising last segment goes on.
fn crushStress(curve: u32, compaction: f32) -> f32 {
  let reading = readCurve(curve, compaction);
  return reading.value + max(reading.slope, 0.0) * reading.beyond;
}

// Hourglass stresses may match the point's own, which would otherwise buckle the mesh. They do not flow with it.
fn cellResponse(stress: Tensor, leastStrength: f32) -> Response {
  return Response(0.0, max(sqrt(doubleDot(stress, stress)), leastStrength), 0.0, false);
}
`;
