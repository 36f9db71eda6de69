/**
 * The amplitude in each bin up to half the rate, under a Hann window: a full-scale sine gives 1.
 * @param {Float32Array} samples A power of two of them.
 */
export function spectrum(samples) {
  const size = samples.length;
  const real = new Float64Array(size);
  const imaginary = new Float64Array(size);
  for (let n = 0, reversed = 0; n < size; n++) {
    real[reversed] = samples[n] * (1 - Math.cos((2 * Math.PI * n) / size));
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 1; half < size; half *= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = -Math.sin((Math.PI * k) / half);
      for (let a = k; a < size; a += 2 * half) {
        const b = a + half;
        const x = real[b] * cos - imaginary[b] * sin;
        const y = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
  return real.subarray(0, size / 2).map((x, n) => (2 * Math.hypot(x, imaginary[n])) / size);
}
