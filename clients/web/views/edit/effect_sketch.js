// Rough pictures of what the effects do: to a click, to a sine, to the spectrum or to the level.
import { decibelsAt } from "../../sound/response.js";
import { number, text } from "../../synth/state.js";
import { scatter } from "../../synth/waves.js";
import { svg } from "../../widgets/dom.js";
import {
  across,
  grid,
  pathThrough,
  sample,
  trace,
  upright,
  waveTrace,
} from "../../widgets/plot.js";

/** @typedef {import("../../widgets/plot.js").Point} Point */
/** @typedef {(value: (name: string) => number, type: string) => SVGElement[]} Sketch */

const sine = (/** @type {number} */ turns) => Math.sin(2 * Math.PI * turns);

/** @param {Point[][]} lines What follows the click. */
const impulses = (lines) => [
  grid([across(0.5)]),
  svg("path", { class: "line", d: [upright(0), ...lines].map(pathThrough).join("") }),
];

/** @type {Sketch} */
function repeats(value, type) {
  const seconds = (60 * value("sync")) / number("tempo") || value("time");
  const gap = 0.02 + Math.sqrt(Math.min(seconds, 4)) / 4;
  const lines = [];
  for (let n = 1; n * gap <= 1 && (n === 1 || type === "echo"); n++) {
    const size = Math.sqrt(value("mix") * value("feedback") ** (n - 1)) / 2;
    const lesser = type === "echo" ? size * (1 - value("pingpong")) : size;
    lines.push(upright(n * gap, 0.5 - (n % 2 ? lesser : size), 0.5 + (n % 2 ? size : lesser)));
  }
  return impulses(lines);
}

/** @type {Sketch} */
function tail(value) {
  const lines = [];
  for (let n = 3; n <= 64; n++) {
    const decay = Math.exp(-n / (1 + 18 * Math.sqrt(value("time"))));
    const size = (Math.sqrt(value("mix")) * decay * (1 + scatter(n) / 3)) / 2;
    lines.push(upright(n / 64, 0.5 - size, 0.5 + size));
  }
  return impulses(lines);
}

/** @type {Sketch} */
function sweeps(value, type) {
  const turns = 1 + Math.sqrt(value("rate"));
  const starts = /chorus|ensemble/.test(type) ? [0, 1 / 3, 2 / 3] : [0];
  return starts.flatMap((start) =>
    trace(
      sample((x) => 0.5 + (value("depth") / 2) * sine(turns * x + start)),
      0.5,
    ),
  );
}

/** @type {Sketch} */
function tremolo(value) {
  const turns = 1 + Math.sqrt(value("rate"));
  return waveTrace((x) => sine(32 * x) * (1 - (value("depth") * (1 + sine(turns * x))) / 2));
}

/** @type {Sketch} */
function drive(value) {
  const boost = 10 ** (1.5 * value("drive"));
  return waveTrace((x) => Math.tanh(boost * sine(2 * x)) / Math.tanh(boost));
}

/** @type {Sketch} */
function crush(value) {
  const [holds, levels] = [Math.sqrt(value("sample_rate")) / 2, 2 ** (value("bits") - 1)];
  return waveTrace((x) => Math.round(levels * sine((2 * Math.floor(x * holds)) / holds)) / levels);
}

/** @type {Sketch} */
function equalizer(value) {
  const bands = [
    { type: "lowshelf", cutoff: 200, q: Math.SQRT1_2, gain: value("low"), mix: 1 },
    { type: "peak", cutoff: value("frequency"), q: value("q"), gain: value("mid"), mix: 1 },
    { type: "highshelf", cutoff: 4000, q: Math.SQRT1_2, gain: value("high"), mix: 1 },
  ];
  const decibels = (/** @type {number} */ x) => decibelsAt(bands, false, 20 * 1000 ** x, 48000);
  return waveTrace((x) => (decibels(x) + value("gain")) / 24);
}

/** @type {Sketch} The level that comes out against that which goes in, from −60 to 12 dB. */
function compressor(value) {
  const knee = (value("threshold") + 60) / 72;
  const level = (/** @type {number} */ x) => Math.min(x, knee + (x - knee) / value("ratio"));
  const points = sample((x) => level(x) + value("gain") / 72);
  return [grid([sample((x) => x, 1), upright(knee)]), ...trace(points, 0)];
}

/** @type {Record<string, Sketch>} */
const SKETCHES = {
  delay: repeats,
  echo: repeats,
  schroeder: tail,
  reverb: tail,
  plate: tail,
  flanger: sweeps,
  phaser: sweeps,
  chorus: sweeps,
  ensemble: sweeps,
  eq: equalizer,
  tremolo,
  drive,
  crush,
  compressor,
};

/** @param {string} prefix */
export function sketch(prefix) {
  const type = text(`${prefix}type`);
  return SKETCHES[type]?.((name) => number(prefix + name), type) ?? trace(across(0.5), 0.5);
}
