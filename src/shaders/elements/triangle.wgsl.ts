/**
 * The one-point C0 triangle, after Belytschko, Stolarski and Carpenter, Int. J. Numer. Meth. Eng. 20 (1984) 787. Its
 * transverse shear comes from the three edges, so it vanishes in pure bending whatever the node order. Thin triangles
 * would still lock, so their shear stiffness is relaxed as in Lyly, Stenberg and Vihinen, Comput. Methods Appl. Mech.
 * Eng. 110 (1993) 343.
 */
import { wgsl } from '../preprocessor.ts';
import { drillingWgsl } from './drilling.wgsl.ts';

export const triangle = {
  rows: ['DRILLING'],
  stations: 1,
  wgsl: wgsl`
${drillingWgsl}
// The value at the next corner and at the one before. The fourth lane stays out of the cycle.
fn ahead(value: vec4f) -> vec4f { return value.yzxw; }
fn behind(value: vec4f) -> vec4f { return value.zxyw; }

struct Triangle {
  frame: mat3x3f,
  area: f32,
  dx: vec4f, // the edges
  dy: vec4f,
  bx: vec4f, // shape function gradients
  by: vec4f,
}

fn measureTriangle(places: mat3x4f) -> Triangle {
  let edges = transpose(places);
  let normal = normalize(cross(edges[1], edges[2]));
  let first = normalize(edges[1]);
  let frame = mat3x3f(first, cross(normal, first), normal);
  let x = places * frame[0];
  let y = places * frame[1];
  let area = 0.5 * x.y * y.z;
  return Triangle(frame, area, ahead(x) - x, ahead(y) - y, (ahead(y) - behind(y)) * (0.5 / area), (behind(x) - ahead(x)) * (0.5 / area));
}

// They turn the edges' shear into that at the centre.
fn shearWeights(task: Task, shape: Triangle) -> mat2x4f {
  let initial = task.element.thickness;
  let longestSquared = 4.0 * task.element.mass / (task.group.density * initial);
  let relaxation = initial * inverseSqrt(initial * initial + 0.1 * longestSquared);
  return mat2x4f(ahead(shape.bx) - shape.bx, ahead(shape.by) - shape.by) * (relaxation / 3.0);
}

fn storeTriangle(task: Task, shape: Triangle, section: Resultants, drill: vec4f) {
  let membrane = planeForces(shape.bx, shape.by, shape.area * section.force) + drillingForces(drill, shape.bx, shape.by);
  let edgeForce = shearWeights(task, shape) * (shape.area * section.shear);
  let alongX = 0.5 * edgeForce * shape.dx;
  let alongY = 0.5 * edgeForce * shape.dy;
  storeCorners(
    task,
    shape.frame,
    mat3x4f(membrane[0], membrane[1], behind(edgeForce) - edgeForce),
    planeForces(shape.bx, shape.by, shape.area * section.moment) + mat2x4f(alongX + behind(alongX), alongY + behind(alongY)),
    drill,
  );
}

fn solveElement(task: Task) -> Outcome {
  let motion = gatherMotion(task);
  let middle = measureTriangle(middlePosition(motion));
  let shift = motion.shift * middle.frame;
  let tiltX = motion.turn * middle.frame[1];
  let tiltY = -(motion.turn * middle.frame[0]);
  let edgeShear = ahead(shift[2]) - shift[2] + 0.5 * ((tiltX + ahead(tiltX)) * middle.dx + (tiltY + ahead(tiltY)) * middle.dy);
  let membrane = planeStrain(middle.bx, middle.by, shift[0], shift[1]);
  followMaterial(membrane, mat2x2f(1.0, 0.0, 1.0, 0.0));
  let section = integrateSection(task, middle.frame, 0u, SectionStrain(
    membrane,
    planeStrain(middle.bx, middle.by, tiltX, tiltY),
    edgeShear * shearWeights(task, middle),
  ));

  let halfway = halfThinning(task, section.thicknessStrain);
  let misfit = drillingMisfit(motion.turn * middle.frame[2], middle.bx, middle.by, shift[0], shift[1]);
  let drilling = resistDrilling(task, vec4f(1.0, 1.0, 1.0, 0.0) / 3.0, task.thickness * halfway, middle.area, section.strength, misfit);

  let end = measureTriangle(motion.position);
  let resultants = thinned(section, halfway);
  storeTriangle(task, end, resultants, drilling.moment);
  return Outcome(end.area, middle.area * resultants.work, drilling.work, section.thicknessStrain, frequencySquared(task, 3.0, end.area, end.bx, end.by), section.failed);
}
`,
};
