/**
 * The one-point shell of Belytschko, Lin and Tsay, Comput. Methods Appl. Mech. Eng. 42 (1984) 225, with stiffness
 * hourglass control. The hourglass forces yield where the section would: left elastic, they grow far beyond what the
 * metal could carry in a tight fold, and stiffen it.
 */
import { wgsl } from '../preprocessor.ts';
import { quadrilateralWgsl } from './quadrilateral.wgsl.ts';

export const belytschkoTsay = {
  rows: ['DRILLING', 'HOURGLASS'],
  stations: 1,
  wgsl: wgsl`
${quadrilateralWgsl}

fn solveElement(task: Task) -> Outcome {
  let motion = gatherMotion(task);
  let middle = measureQuadrilateral(middlePosition(motion));
  let step = deform(middle, motion);
  let section = integrateSection(task, middle.frame, 0u, step.centre);

  let halfway = halfThinning(task, section.thicknessStrain);
  let t = task.thickness * halfway;
  let gradientSquared = dot(middle.bx, middle.bx) + dot(middle.by, middle.by);
  let stretching = task.group.hourglass * task.group.modulus * t * middle.area * gradientSquared / 8.0;
  let tilting = stretching * t * t / 24.0;
  let twisting = task.group.hourglass * task.group.shearModulus * t * t * t * gradientSquared / 12.0;

  let before = state[task.state + HOURGLASS];
  let stiffness = vec4f(stretching, stretching, tilting, tilting);
  // A square of side L, fully plastic in its hourglass mode, gives a force of strength x t L / 4, or a moment t / 4 times that.
  let capacity = max(section.strength * t * middle.area * sqrt(gradientSquared / 32.0), 1e-6) * vec4f(1.0, 1.0, 0.25 * t, 0.25 * t);
  // They share an elliptical yield surface with the section's stresses, so they also flow whenever the section does.
  let trial = (before + stiffness * step.hourglass) / (1.0 + (stiffness / capacity) * (middle.area * section.dissipation / capacity));
  let hourglass = trial / max(length(trial / capacity), 1.0);
  state[task.state + HOURGLASS] = hourglass;

  let twist = 0.5 * dot(shearMode(middle, ALTERNATE), step.edgeShear);
  let twistBefore = recent.w;
  let twistForce = twistBefore + twisting * twist;
  recent.w = twistForce;
  let drilling = resistDrilling(task, vec4f(0.25), t, middle.area, section.strength, step.misfit);

  let q = measureQuadrilateral(motion.position);
  let resultants = thinned(section, halfway);
  storeQuadrilateral(task, q, resultants, hourglass, 0.5 * twistForce * shearMode(q, ALTERNATE), drilling.moment);
  return Outcome(
    q.area,
    middle.area * resultants.work,
    drilling.work + 0.5 * (dot(before + hourglass, step.hourglass) + (twistBefore + twistForce) * twist),
    section.thicknessStrain,
    frequencySquared(task, 4.0, q.area, q.bx, q.by),
    section.failed,
  );
}
`,
};
