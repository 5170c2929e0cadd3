/**
 * A shell with 2 x 2 points in its plane and assumed strains, so that it has neither hourglass modes nor locking.
 * Membrane strain and curvature vary as in a beam bent along each of the element's two directions, after Belytschko and
 * Bindeman, Comput. Methods Appl. Mech. Eng. 88 (1991) 311. Transverse shear is that of Dvorkin and Bathe, Eng. Comput.
 * 1 (1984) 77.
 */
import { wgsl } from '../preprocessor.ts';
import { quadrilateralWgsl } from './quadrilateral.wgsl.ts';

export const fullyIntegrated = {
  rows: ['DRILLING'],
  stations: 4,
  wgsl: wgsl`
${quadrilateralWgsl}

// The strain at one side of the element, from the hourglass share of (u, v), as a beam along \`span\` would have it.
fn beamStrain(span: vec2f, coupling: f32) -> mat2x3f {
  let lengthSquared = dot(span, span);
  let uniaxial = vec3f(span * span - coupling * span.yx * span.yx, 2.0 * (1.0 + coupling) * span.x * span.y);
  let perMovement = span * (0.5 / (lengthSquared * lengthSquared));
  return mat2x3f(perMovement.x * uniaxial, perMovement.y * uniaxial);
}

// How strain varies over the element: for each unit of eta, and of xi.
struct Variation {
  alongXi: mat2x3f,
  alongEta: mat2x3f,
  shear: mat2x2f,
  shearModes: mat2x4f,
}

fn variationOf(q: Quadrilateral, coupling: f32) -> Variation {
  return Variation(
    beamStrain(0.5 * vec2f(q.dx.x - q.dx.z, q.dy.x - q.dy.z), coupling),
    beamStrain(0.5 * vec2f(q.dx.y - q.dx.w, q.dy.y - q.dy.w), coupling),
    mat2x2f(q.sx.x, q.sy.x, q.sx.y, q.sy.y),
    mat2x4f(shearMode(q, vec4f(-1.0, 0.0, -1.0, 0.0)), shearMode(q, vec4f(0.0, 1.0, 0.0, 1.0))),
  );
}

fn solveElement(task: Task) -> Outcome {
  let motion = gatherMotion(task);
  let middle = measureQuadrilateral(middlePosition(motion));
  let step = deform(middle, motion);
  let variation = variationOf(middle, task.group.coupling);
  let shearAmplitude = step.edgeShear * variation.shearModes;

  var mean: Resultants;
  mean.failed = true;
  // The resultants' first moments in eta and xi.
  var forceSlopes: mat2x3f;
  var momentSlopes: mat2x3f;
  var shearSlopes: mat2x2f;
  for (var station = 0u; station < 4u; station++) {
    let xi = select(-0.57735027, 0.57735027, (station & 1u) != 0u);
    let eta = select(-0.57735027, 0.57735027, (station & 2u) != 0u);
    let bend = variation.alongXi * eta + variation.alongEta * xi;
    let section = integrateSection(task, middle.frame, station, SectionStrain(
      step.centre.membrane + bend * step.hourglass.xy,
      step.centre.curvature + bend * step.hourglass.zw,
      step.centre.shear + variation.shear * (vec2f(eta, xi) * shearAmplitude),
    ));
    mean.force += 0.25 * section.force;
    mean.moment += 0.25 * section.moment;
    mean.shear += 0.25 * section.shear;
    mean.work += 0.25 * section.work;
    mean.thicknessStrain += 0.25 * section.thicknessStrain;
    mean.strength += 0.25 * section.strength;
    mean.failed &= section.failed;
    forceSlopes += mat2x3f(eta * section.force, xi * section.force);
    momentSlopes += mat2x3f(eta * section.moment, xi * section.moment);
    shearSlopes += mat2x2f(eta * section.shear, xi * section.shear);
  }
  let halfway = halfThinning(task, mean.thicknessStrain);
  let drilling = resistDrilling(task, vec4f(0.25), task.thickness * halfway, middle.area, mean.strength, step.misfit);

  let q = measureQuadrilateral(motion.position);
  let end = variationOf(q, task.group.coupling);
  let ratio = halfway * halfway;
  let weight = 0.25 * q.area * ratio;
  let hourglass = weight * vec4f(
    forceSlopes[0] * end.alongXi + forceSlopes[1] * end.alongEta,
    ratio * (momentSlopes[0] * end.alongXi + momentSlopes[1] * end.alongEta),
  );
  let varyingShear = end.shearModes * (weight * vec2f(dot(shearSlopes[0], end.shear[0]), dot(shearSlopes[1], end.shear[1])));
  let resultants = thinned(mean, halfway);
  storeQuadrilateral(task, q, resultants, hourglass, varyingShear, drilling.moment);
  // The mode's square is at most 8 while the element is convex. Once it folds over a diagonal, the mode stiffens it.
  let folding = max(dot(q.hourglassMode, q.hourglassMode) / 8.0, 1.0);
  return Outcome(q.area, middle.area * resultants.work, drilling.work, mean.thicknessStrain, folding * frequencySquared(task, 4.0, q.area, q.bx, q.by), mean.failed);
}
`,
};
