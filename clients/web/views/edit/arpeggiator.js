import { effect } from "../../synth/signal.js";
import { number, text } from "../../synth/state.js";
import { scatter } from "../../synth/waves.js";
import { menu, toggle } from "../../widgets/choice.js";
import { card, row, svg } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { grid, plot, upright } from "../../widgets/plot.js";

const STEPS_SHOWN = 16;
const CHORD = [0, 1, 2];
const ORDER_PLAYED = [1, 0, 2];

/**
 * Which notes of a triad and its octaves sound, counted from the lowest.
 * @param {number} step
 * @param {number} count
 */
function notesAt(step, count) {
  const [place, swung] = [step % count, step % (2 * count - 2)];
  /** @type {Record<string, number[]>} */
  const byMode = {
    down: [count - 1 - place],
    up_down: [Math.min(swung, 2 * count - 2 - swung)],
    played: [place - (place % 3) + ORDER_PLAYED[place % 3]],
    random: [Math.floor((count * (scatter(step) + 1)) / 2)],
    chord: CHORD.map((note) => (note + 3 * step) % count),
  };
  return byMode[text("arp/mode")] ?? [place];
}

function pattern() {
  const count = CHORD.length * number("arp/octaves");
  const width = Math.max(number("arp/gate"), 0.05) / STEPS_SHOWN;
  const notes = Array.from({ length: STEPS_SHOWN }, (_, step) => {
    const x = (step + ((step % 2) * number("arp/swing")) / 2) / STEPS_SHOWN;
    return notesAt(step, count).map((note) =>
      svg("rect", { class: "note", x, y: 1 - (note + 0.85) / count, width, height: 0.7 / count }),
    );
  });
  return [grid([0, 0.25, 0.5, 0.75, 1].map((x) => upright(x))), ...notes.flat()];
}

export function arpeggiatorCard() {
  const element = card(
    "arpeggiator",
    "Arpeggiator",
    [menu("arp/mode")],
    plot("What it makes of a triad", pattern),
    row(
      ...knobs("arp/", { rate: "Step", gate: "Gate", octaves: "Octaves", swing: "Swing" }),
      toggle("arp/latch", "Latch"),
    ),
  );
  effect(() => element.classList.toggle("idle", text("arp/mode") === "off"));
  return element;
}
