/** A point's stress or strain as a symmetric tensor. */
import { wgsl } from '../preprocessor.ts';

export const tensorWgsl = wgsl`
// The shears are 12, 13 and 23, as tensor components.
struct Tensor { normal: vec3f, shear: vec3f }

fn stressOf(point: Point) -> Tensor {
  return Tensor(vec3f(point.stress.xy, select(0.0, point.through, IN_SOLID)), vec3f(point.stress.z, point.shear));
}

fn sumOf(v: vec3f) -> f32 { return v.x + v.y + v.z; }
fn meanOf(a: Tensor) -> f32 { return sumOf(a.normal) / 3.0; }
fn doubleDot(a: Tensor, b: Tensor) -> f32 { return dot(a.normal, b.normal) + 2.0 * dot(a.shear, b.shear); }
fn deviatorOf(a: Tensor) -> Tensor { return Tensor(a.normal - meanOf(a), a.shear); }
fn deviatorSize(a: Tensor) -> f32 { return sqrt(doubleDot(deviatorOf(a), deviatorOf(a))); }
`;

export const principalValuesWgsl = wgsl`
// Of a symmetric tensor, largest first, from Lode's angle. \`shear\` is 12, 13 and 23: halve engineering strains.
fn principalValues(normal: vec3f, shear: vec3f) -> vec3f {
  let mean = dot(normal, vec3f(1.0 / 3.0));
  let radius = sqrt((2.0 / 3.0) * (dot(normal - mean, normal - mean) + 2.0 * dot(shear, shear)));
  let n = (normal - mean) / max(radius, 1e-15);
  let s = shear / max(radius, 1e-15);
  let lode = clamp(4.0 * (n.x * n.y * n.z + 2.0 * s.x * s.y * s.z - dot(n.zyx, s * s)), -1.0, 1.0);
  let ends = vec2f(radius, -radius) * cos(acos(vec2f(lode, -lode)) / 3.0);
  return mean + vec3f(ends.x, -ends.x - ends.y, ends.y);
}
`;
