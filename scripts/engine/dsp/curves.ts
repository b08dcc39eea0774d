// Polynomial approximations and interpolators that work on four frames at once.

import {
  add,
  all,
  div,
  first,
  mul,
  mulAdd,
  nearest,
  shiftLeft,
  sub,
  sumOf,
  type Vector,
  vector,
  within,
} from "./vector";

/** sin(2πx) for |x| ≤ 1/2: a least-squares polynomial, within 3e-7 and exact at the zeros. @inline */
export function sine(cycles: Vector): Vector {
  const x2 = mul(cycles, cycles);
  const x4 = mul(x2, x2);
  const low = mulAdd(x2, all(-64.83468552), all(25.13273042));
  const high = mulAdd(x4, all(12.23593023), mulAdd(x2, all(-38.12418001), all(67.04401211)));
  return mul(mul(cycles, sub(all(0.25), x2)), mulAdd(x4, high, low));
}

/** A Padé fraction for tanh(x/4), with its angle doubled twice. Within 3e-7. @inline */
export function tanh(x: Vector): Vector {
  const y = mul(within(x, -9, 9), all(0.25));
  const y2 = mul(y, y);
  const top = mul(y, mulAdd(add(y2, all(105)), y2, all(945)));
  const bottom = mulAdd(mulAdd(y2, all(15), all(420)), y2, all(945));
  const halfTop = mul(add(top, top), bottom);
  const halfBottom = mulAdd(top, top, mul(bottom, bottom));
  const square = mulAdd(halfTop, halfTop, mul(halfBottom, halfBottom));
  return within(div(mul(add(halfTop, halfTop), halfBottom), square), -1, 1);
}

/** 2ˣ for |x| ≤ 60: a Taylor series for the fraction, within 2e-7, and the rest as an exponent. @inline */
export function powerOfTwo(x: Vector): Vector {
  const octaves = within(x, -60, 60);
  const whole = nearest(octaves);
  const y = mul(sub(octaves, whole), all(Math.LN2));
  let series = all(1);
  for (let term = 6.0; term >= 1; term--) series = mulAdd(mul(y, all(1.0 / term)), series, all(1));
  return mul(series, shiftLeft(add(whole, all(8388608.0 + 127.0)), 23));
}

/** Smoothstep: rises from 0 to 1, with zero slope at both ends. @inline */
export function ease(x: Vector): Vector {
  return mul(mul(x, x), sub(all(3), add(x, x)));
}

export function easeOne(x: f64): f64 {
  return first(ease(all(x))) as f64;
}

/** Sums four points, each weighted by a cubic in `at` with the given coefficients. @inline */
function weigh(
  points: Vector,
  at: f64,
  cube: Vector,
  square: Vector,
  line: Vector,
  rest: Vector,
): f32 {
  const x = all(at);
  return sumOf(mul(points, mulAdd(mulAdd(mulAdd(x, cube, square), x, line), x, rest)));
}

/** The cubic through the second point (at 0) and the third (at 1), with slopes from the others. @inline */
export function hermite(points: Vector, at: f64): f32 {
  const cube = vector(-0.5, 1.5, -1.5, 0.5);
  return weigh(
    points,
    at,
    cube,
    vector(1, -2.5, 2, -0.5),
    vector(-0.5, 0, 0.5, 0),
    vector(0, 1, 0, 0),
  );
}

/**
 * Interpolates with a cubic B-spline. Unlike `hermite` it does not pass through its points, but its
 * images are far weaker. @inline
 */
export function spline(points: Vector, at: f64): f32 {
  const sixth = 1.0 / 6.0;
  const cube = vector(-sixth, 0.5, -0.5, sixth);
  const rest = vector(sixth, 4.0 * sixth, sixth, 0);
  return weigh(points, at, cube, vector(0.5, -1, 0.5, 0), vector(-0.5, 0, 0.5, 0), rest);
}

/** sin(2πx) for any x. @inline */
export function wrappedSine(cycles: Vector): Vector {
  return sine(sub(cycles, nearest(cycles)));
}

/** @inline */
export function sineOne(cycles: f64): f64 {
  return first(wrappedSine(all(cycles))) as f64;
}
