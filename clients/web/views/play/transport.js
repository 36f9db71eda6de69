// The tempo, the beat and the arpeggiator's mode.
import { query, send } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { inspected } from "../../synth/docks.js";
import { effect } from "../../synth/signal.js";
import { answerTo, number, set, text } from "../../synth/state.js";
import { constrain } from "../../synth/travel.js";
import { menu } from "../../widgets/choice.js";
import { assign, button, html, live, signButton } from "../../widgets/dom.js";
import { icon } from "../../widgets/icons.js";
import { nudge } from "../../widgets/turning.js";

const POLL_MS = 80;
const BEATS_IN_BAR = 4;
const TAPS_KEPT = 8;
const LONGEST_TAP_GAP_MS = 2000;

export const isRunning = () => Number(answerTo("/transport/running")[0]) > 0;

function tapButton() {
  /** @type {number[]} */
  let times = [];
  const tap = (/** @type {number} */ time) => {
    if (time - (times.at(-1) ?? time) > LONGEST_TAP_GAP_MS) times = [];
    times = [...times, time].slice(-TAPS_KEPT);
    const beat = (time - times[0]) / (times.length - 1);
    if (beat > 0) set("tempo", constrain("tempo", Math.round(60000 / beat)));
  };
  // A press keeps better time than a click, which comes with the release.
  const element = html("button.tap", { type: "button", "aria-label": "Tap the tempo" }, "Tap");
  element.addEventListener("pointerdown", ({ timeStamp }) => tap(timeStamp));
  element.addEventListener("click", ({ detail, timeStamp }) => detail === 0 && tap(timeStamp));
  return element;
}

function tempoButton() {
  const reading = () => `${Number(number("tempo").toFixed(1))} bpm`;
  const lights = Array.from({ length: BEATS_IN_BAR }, () => html("i"));
  const element = button(live("b", reading), () =>
    inspected.set({ path: "tempo", anchor: element }),
  );
  element.append(html("span.beats", {}, ...lights));
  effect(() => assign(element, { class: "tempo", "aria-label": `Tempo: ${reading()}` }));
  effect(() => {
    const beat = Math.floor(Number(answerTo("/transport/beat")[0])) % BEATS_IN_BAR;
    lights.forEach((light, n) => light.classList.toggle("lit", n === beat));
  });
  return element;
}

function runButton() {
  const element = signButton("", "", () => send(`/transport/${isRunning() ? "stop" : "start"}`));
  effect(() => {
    const name = isRunning() ? "Stop the transport" : "Start the transport";
    assign(element, { "aria-label": name, title: name });
    element.replaceChildren(icon(isRunning() ? "stop" : "start"));
  });
  return element;
}

export function transport() {
  const arpeggiator = html("label.arp", {}, menu("arp/mode"), html("span", {}, "Arp"));
  effect(() => arpeggiator.classList.toggle("lit", text("arp/mode") !== "off"));
  const element = html(
    "div.transport",
    { role: "group", "aria-label": "Time" },
    signButton("−", "Slower", () => nudge("tempo", -1, false)),
    tempoButton(),
    signButton("+", "Faster", () => nudge("tempo", 1, false)),
    tapButton(),
    runButton(),
    arpeggiator,
  );
  poll(element, () => ["beat", "running"].forEach((name) => query(`/transport/${name}`)), POLL_MS);
  return element;
}
