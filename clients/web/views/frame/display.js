// Scope, spectrum and level meter of the master output.
import { onBlock } from "../../sound/monitor.js";
import { spectrum } from "../../sound/spectrum.js";
import { clamp } from "../../synth/travel.js";
import { html } from "../../widgets/dom.js";
import { decibels, meter } from "../../widgets/meter.js";

const HISTORY_FRAMES = 4096;
const SCOPE_FRAMES = 1024;
const SPECTRUM_FLOOR_DB = -84;

const peakOf = (/** @type {Float32Array | Float64Array} */ samples) => {
  let peak = 0;
  for (const value of samples) peak = Math.max(peak, Math.abs(value));
  return peak;
};

/**
 * Clears the canvas, at the resolution of the screen.
 * @param {HTMLCanvasElement} canvas
 */
function penOf(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.strokeStyle = pen.fillStyle = getComputedStyle(canvas).color;
  pen.lineWidth = 1.5 * devicePixelRatio;
  pen.lineJoin = "round";
  return pen;
}

/**
 * Starts at the upward zero crossing before the highest peak, so that a steady tone stands still.
 * @param {HTMLCanvasElement} canvas
 * @param {Float32Array} history
 */
function drawScope(canvas, history) {
  const last = HISTORY_FRAMES - SCOPE_FRAMES;
  let start = last;
  for (let n = last - SCOPE_FRAMES; n < last; n++) if (history[n] > history[start]) start = n;
  while (start > 0 && history[start] > 0) start--;
  const zoom = 0.44 / Math.max(peakOf(history), 0.05);
  const pen = penOf(canvas);
  const frames = Math.min(3 * canvas.clientWidth, SCOPE_FRAMES);
  history.subarray(start, start + frames).forEach((value, n) => {
    pen.lineTo((canvas.width * n) / frames, canvas.height * (0.5 - zoom * value));
  });
  pen.stroke();
}

/**
 * 20 Hz to 20 kHz, in octaves.
 * @param {HTMLCanvasElement} canvas
 * @param {Float32Array} history
 * @param {number} rate
 */
function drawSpectrum(canvas, history, rate) {
  const bins = spectrum(history);
  const pen = penOf(canvas);
  const pitch = Math.round(3 * devicePixelRatio);
  const binAt = (/** @type {number} */ x) =>
    Math.round((20 * 1000 ** (x / canvas.width) * HISTORY_FRAMES) / rate);
  for (let x = 0; x < canvas.width; x += pitch) {
    const peak = peakOf(bins.subarray(binAt(x), Math.max(binAt(x + pitch), binAt(x) + 1)));
    const height = Math.max(canvas.height * clamp(1 - decibels(peak) / SPECTRUM_FLOOR_DB), 1);
    pen.fillRect(x, canvas.height - height, pitch - Math.round(devicePixelRatio), height);
  }
}

export function display() {
  const [scope, bars] = ["Scope", "Spectrum"].map((label) =>
    html("canvas", { role: "img", "aria-label": label }),
  );
  const meters = [meter("Left level"), meter("Right level")];
  const history = new Float32Array(HISTORY_FRAMES);
  let rate = 48000;
  let isDue = false;
  let showsSilence = false;

  const draw = () => {
    isDue = false;
    drawScope(scope, history);
    drawSpectrum(bars, history, rate);
    meters.forEach((one) => one.draw());
  };
  onBlock((block) => {
    const { left, right } = block;
    const mono = left.map((value, n) => (value + right[n]) / 2).subarray(-HISTORY_FRAMES);
    history.copyWithin(0, mono.length).set(mono, HISTORY_FRAMES - mono.length);
    rate = block.rate;
    [left, right].forEach((samples, n) => meters[n].take(peakOf(samples), samples.length / rate));
    const isSilent = peakOf(history) === 0 && meters.every((one) => one.isAtRest());
    if (!isDue && !(isSilent && showsSilence)) {
      isDue = true;
      requestAnimationFrame(draw);
    }
    showsSilence = isSilent;
  });
  const element = html("div.screen.display", {}, scope, bars, ...meters.map((x) => x.element));
  new ResizeObserver(draw).observe(element);
  return element;
}
