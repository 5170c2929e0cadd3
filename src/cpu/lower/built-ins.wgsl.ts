/**
 * The built-in functions that WebAssembly lacks, each for one number. `own_exp` stands for `exp`. Each brings its argument
 * into a short range, and sums a Taylor series there. They give the same bits on every machine.
 */
export const BUILT_INS_WGSL = /* wgsl */ `
const PI = 3.14159265358979;
const LN2 = 0.693147180559945;
// Adding this rounds a float to a whole number, which is then in the sum's low bits.
const ROUNDER = 12582912.0;

fn own_absSigned(x: i32) -> i32 { return max(x, -x); }
fn own_sign(x: f32) -> f32 { return f32(x > 0.0) - f32(x < 0.0); }
fn own_fract(x: f32) -> f32 { return x - floor(x); }
fn own_radians(x: f32) -> f32 { return x * (PI / 180.0); }
fn own_degrees(x: f32) -> f32 { return x * (180.0 / PI); }
fn own_inverseSqrt(x: f32) -> f32 { return 1.0 / sqrt(x); }
fn own_clamp(x: f32, low: f32, high: f32) -> f32 { return min(max(x, low), high); }
fn own_mix(a: f32, b: f32, share: f32) -> f32 { return a * (1.0 - share) + b * share; }
fn own_step(edge: f32, x: f32) -> f32 { return f32(edge <= x); }

fn own_smoothstep(low: f32, high: f32, x: f32) -> f32 {
  let t = saturate((x - low) / (high - low));
  return t * t * (3.0 - 2.0 * t);
}

// The lowest bit alone is a power of two, so it is the exponent of that as a float.
fn own_firstTrailingBit(x: i32) -> i32 {
  let exponent = (bitcast<i32>(f32(x & -x)) >> 23u) & 255;
  return select(exponent - 127, -1, x == 0);
}

// e^r x 2^n, for r within half of ln 2. The scale goes on in two halves, so that it can overflow and underflow.
fn scaledExp(r: f32, rounded: f32) -> f32 {
  let square = r * r;
  let high = (1.0 / 24.0 + r * (1.0 / 120.0)) + square * (1.0 / 720.0 + r * (1.0 / 5040.0));
  let series = 1.0 + (r + square * ((0.5 + r * (1.0 / 6.0)) + square * high));
  let n = bitcast<i32>(rounded) - 0x4b400000;
  let half = n >> 1u;
  return series * bitcast<f32>((half + 127) << 23u) * bitcast<f32>((n - half + 127) << 23u);
}

fn own_exp(given: f32) -> f32 {
  let x = clamp(given, -110.0, 90.0);
  let rounded = x * (1.0 / LN2) + ROUNDER;
  let n = rounded - ROUNDER;
  // The first part of ln 2 has so few bits that its product is exact.
  return scaledExp((x - n * 0.693359375) - n * (LN2 - 0.693359375), rounded);
}

fn own_exp2(given: f32) -> f32 {
  let x = clamp(given, -160.0, 130.0);
  let rounded = x + ROUNDER;
  return scaledExp((x - (rounded - ROUNDER)) * LN2, rounded);
}

// x is 2^exponent times a number near 1, of which this has the natural logarithm.
struct Logarithm { exponent: f32, rest: f32 }

fn splitLog(x: f32) -> Logarithm {
  let rootOfHalf = 0x3f3504f3;
  let exponent = (bitcast<i32>(x) - rootOfHalf) >> 23u;
  let near = bitcast<f32>(bitcast<i32>(x) - (exponent << 23u));
  let s = (near - 1.0) / (near + 1.0);
  let z = s * s;
  let rest = 2.0 * s + s * z * ((2.0 / 3.0 + z * 0.4) + z * z * (2.0 / 7.0 + z * (2.0 / 9.0)));
  return Logarithm(select(f32(exponent), -1e30, x <= 0.0), rest);
}

fn own_log(x: f32) -> f32 { return splitLog(x).exponent * LN2 + splitLog(x).rest; }
fn own_log2(x: f32) -> f32 { return splitLog(x).exponent + splitLog(x).rest * (1.0 / LN2); }
fn own_pow(x: f32, y: f32) -> f32 { return exp2(y * log2(x)); }

// The sine of x plus some quarter turns.
fn turnedSine(x: f32, quarters: u32) -> f32 {
  let rounded = x * (2.0 / PI) + ROUNDER;
  let n = rounded - ROUNDER;
  let r = ((x - n * 1.5703125) - n * 0.0004837512969970703125) - n * (PI / 2.0 - 1.5707962512969970703125);
  let z = r * r;
  let sine = r + r * z * (-1.0 / 6.0 + z * (1.0 / 120.0 + z * (-1.0 / 5040.0 + z * (1.0 / 362880.0))));
  let cosine = 1.0 + z * (-0.5 + z * (1.0 / 24.0 + z * (-1.0 / 720.0 + z * (1.0 / 40320.0))));
  let quadrant = bitcast<u32>(rounded) + quarters;
  let size = select(sine, cosine, (quadrant & 1u) != 0u);
  return select(size, -size, (quadrant & 2u) != 0u);
}

fn own_sin(x: f32) -> f32 { return turnedSine(x, 0u); }
fn own_cos(x: f32) -> f32 { return turnedSine(x, 1u); }
fn own_tan(x: f32) -> f32 { return sin(x) / cos(x); }

fn own_atan2(y: f32, x: f32) -> f32 {
  let small = min(abs(x), abs(y));
  let large = max(max(abs(x), abs(y)), 1e-37);
  // Above a sixteenth of a turn, the angle is measured from the diagonal.
  let isHigh = small > 0.41421356 * large;
  let t = select(small, small - large, isHigh) / select(large, small + large, isHigh);
  let z = t * t;
  let high = -1.0 / 11.0 + z * (1.0 / 13.0 + z * (-1.0 / 15.0 + z * (1.0 / 17.0)));
  let series = t + t * z * (-1.0 / 3.0 + z * (0.2 + z * (-1.0 / 7.0 + z * (1.0 / 9.0 + z * high))));
  var angle = series + select(0.0, PI / 4.0, isHigh);
  angle = select(angle, PI / 2.0 - angle, abs(y) > abs(x));
  angle = select(angle, PI - angle, x < 0.0);
  return select(angle, -angle, y < 0.0);
}

fn own_atan(x: f32) -> f32 { return atan2(x, 1.0); }
fn own_asin(x: f32) -> f32 { return atan2(x, sqrt((1.0 - x) * (1.0 + x))); }
fn own_acos(x: f32) -> f32 { return atan2(sqrt((1.0 - x) * (1.0 + x)), x); }

fn own_cosh(x: f32) -> f32 { return 0.5 * (exp(x) + 1.0 / exp(x)); }

fn own_sinh(x: f32) -> f32 {
  let z = x * x;
  let series = x + x * z * (1.0 / 6.0 + z * (1.0 / 120.0 + z * (1.0 / 5040.0)));
  return select(0.5 * (exp(x) - 1.0 / exp(x)), series, abs(x) < 0.5);
}

fn own_tanh(given: f32) -> f32 {
  let x = clamp(given, -10.0, 10.0);
  return sinh(x) / cosh(x);
}

fn own_asinh(x: f32) -> f32 {
  let z = x * x;
  let series = x + x * z * (-1.0 / 6.0 + z * (3.0 / 40.0 - z * (15.0 / 336.0)));
  return select(sign(x) * log(abs(x) + sqrt(z + 1.0)), series, abs(x) < 0.125);
}
`;
