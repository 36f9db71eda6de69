import { capitalised } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { number, set, text } from "../../synth/state.js";
import { spec } from "../../synth/table.js";
import { menu } from "../../widgets/choice.js";
import { card, row } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { plot } from "../../widgets/plot.js";
import { sketch } from "./effect_sketch.js";

const LABELS = {
  mix: "Mix",
  time: "Time",
  rate: "Rate",
  sync: "Sync",
  depth: "Depth",
  drive: "Drive",
  feedback: "Regen",
  damping: "Damp",
  pingpong: "Bounce",
  bits: "Bits",
  sample_rate: "Rate",
  low: "Low",
  mid: "Mid",
  frequency: "Centre",
  q: "Q",
  high: "High",
  threshold: "Above",
  ratio: "Ratio",
  attack: "Attack",
  release: "Release",
  gain: "Gain",
};

/** @type {Record<string, string>} The parameters that each type reads, besides the mix. */
const USED = {
  delay: "time sync",
  echo: "time sync feedback damping pingpong",
  flanger: "rate depth feedback damping",
  chorus: "rate depth",
  ensemble: "rate depth",
  schroeder: "time damping",
  reverb: "time damping rate depth",
  plate: "time damping rate depth",
  drive: "drive damping gain",
  crush: "bits sample_rate",
  phaser: "rate sync depth feedback frequency",
  tremolo: "rate sync depth pingpong",
  eq: "low mid frequency q high gain",
  compressor: "threshold ratio attack release gain",
};

/** @param {string} type Whether it is meant to be heard without the dry sound. */
const isAllWet = (type) => /^(drive|crush|tremolo|eq|compressor)$/.test(type);

/** @param {string} prefix A mix that suited the old type would not suit the other kind. */
function typeMenu(prefix) {
  const [select, mix] = [menu(`${prefix}type`), `${prefix}mix`];
  select.addEventListener("change", () => {
    if (isAllWet(select.value)) set(mix, 1);
    else if (number(mix) === 1) set(mix, spec(mix).initial);
  });
  return select;
}

/**
 * @param {number} slot
 * @param {string} [bus] Its number. Without it, the effect is that of the part on show.
 */
export function effectCard(slot, bus) {
  const prefix = bus ? `bus/${bus}/fx/${slot}/` : `fx/${slot}/`;
  const title = bus ? `bus ${bus} effect ${slot}` : `effect ${slot}`;
  const controls = knobs(prefix, LABELS);
  const element = card(
    "effect",
    capitalised(title),
    [typeMenu(prefix)],
    plot(`Sketch of ${title}`, () => sketch(prefix)),
    row(...controls),
  );
  effect(() => {
    const type = text(`${prefix}type`);
    const used = ["mix", ...(USED[type]?.split(" ") ?? [])];
    Object.keys(LABELS).forEach((name, n) => (controls[n].hidden = !used.includes(name)));
    element.classList.toggle("idle", type === "off");
    element.classList.toggle("crowded", used.length > 5);
  });
  return element;
}
