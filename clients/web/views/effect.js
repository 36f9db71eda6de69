import { capitalised } from "../synth/names.js";
import { effect } from "../synth/signal.js";
import { number, text } from "../synth/state.js";
import { scatter } from "../synth/waves.js";
import { menu } from "../widgets/choice.js";
import { card, row, svg } from "../widgets/dom.js";
import { knobs } from "../widgets/knob.js";
import { across, grid, pathThrough, plot, sample, trace, upright } from "../widgets/plot.js";

const LABELS = {
  mix: "Mix",
  time: "Time",
  sync: "Sync",
  rate: "Rate",
  depth: "Depth",
  feedback: "Regen",
  damping: "Damp",
  pingpong: "Bounce",
};

/** @type {Record<string, string>} The parameters that each type reads. */
const USED = {
  off: "mix",
  delay: "mix time sync",
  echo: "mix time sync feedback damping pingpong",
  flanger: "mix rate depth feedback damping",
  chorus: "mix rate depth",
  schroeder: "mix time damping",
  reverb: "mix time damping rate depth",
};

/** @param {string} prefix A sketch of what the effect makes of a click, or of its sweep. */
function sketch(prefix) {
  const type = text(`${prefix}type`);
  const [mix, time, sync, rate, depth, feedback, , pingpong] = Object.keys(LABELS).map((name) =>
    number(prefix + name),
  );
  const wet = Math.sqrt(mix) / 2;
  if (type === "off") return trace(across(0.5), 0.5);
  if (type === "flanger" || type === "chorus") {
    const turns = 1 + Math.sqrt(rate);
    return (type === "chorus" ? [0, 1 / 3, 2 / 3] : [0]).flatMap((start) =>
      trace(
        sample((x) => 0.5 + (depth / 2) * Math.sin(2 * Math.PI * (turns * x + start))),
        0.5,
      ),
    );
  }
  const lines = [upright(0)];
  if (type === "delay" || type === "echo") {
    const gap = 0.02 + Math.sqrt(Math.min(sync ? (60 * sync) / number("tempo") : time, 4)) / 4;
    for (let n = 1; n * gap <= 1 && (n === 1 || type === "echo"); n++) {
      const size = wet * Math.sqrt(feedback) ** (n - 1);
      const lesser = type === "echo" ? size * (1 - pingpong) : size;
      lines.push(upright(n * gap, 0.5 - (n % 2 ? lesser : size), 0.5 + (n % 2 ? size : lesser)));
    }
  } else {
    for (let n = 3; n <= 64; n++) {
      const size = wet * Math.exp(-n / (1 + 18 * Math.sqrt(time))) * (1 + scatter(n) / 3);
      lines.push(upright(n / 64, 0.5 - size, 0.5 + size));
    }
  }
  return [grid([across(0.5)]), svg("path", { class: "line", d: lines.map(pathThrough).join("") })];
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
    [menu(`${prefix}type`)],
    plot(`Sketch of ${title}`, () => sketch(prefix)),
    row(...controls),
  );
  effect(() => {
    const type = text(`${prefix}type`);
    Object.keys(LABELS).forEach((name, n) => (controls[n].hidden = !USED[type].includes(name)));
    element.classList.toggle("idle", type === "off");
  });
  return element;
}
