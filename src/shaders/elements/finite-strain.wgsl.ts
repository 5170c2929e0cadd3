/**
 * For a material that carries its deformation as state. A shell's frame follows its sides and not the material's spin,
 * so such a material must be told how it turns within the frame.
 */
import { wgsl } from '../preprocessor.ts';

export const finiteStrainWgsl = (isOn: boolean, finiteStrain: boolean) => wgsl`
const FINITE_STRAIN = ${finiteStrain};

#if ${isOn}
var<private> materialSpin: f32;

fn turnOfLine(line: vec2f, strain: vec3f) -> f32 {
  let moved = mat2x2f(strain.x, 0.5 * strain.z, 0.5 * strain.z, strain.y) * line;
  return (line.x * moved.y - line.y * moved.x) / dot(line, line);
}
#endif

// The frame turns by the mean of the turns of the two \`sides\`.
fn followMaterial(strain: vec3f, sides: mat2x2f) {
#if ${isOn}
  materialSpin = -0.5 * (turnOfLine(sides[0], strain) + turnOfLine(sides[1], strain));
#endif
}
`;
