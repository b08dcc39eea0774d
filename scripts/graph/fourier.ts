/**
 * The twiddle factors are kept between transforms. Those of the stage that joins two runs of `half`
 * points start at the index `half`, so one table serves every size up to its own.
 */
let twiddles = zeros(1);

function twiddlesFor(size: number): Complex {
  if (twiddles[0].length >= size) return twiddles;
  const [cosines, sines] = zeros(size);
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      cosines[half + k] = Math.cos((Math.PI * k) / half);
      sines[half + k] = -Math.sin((Math.PI * k) / half);
    }
  }
  twiddles = [cosines, sines];
  return twiddles;
}

function reverseBits(values: Float64Array): void {
  for (let i = 1, j = 0; i < values.length; i++) {
    let bit = values.length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i >= j) continue;
    const value = values[i];
    values[i] = values[j];
    values[j] = value;
  }
}

/** The fast Fourier transform, in place, for a power of two of points. */
export function transform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  const [cosines, sines] = twiddlesFor(size);
  reverseBits(real);
  reverseBits(imaginary);
  for (let half = 1; half < size; half *= 2) {
    for (let start = 0; start < size; start += 2 * half) {
      for (let a = start, b = start + half, k = half; a < start + half; a++, b++, k++) {
        const re = real[b] * cosines[k] - imaginary[b] * sines[k];
        const im = real[b] * sines[k] + imaginary[b] * cosines[k];
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

export type Complex = [real: Float64Array, imaginary: Float64Array];

export function zeros(size: number): Complex {
  return [new Float64Array(size), new Float64Array(size)];
}

/** Computes the inverse transform, without dividing by the size. */
export function transformBack([real, imaginary]: Complex): void {
  transform(imaginary, real);
}

/**
 * Returns the Fourier transform of any number of samples, divided by that number. It uses
 * Bluestein's algorithm.
 */
export function harmonicsOf(samples: Float32Array): Complex {
  const count = samples.length;
  const size = 2 ** Math.ceil(Math.log2(2 * count));
  const [a, b, chirp, harmonics] = [size, size, count, count].map(zeros);
  for (let n = 0; n < count; n++) {
    const angle = (Math.PI * ((n * n) % (2 * count))) / count;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    [chirp[0][n], chirp[1][n]] = [cos / (size * count), -sin / (size * count)];
    [a[0][n], a[1][n]] = [samples[n] * cos, -samples[n] * sin];
    for (const index of [n, (size - n) % size]) [b[0][index], b[1][index]] = [cos, sin];
  }
  transform(...a);
  transform(...b);
  multiply(a, a, b);
  transformBack(a);
  multiply(harmonics, a, chirp);
  return harmonics;
}

function multiply(out: Complex, a: Complex, b: Complex): void {
  for (let i = 0; i < out[0].length; i++) {
    const real = a[0][i] * b[0][i] - a[1][i] * b[1][i];
    out[1][i] = a[0][i] * b[1][i] + a[1][i] * b[0][i];
    out[0][i] = real;
  }
}
