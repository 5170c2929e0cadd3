import { wgsl } from '../preprocessor.ts';

/** A wall lighter than this many times what it touches yields a little, since it could not stop all that at once. */
export const FIRM_WALL_MASS = 8;

export const wallFirmnessWgsl = wgsl`
// A wall's firmness once it has met \`nearMass\`, in fixed point. It never rises again, which would make energy.
fn firmnessAfter(variant: u32, wall: u32, nearMass: u32) -> f32 {
  let share = ${FIRM_WALL_MASS}.0 * f32(nearMass) * settings[variant].massQuantum * walls[wall].inverseMass;
  return min(walls[wall].firmness, 1.0 / max(share, 1.0));
}
`;
