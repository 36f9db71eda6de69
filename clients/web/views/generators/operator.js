import { effect } from "../../synth/signal.js";
import { list, number, text } from "../../synth/state.js";
import { clamp } from "../../synth/travel.js";
import { frameCount, waveFunction } from "../../synth/waves.js";
import { labelled, menu, operatorWaves, toggle } from "../../widgets/choice.js";
import { card, html, row, svg } from "../../widgets/dom.js";
import { knob, knobs } from "../../widgets/knob.js";
import { pathThrough, plot, sample, waveTrace } from "../../widgets/plot.js";
import { stepsField } from "../../widgets/fields.js";
import { drawers } from "../../widgets/tabs.js";
import { isSilent, targetsOf } from "./algorithm.js";

const CYCLES_SHOWN = 2;
const FRAMES_SHOWN = 12;

/**
 * The phase at which a sine meets y = sin(2πx + m√(1 − y²) − m).
 * @param {number} phase
 * @param {number} amount
 */
function shaped(phase, amount) {
  let result = phase;
  for (let pass = 0; pass < 12; pass++) {
    const pull = Math.abs(Math.cos(2 * Math.PI * result)) - 1;
    result = (result + phase + (amount * pull) / (2 * Math.PI)) / 2;
  }
  return result;
}

/**
 * @param {string} name
 * @param {number} width
 * @returns {(phase: number) => number}
 */
function withWidth(name, width) {
  if (name === "pulse") return (x) => (x < width ? 1 : -1);
  if (name !== "slope") return waveFunction(name);
  const rise = clamp(width, 0.001, 0.999);
  return (x) => 2 * (x < rise ? x / rise : (1 - x) / (1 - rise)) - 1;
}

/**
 * A table's frames, from the first in front to the last behind, and the one that plays among them.
 * @param {string} name
 * @param {number} position
 */
function frames(name, position) {
  /** @type {(depth: number, kind: string) => SVGElement} */
  const frameAt = (depth, kind) => {
    const points = sample(waveFunction(name, depth), 128);
    const d = pathThrough(
      points.map(([x, y]) => [0.7 * x + 0.3 * depth, 0.2 + 0.25 * y + 0.6 * depth]),
    );
    return svg("path", { class: kind, d });
  };
  const count = Math.min(frameCount(name), FRAMES_SHOWN);
  const behind = Array.from({ length: count }, (_, n) => frameAt(n / (count - 1), "frame"));
  return [...behind, frameAt(position, "line")];
}

/** @param {string} prefix A sequence shows a cycle of each of its waves. */
function picture(prefix) {
  const [width, shape, reverse, bits, start] = ["width", "shape", "reverse", "bits", "phase"].map(
    (name) => number(prefix + name),
  );
  const steps = list(`${prefix}sequence/steps`).filter((_, n) => n % 2 === 0);
  const name = text(`${prefix}wave`);
  if (frameCount(name) > 1) return frames(name, number(`${prefix}position`));
  const sync = number(`${prefix}hard_sync`);
  const names = name === "sequence" ? steps.map(String) : Array(CYCLES_SHOWN).fill(name);
  const waves = (names.length > 0 ? names : ["sine"]).map((one) => withWidth(one, width));
  return waveTrace((x) => {
    let phase = (((x * waves.length + start) % 1) * sync) % 1;
    if (reverse && phase < 0.5) phase = 0.5 - phase;
    const wave = waves[Math.min(Math.floor(x * waves.length), waves.length - 1)];
    const level = wave((shaped(phase, shape) + 1) % 1);
    return bits ? Math.round(level * 2 ** (bits - 1)) / 2 ** (bits - 1) : level;
  });
}

/** @param {string} letter */
export function operatorCard(letter) {
  const prefix = `op/${letter}/`;
  const title = `Operator ${letter.toUpperCase()}`;
  const [level, index] = knobs(prefix, { level: "Level", index: "Index" });
  const mode = menu(`${prefix}mode`);
  const role = html("span.role");
  const element = card(
    "operator",
    letter.toUpperCase(),
    [role, mode, menu(`${prefix}wave`, operatorWaves)],
    plot(`Wave of ${title}`, () => picture(prefix)),
    ...drawers(`${title} controls`, {
      Tone: row(
        level,
        index,
        ...knobs(prefix, {
          ratio: "Ratio",
          semitones: "Tune",
          offset: "Offset",
          feedback: "Feedback",
        }),
      ),
      Shape: row(
        ...knobs(prefix, { shape: "Shape", width: "Width", phase: "Phase", bits: "Bits" }),
        toggle(`${prefix}reverse`, "Reverse"),
      ),
      Table: row(...knobs(prefix, { position: "Position", hard_sync: "Hard sync" })),
      Unison: row(
        ...knobs(`${prefix}unison/`, { voices: "Voices", detune: "Detune", spread: "Spread" }),
        labelled("Mode", menu(`${prefix}unison/mode`)),
      ),
      Beat: row(...knobs(`${prefix}unison/`, { phase: "Phase", sync: "Sync", mix: "Outer mix" })),
      Steps: row(
        labelled("Waves and ms", stepsField(`${prefix}sequence/steps`, "sine 60 saw 30")),
        knob(`${prefix}sequence/fade`, "Fade"),
      ),
    }),
  );
  element.setAttribute("aria-label", title);
  effect(() => {
    const isCarrier = targetsOf(letter).length === 0;
    role.textContent = isCarrier ? "carrier" : `→ ${targetsOf(letter).join(" ").toUpperCase()}`;
    level.hidden = !isCarrier;
    index.hidden = mode.hidden = isCarrier;
    element.classList.toggle("modulator", !isCarrier);
    element.classList.toggle("idle", isSilent(letter));
  });
  return element;
}
