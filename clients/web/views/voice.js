// The cards that are controls alone.
import { pathsOf } from "../synth/docks.js";
import { labelled, menu, toggle } from "../widgets/choice.js";
import { card, html, row } from "../widgets/dom.js";
import { knob, knobs } from "../widgets/knob.js";
import { drawers, numbered } from "../widgets/tabs.js";
import { tuningRow } from "./tuning.js";

export const voiceCard = () =>
  card(
    "voice",
    "Voice",
    [menu("voice/mode")],
    row(...knobs("voice/", { level: "Level", pan: "Pan", pitch: "Pitch", velocity: "Velocity" })),
    ...drawers("Voice controls", {
      Play: row(
        ...knobs("voice/", { glide: "Glide", bend_range: "Bend" }),
        toggle("voice/one_shot", "One shot"),
      ),
      Tuning: tuningRow(),
      Quality: row(knob("voice/oversample", "Oversample"), labelled("Pan law", menu("pan_law"))),
      MIDI: row(
        ...knobs("midi/", { channel: "Channel", transpose: "Transpose" }),
        toggle("midi/programs", "Programs"),
      ),
      Range: row(
        ...knobs("midi/key_", { low: "Lowest", high: "Highest" }),
        ...knobs("midi/velocity_", { low: "Softest", high: "Hardest" }),
      ),
    }),
  );

export const outputCard = () =>
  card(
    "output",
    "Output",
    [],
    row(knob("gain", "Gain"), knob("pan", "Pan")),
    ...drawers("Controls of all parts", {
      Master: row(knob("master/gain", "Master"), knob("tempo", "Tempo")),
      Guard: row(toggle("master/limiter", "Limiter"), toggle("master/dc_block", "DC block")),
    }),
  );

/** @param {string} n Its number, and the first thing that it moves. */
function macroLabel(n) {
  const [path] = pathsOf(`macro/${n}`);
  return path ? `${n} ${path.replace(/^(fx)\/\d\/|.*\//, "$1 ").trim()}` : `Macro ${n}`;
}

export const macroCard = () =>
  card(
    "macros macro",
    "Macros",
    [],
    html("div.bank", {}, ...numbered(8).map((n) => knob(`macro/${n}`, () => macroLabel(n)))),
  );
