// Decoding samples and finding their spectrum, for the plots alone.

const LONG_WINDOW = 16384;
const SHORT_WINDOW = 4096;
const MOST_WINDOWED_SAMPLES = 2 ** 21;
const KAISER_BETA = 22; // keeps side lobes below the noise of 24-bit samples

/** @type {Record<string, {bytes: number, read: (view: DataView, at: number) => number}>} */
export const ENCODINGS = {
  u8: { bytes: 1, read: (view, at) => (view.getUint8(at) - 128) / 127 },
  s16: { bytes: 2, read: (view, at) => view.getInt16(at, true) / 32767 },
  s24: { bytes: 3, read: (view, at) => (view.getUint16(at, true) + view.getInt8(at + 2) * 65536) / 8388607 },
  s32: { bytes: 4, read: (view, at) => view.getInt32(at, true) / 2147483647 },
  f32: { bytes: 4, read: (view, at) => view.getFloat32(at, true) },
};

/**
 * @param {ArrayBuffer} buffer
 * @param {string} encoding
 * @returns {Float64Array}
 */
export function decode(buffer, encoding) {
  const { bytes, read } = ENCODINGS[encoding];
  const view = new DataView(buffer);
  return new Float64Array(buffer.byteLength / bytes).map((_, i) => read(view, i * bytes));
}

/** @param {number} x */
function besselI0(x) {
  let sum = 1;
  for (let k = 1, term = 1; term > sum * 1e-17; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/**
 * Radix 2, in place, by decimation in frequency: the bins come out in bit-reversed order.
 * @param {Float64Array} real
 * @param {Float64Array} imaginary
 */
function fft(real, imaginary) {
  for (let half = real.length / 2; half >= 1; half /= 2) {
    for (let k = 0; k < half; k++) {
      const cos = Math.cos((Math.PI * k) / half);
      const sin = Math.sin((Math.PI * k) / half);
      for (let a = k, b = k + half; a < real.length; a += 2 * half, b += 2 * half) {
        const x = real[a] - real[b];
        const y = imaginary[a] - imaginary[b];
        real[a] += real[b];
        imaginary[a] += imaginary[b];
        real[b] = x * cos + y * sin;
        imaginary[b] = y * cos - x * sin;
      }
    }
  }
}

/**
 * @param {number} size
 * @returns {Uint32Array}
 */
function bitReversal(size) {
  const order = new Uint32Array(size);
  for (let i = 1; i < size; i++) order[i] = (order[i >> 1] >> 1) | (i & 1 ? size / 2 : 0);
  return order;
}

/**
 * The power of each bin in one window after another, with a full-scale sine at 1.
 * @param {Float64Array} samples
 * @param {boolean} isSteady if not, the windows are short and reach past both ends
 * @returns {Generator<Float64Array>}
 */
function* windowPowers(samples, isSteady) {
  const length = Math.min(samples.length, isSteady ? LONG_WINDOW : SHORT_WINDOW);
  const size = 2 ** Math.ceil(Math.log2(Math.max(length, SHORT_WINDOW)));
  const window = new Float64Array(length).map((_, i) =>
    besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * i + 1) / length - 1) ** 2)),
  );
  const scale = 2 / window.reduce((sum, weight) => sum + weight);
  const hop = Math.ceil(Math.max(length / 8, (samples.length * size) / MOST_WINDOWED_SAMPLES));
  const overhang = isSteady ? 0 : length >> 1;
  const order = bitReversal(size);

  for (let start = -overhang; start + length <= samples.length + overhang; start += hop) {
    const real = new Float64Array(size);
    const imaginary = new Float64Array(size);
    for (let i = 0; i < length; i++) real[i] = (samples[start + i] ?? 0) * window[i] * scale;
    fft(real, imaginary);
    const powers = new Float64Array(size / 2);
    for (let bin = 0; bin < powers.length; bin++) powers[bin] = real[order[bin]] ** 2 + imaginary[order[bin]] ** 2;
    yield powers;
  }
}

/** @param {number} power */
function decibels(power) {
  return 10 * Math.log10(power + 1e-30);
}

/**
 * The highest level of each bin over the whole signal.
 * @param {Float64Array} samples
 * @param {boolean} isSteady
 * @returns {Float64Array} dBFS, from 0 Hz up to half the rate
 */
export function peakSpectrum(samples, isSteady) {
  const [highest, ...others] = windowPowers(samples, isSteady);
  for (const powers of others)
    for (let bin = 0; bin < powers.length; bin++) highest[bin] = Math.max(highest[bin], powers[bin]);
  return highest.map(decibels);
}

/**
 * The mean level of each bin. The highest level of noise would only grow with its length.
 * @param {Float64Array} samples
 * @returns {Float64Array} dBFS, from 0 Hz up to half the rate
 */
export function meanSpectrum(samples) {
  const [sums, ...others] = windowPowers(samples, true);
  for (const powers of others) for (let bin = 0; bin < powers.length; bin++) sums[bin] += powers[bin];
  return sums.map((sum) => decibels(sum / (others.length + 1)));
}

/**
 * @param {Float64Array} samples
 * @returns {number} dB against the RMS of a full-scale sine
 */
export function rmsLevel(samples) {
  return decibels((2 * samples.reduce((sum, sample) => sum + sample * sample, 0)) / samples.length);
}

/**
 * The top of the highest peak, by a parabola through three bins.
 * @param {Float64Array} levels
 * @returns {{bin: number, level: number}}
 */
export function highestPeak(levels) {
  const bin = levels.reduce((best, level, i) => (level > levels[best] ? i : best), 0);
  const [left, middle, right] = [levels[bin - 1], levels[bin], levels[bin + 1]];
  const shift = (left - right) / (2 * (left - 2 * middle + right)) || 0;
  return { bin: bin + shift, level: middle - (((left - right) * shift) / 4 || 0) };
}
