import { effect } from "../synth/signal.js";
import { list, number, text } from "../synth/state.js";
import { clamp } from "../synth/travel.js";
import { waveFunction } from "../synth/waves.js";
import { labelled, menu, operatorWaves, toggle } from "../widgets/choice.js";
import { card, html, row } from "../widgets/dom.js";
import { knob, knobs } from "../widgets/knob.js";
import { plot, waveTrace } from "../widgets/plot.js";
import { stepsField } from "../widgets/steps.js";
import { drawers } from "../widgets/tabs.js";
import { isSilent, roleOf, targetsOf } from "./algorithm.js";
import { playsOperators } from "./sample.js";

const CYCLES_SHOWN = 2;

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

/** @param {string} prefix A sequence shows a cycle of each of its waves. */
function picture(prefix) {
  const [width, shape, reverse, bits, start] = ["width", "shape", "reverse", "bits", "phase"].map(
    (name) => number(prefix + name),
  );
  const steps = list(`${prefix}sequence/steps`).filter((_, n) => n % 2 === 0);
  const name = text(`${prefix}wave`);
  const names = name === "sequence" ? steps.map(String) : Array(CYCLES_SHOWN).fill(name);
  const waves = (names.length > 0 ? names : ["sine"]).map((one) => withWidth(one, width));
  return waveTrace((x) => {
    let phase = (x * waves.length + start) % 1;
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
      Unison: row(
        ...knobs(`${prefix}unison/`, { voices: "Voices", detune: "Detune", mix: "Mix" }),
        labelled("Mode", menu(`${prefix}unison/mode`)),
      ),
      Beat: row(...knobs(`${prefix}unison/`, { phase: "Phase", sync: "Sync" })),
      Steps: row(
        labelled("Waves and ms", stepsField(`${prefix}sequence/steps`, "sine 60 saw 30")),
        knob(`${prefix}sequence/fade`, "Fade"),
      ),
    }),
  );
  element.setAttribute("aria-label", title);
  effect(() => {
    const isCarrier = targetsOf(letter).length === 0;
    role.textContent = roleOf(letter).replace("modulates", "→");
    level.hidden = !isCarrier;
    index.hidden = mode.hidden = isCarrier;
    element.classList.toggle("modulator", !isCarrier);
    element.classList.toggle("idle", isSilent(letter));
    element.hidden = !playsOperators();
  });
  return element;
}
