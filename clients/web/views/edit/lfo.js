import { isInUse } from "../../synth/docks.js";
import { Signal } from "../../synth/signal.js";
import { list, number, text } from "../../synth/state.js";
import { scatter, waveFunction } from "../../synth/waves.js";
import { labelled, lfoWaves, menu, toggle } from "../../widgets/choice.js";
import { card, row } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { plot, waveTrace } from "../../widgets/plot.js";
import { stepsField } from "../../widgets/fields.js";
import { drawers, numbered, tabs } from "../../widgets/tabs.js";

const lfo = new Signal(0);
const prefix = () => `lfo/${lfo.get() + 1}/`;

/** @type {Record<string, (share: number) => number>} */
const FADE_LAWS = {
  linear: (share) => share,
  sine: (share) => Math.sin((Math.PI * share) / 2),
  sqrt: Math.sqrt,
};

/**
 * @param {string} name
 * @returns {(phase: number) => number}
 */
function lfoFunction(name) {
  if (/^(saw|ramp|square|triangle)$/.test(name)) return waveFunction(`exact_${name}`);
  if (name !== "random" && name !== "steps") return waveFunction(name);
  const levels =
    name === "steps" ? list(`${prefix()}steps`).map(Number) : numbered(8).map((_, n) => scatter(n));
  const smooth = number(`${prefix()}smooth`);
  return (phase) => {
    const place = (phase % 1) * levels.length;
    const [before, now] = [-1, 0].map((n) => levels.at(Math.floor(place) + n) ?? 0);
    return place % 1 < smooth ? before + ((now - before) * (place % 1)) / smooth : now;
  };
}

function picture() {
  const [first, second] = ["wave", "wave2"].map((name) => lfoFunction(text(prefix() + name)));
  const [share, start, amp] = ["crossfade", "phase", "amp"].map((name) => number(prefix() + name));
  const law = FADE_LAWS[text(`${prefix()}crossfade_law`)];
  const [a, b] = [law(1 - share), law(share)];
  const fit = amp / Math.max(a + b, 1);
  return waveTrace((x) => fit * (a * first(2 * x + start) + b * second(2 * x + start)));
}

export function lfoCard() {
  return card(
    "oscillator lfo",
    "LFO",
    [
      tabs("LFO", numbered(4), lfo, (n) => isInUse(`lfo/${n + 1}`)),
      menu(() => `${prefix()}wave`, lfoWaves),
    ],
    plot("Wave of the LFO", picture),
    ...drawers("LFO controls", {
      Motion: row(
        ...knobs(prefix, { rate: "Rate", sync: "Sync", amp: "Amount", phase: "Phase" }),
        toggle(() => `${prefix()}retrigger`, "Retrigger"),
      ),
      Blend: row(
        ...knobs(prefix, { crossfade: "Blend" }),
        labelled(
          "Second wave",
          menu(() => `${prefix()}wave2`, lfoWaves),
        ),
        labelled(
          "Law",
          menu(() => `${prefix()}crossfade_law`),
        ),
      ),
      Steps: row(
        labelled(
          "Levels, −1 to 1",
          stepsField(() => `${prefix()}steps`, "1 0 -0.5 0.25"),
        ),
        ...knobs(prefix, { smooth: "Smooth" }),
      ),
    }),
  );
}
