// The parts that share the MIDI channel of the one on show, and the keys that each plays.
import { isBlack, noteName } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { number, part, PARTS, presetName, set } from "../../synth/state.js";
import { clamp } from "../../synth/travel.js";
import { chooser, offerCaptioned, toggle } from "../../widgets/choice.js";
import { assign, button, card, html, live, row, shownIf, svg } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { handle, place } from "../../widgets/plot.js";
import { numbered } from "../../widgets/tabs.js";

const KEYS = 128;

const channel = () => number("midi/channel");
/** @param {string} n */
const isOnChannel = (n) =>
  Number(n) === part.get() || (channel() > 0 && number(`part/${n}/midi/channel`) === channel());
/** @param {string} n */
const rangeOf = (n) => ["low", "high"].map((end) => number(`part/${n}/midi/key_${end}`));
/** @param {string} n */
const titleOfPart = (n) => `${n} ${presetName(Number(n))}`;

/**
 * @param {string} n
 * @param {0 | 1} end The lowest key, or the highest. Neither passes the other.
 */
function endOf(n, end) {
  const moveTo = (/** @type {number} */ key) => {
    const [low, high] = rangeOf(n);
    const allowed = end ? clamp(key, low, KEYS - 1) : clamp(key, 0, high);
    if (allowed !== rangeOf(n)[end]) set(`part/${n}/midi/key_${end ? "high" : "low"}`, allowed);
  };
  return handle({
    mark: "",
    choose: () => part.set(Number(n)),
    state: () => ({
      at: [(rangeOf(n)[end] + end) / KEYS, 0.5],
      label: `Part ${n} ${end ? "highest" : "lowest"} key, ${noteName(rangeOf(n)[end])}`,
      isChosen: part.get() === Number(n),
    }),
    grab() {
      const start = rangeOf(n)[end];
      return (dx) => moveTo(Math.round(start + dx * KEYS));
    },
    step: (right, up) => moveTo(rangeOf(n)[end] + right + 12 * up),
  });
}

/** @param {string} n */
function lane(n) {
  const zone = button("", () => part.set(Number(n)), { class: "zone" });
  effect(() => {
    const [low, high] = rangeOf(n);
    zone.textContent = `${titleOfPart(n)} · ${noteName(low)} to ${noteName(high)}`;
    zone.style.left = `${(100 * low) / KEYS}%`;
    zone.style.width = `${(100 * Math.max(high + 1 - low, 1)) / KEYS}%`;
    assign(zone, { "aria-current": part.get() === Number(n) });
  });
  return shownIf(() => isOnChannel(n), html("div.lane", {}, zone, endOf(n, 0), endOf(n, 1)));
}

/** Every key is as wide as any other at the back, so that a lane's ends meet their keys. */
function piano() {
  const notes = Array.from({ length: KEYS }, (_, note) => note);
  const seams = notes.map((note) => {
    if (isBlack(note)) return `M${note + 0.5} 0V1`;
    return note > 0 && !isBlack(note - 1) ? `M${note} 0V1` : "";
  });
  const picture = svg(
    "svg",
    { viewBox: `0 0 ${KEYS} 1`, preserveAspectRatio: "none" },
    svg("path", { d: seams.join("") }),
    ...notes.filter(isBlack).map((x) => svg("rect", { x, width: 1, height: 0.6 })),
  );
  const marks = notes
    .filter((note) => note % 12 === 0)
    .map((note) => place(html("span", {}, noteName(note)), [note / KEYS, 0]));
  return html("div.piano", { "aria-hidden": true }, picture, ...marks);
}

function joiner() {
  const select = chooser("Add a part to this channel", (n) => {
    set(`part/${n}/midi/channel`, channel());
    part.set(Number(n));
  });
  effect(() => {
    const others = numbered(PARTS).filter((n) => !isOnChannel(n));
    offerCaptioned(select, [["", "Add a part"], ...others.map((n) => [n, titleOfPart(n)])], "");
    select.disabled = channel() === 0;
  });
  return select;
}

export const splitsCard = () =>
  card(
    "splits",
    "Splits and layers",
    [live("span.role", () => (channel() ? `channel ${channel()}` : "no channel")), joiner()],
    html("div.lanes", {}, ...numbered(PARTS).map(lane), piano()),
    row(
      ...knobs("midi/", {
        channel: "Channel",
        key_low: "Lowest",
        key_high: "Highest",
        transpose: "Transpose",
        velocity_low: "Softest",
        velocity_high: "Hardest",
      }),
      toggle("midi/programs", "Programs"),
    ),
  );
