/** What the crack bands of Bazant and Oh, Mater. Struct. 16 (1983) 155, share. */
import { wgsl } from '../preprocessor.ts';
import { AXES_STATE } from './ply-axes.wgsl.ts';

export const bandWidthWgsl = wgsl`
// The width of a band that is open by these amounts along the three axes. A crack has one plane, so the largest prevails.
fn bandWidth(openings: vec3f, size: vec3f) -> f32 {
  let open = max(openings, vec3f(1e-20));
  let shares = open / max(open.x, max(open.y, open.z));
  let weights = (shares * shares) * (shares * shares);
  return dot(weights, vec3f(1.0)) / dot(weights, 1.0 / size);
}

// The width of a crack between the fibres, from the work of each stress on its strain. The shears are 12, 13 and 23.
// A stress that only confines the ply does no work. A shear 23 is taken to slide the element's wider faces.
fn matrixBand(normalWorks: vec3f, shearWorks: vec3f, size: vec3f) -> f32 {
  if (!IN_SOLID) { return size.y; }
  let sliding = shearWorks.z * select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), size.z <= size.y);
  return bandWidth(vec3f(0.0, normalWorks.yz + shearWorks.xy + sliding), size.yyz);
}
`;

/** What a ply keeps for `crackSwellingWgsl` and for its own axes. */
export const BAND_STATE = ['crackSwelling', ...AXES_STATE];

/** For a law that has a `failureMode`. */
export const crackSwellingWgsl = wgsl`
// A thin band opens by much of its width. So that it still takes the energy of its law, that law's stress works on the
// volume that it had when it cracked. Returns the true stress over the law's.
fn trueStressShare(point: ptr<function, Point>, increment: Increment) -> f32 {
  if ((*point).failureMode == INTACT) { return 1.0; }
  (*point).crackSwelling += increment.strain.x + increment.strain.y + increment.through;
  let share = exp(-clamp((*point).crackSwelling, -3.0, 10.0));
  stiffen(share);
  return share;
}
`;
