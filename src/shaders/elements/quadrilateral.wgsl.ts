/**
 * What four-node shells share: a frame that does not depend on node order, and transverse shear sampled along the
 * edges, so that a distorted mesh passes the bending patch test. Rigid links join a warped element's nodes to its mean
 * plane, so that it can turn freely.
 */
import { wgsl } from '../preprocessor.ts';
import { drillingWgsl } from './drilling.wgsl.ts';

export const quadrilateralWgsl = wgsl`
${drillingWgsl}
const ALTERNATE = vec4f(1.0, -1.0, 1.0, -1.0);

struct Quadrilateral {
  frame: mat3x3f,
  area: f32,
  height: vec4f,    // of the corners above the mean plane
  dx: vec4f,        // the edges
  dy: vec4f,
  bx: vec4f,        // shape function gradients at the centre
  by: vec4f,
  hourglassMode: vec4f,
  sx: vec4f,        // the weights that turn the edges' shear into that at the centre
  sy: vec4f,
}

fn measureQuadrilateral(places: mat3x4f) -> Quadrilateral {
  var q: Quadrilateral;
  q.frame = bisectingFrame(vec4f(-1.0, 1.0, 1.0, -1.0) * places, vec4f(-1.0, -1.0, 1.0, 1.0) * places);
  let position = places * q.frame;
  let x = position[0];
  let y = position[1];
  q.height = position[2] - dot(position[2], vec4f(0.25));
  q.dx = x.yzwx - x;
  q.dy = y.yzwx - y;
  q.area = 0.5 * (x.z * (y.w - y.y) - (x.w - x.y) * y.z);
  q.bx = (y.yzwx - y.wxyz) * (0.5 / q.area);
  q.by = (x.wxyz - x.yzwx) * (0.5 / q.area);
  q.sx = (q.dy.yzwx - q.dy.wxyz) * (0.25 / q.area);
  q.sy = (q.dx.wxyz - q.dx.yzwx) * (0.25 / q.area);
  q.hourglassMode = ALTERNATE - dot(ALTERNATE, x) * q.bx - dot(ALTERNATE, y) * q.by;
  return q;
}

// What a step does to an element.
struct Deformation {
  centre: SectionStrain,
  hourglass: vec4f, // the mode's share of the movement along x and y, and of the normal's tilt towards them
  edgeShear: vec4f, // transverse shear strain times length, along each edge
  misfit: vec4f,    // of the drilling spring
}

fn deform(q: Quadrilateral, motion: Motion) -> Deformation {
  let shift = motion.shift * q.frame;
  let tiltX = motion.turn * q.frame[1];
  let tiltY = -(motion.turn * q.frame[0]);
  // The movement of the mean plane.
  let u = shift[0] - q.height * tiltX;
  let v = shift[1] - q.height * tiltY;
  let edgeShear = shift[2].yzwx - shift[2] + 0.5 * ((tiltX + tiltX.yzwx) * q.dx + (tiltY + tiltY.yzwx) * q.dy);
  var membrane = planeStrain(q.bx, q.by, u, v);
  // Through the links, a twisted element could shrink to nothing and its rubber not know.
  if (FINITE_STRAIN) { membrane = planeStrain(q.bx, q.by, shift[0], shift[1]); }
  followMaterial(membrane, mat2x2f(q.dx.x - q.dx.z, q.dy.x - q.dy.z, q.dx.y - q.dx.w, q.dy.y - q.dy.w));
  return Deformation(
    SectionStrain(membrane, planeStrain(q.bx, q.by, tiltX, tiltY), vec2f(dot(q.sx, edgeShear), dot(q.sy, edgeShear))),
    q.hourglassMode * mat4x4f(u, v, tiltX, tiltY),
    edgeShear,
    drillingMisfit(motion.turn * q.frame[2], q.bx, q.by, u, v),
  );
}

// A pattern of edge shear, less the part that uniform shear would give.
fn shearMode(q: Quadrilateral, pattern: vec4f) -> vec4f {
  return pattern - dot(pattern, q.dx) * q.sx - dot(pattern, q.dy) * q.sy;
}

// \`mean\` is over the element. The other loads do work on a Deformation's hourglass, edgeShear and misfit.
fn storeQuadrilateral(task: Task, q: Quadrilateral, mean: Resultants, hourglass: vec4f, varyingShear: vec4f, drill: vec4f) {
  let membrane = planeForces(q.bx, q.by, q.area * mean.force) + drillingForces(drill, q.bx, q.by) + mat2x4f(hourglass.x * q.hourglassMode, hourglass.y * q.hourglassMode);
  let bending = planeForces(q.bx, q.by, q.area * mean.moment) + mat2x4f(hourglass.z * q.hourglassMode, hourglass.w * q.hourglassMode);
  let edgeForce = q.area * (mean.shear.x * q.sx + mean.shear.y * q.sy) + varyingShear;
  let alongX = 0.5 * edgeForce * q.dx;
  let alongY = 0.5 * edgeForce * q.dy;
  var linked = membrane;
  if (FINITE_STRAIN) { linked -= planeForces(q.bx, q.by, q.area * mean.force); }
  let tilt = mat2x4f(alongX + alongX.wxyz - q.height * linked[0], alongY + alongY.wxyz - q.height * linked[1]);
  storeCorners(task, q.frame, mat3x4f(membrane[0], membrane[1], edgeForce.wxyz - edgeForce), bending + tilt, drill);
}
`;
