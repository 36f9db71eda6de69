// The DX7 generator's cards: its operators, and what they share.
import { effect, Signal } from "../../synth/signal.js";
import { number } from "../../synth/state.js";
import { chooser, labelled, offer, toggle } from "../../widgets/choice.js";
import { assign, card, html, live, row } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { across, grid, plot, trace } from "../../widgets/plot.js";
import { drawers, numbered, tabs } from "../../widgets/tabs.js";
import { dx7TargetsOf, isDx7Silent } from "./dx7_algorithm.js";

/** @typedef {import("../../widgets/plot.js").Point} Point */

const STAGES = numbered(4);
const HOLD_WIDTH = 0.5;

/** @param {import("../../widgets/turning.js").Path} prefix */
const stageKnobs = (prefix) =>
  knobs(prefix, {
    ...Object.fromEntries(STAGES.map((n) => [`rate/${n}`, `Rate ${n}`])),
    ...Object.fromEntries(STAGES.map((n) => [`level/${n}`, `Level ${n}`])),
  });

/**
 * It starts and ends at level 4. A rate that is 6 lower takes twice as long, and widths go with the
 * square root of time.
 * @param {string} prefix
 * @returns {Point[]}
 */
function envelopeOf(prefix) {
  const levels = STAGES.map((n) => number(`${prefix}level/${n}`) / 99);
  const points = [[0, levels[3]]];
  let x = 0;
  STAGES.forEach((stage, n) => {
    if (n === 3) points.push([(x += HOLD_WIDTH), levels[2]]);
    const distance = Math.abs(levels[n] - points[points.length - 1][1]);
    const seconds = 300 * distance * 2 ** (-number(`${prefix}rate/${stage}`) / 6.25);
    points.push([(x += 0.02 + Math.sqrt(Math.min(seconds, 9))), levels[n]]);
  });
  return points.map(([time, level]) => [time / x, level]);
}

/** @param {string} prefix */
function frequencyOf(prefix) {
  const [coarse, fine] = [number(`${prefix}coarse`), number(`${prefix}fine`) / 100];
  if (number(`${prefix}fixed`)) return `${Number((10 ** ((coarse % 4) + fine)).toPrecision(3))} Hz`;
  return `×${Number(((coarse || 0.5) * (1 + fine)).toFixed(2))}`;
}

/** @param {Signal<number>} chosen Each tab shows its operator's envelope, at its level. */
function operatorTabs(chosen) {
  const group = tabs("DX7 operators", numbered(6), chosen);
  group.classList.add("dx7-envelopes");
  numbered(6).forEach((name, n) => {
    const prefix = `dx7/op/${name}/`;
    const curve = () => {
      const level = number(`${prefix}level`) / 99;
      return trace(
        envelopeOf(`${prefix}env/`).map(([x, y]) => [x, y * level]),
        0,
      );
    };
    const tab = assign(group.children[n], { "aria-label": `Operator ${name}` });
    tab.replaceChildren(
      plot(`Envelope of operator ${name}`, curve),
      html("b", {}, name),
      live("span", () => frequencyOf(prefix)),
    );
    effect(() => {
      tab.classList.toggle("modulator", dx7TargetsOf(name).length > 0);
      tab.classList.toggle("idle", isDx7Silent(name));
    });
  });
  return group;
}

function operatorCard() {
  const chosen = new Signal(0);
  const prefix = () => `dx7/op/${chosen.get() + 1}/`;
  return card(
    "dx7-operator",
    "DX7 operator",
    [
      live("span.role", () => String(chosen.get() + 1)),
      toggle(() => `${prefix()}on`, "On"),
      toggle(() => `${prefix()}fixed`, "Fixed"),
    ],
    operatorTabs(chosen),
    ...drawers("DX7 operator controls", {
      Tone: row(
        ...knobs(prefix, { level: "Level", coarse: "Coarse", fine: "Fine", detune: "Detune" }),
        ...knobs(prefix, { semitones: "Semitones", velocity: "Velocity", amp_mod: "Amp mod" }),
      ),
      Envelope: row(...stageKnobs(() => `${prefix()}env/`)),
      Scaling: row(
        ...knobs(prefix, { rate_scaling: "Rate by key", break_point: "Break point" }),
        ...knobs(prefix, { left_depth: "Left depth", left_curve: "Left curve" }),
        ...knobs(prefix, { right_depth: "Right depth", right_curve: "Right curve" }),
      ),
    }),
  );
}

function controllerRow() {
  const chosen = new Signal("wheel");
  const select = chooser("Controller", (name) => chosen.set(name));
  offer(select, ["wheel", "breath", "foot", "pressure"], chosen.get());
  const prefix = () => `dx7/${chosen.get()}/`;
  return row(
    labelled("Controller", select),
    ...knobs(prefix, { range: "Range" }),
    ...["Pitch", "Amp", "Bias"].map((label) => toggle(() => prefix() + label.toLowerCase(), label)),
  );
}

const voiceCard = () =>
  card(
    "dx7",
    "DX7 voice",
    [html("span.role", {}, "pitch envelope"), toggle("dx7/sync", "Sync")],
    plot("Pitch envelope", () => [grid([across(0.5)]), ...trace(envelopeOf("dx7/pitch/"), 0.5)]),
    ...drawers("DX7 voice controls", {
      Voice: row(
        ...knobs("dx7/", { brightness: "Brightness", attack: "Attack", release: "Release" }),
        ...knobs("dx7/", { feedback: "Feedback", transpose: "Transpose" }),
      ),
      Pitch: row(...stageKnobs("dx7/pitch/")),
      LFO: row(
        ...knobs("dx7/lfo/", { wave: "Wave", speed: "Speed", delay: "Delay" }),
        ...knobs("dx7/lfo/", { amp_depth: "Tremolo", pitch_depth: "Vibrato" }),
        ...knobs("dx7/", { pitch_mod: "Reach" }),
        toggle("dx7/lfo/sync", "Sync"),
      ),
      Controllers: controllerRow(),
    }),
  );

export const dx7Cards = () => [operatorCard(), voiceCard()];
