// The sample generator's card: the file's waveform, with the stretch that plays and its loop.
import { query } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { counted, formatQuantity, titleOf } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { answerTo, number, parameter, sampleCounts, set, text } from "../../synth/state.js";
import { constrain } from "../../synth/travel.js";
import { labelled, menu } from "../../widgets/choice.js";
import { card, live, row, svg } from "../../widgets/dom.js";
import { knobs } from "../../widgets/knob.js";
import { across, grid, handle, pathThrough, plot, upright } from "../../widgets/plot.js";
import { counter } from "../../widgets/stepper.js";
import { nudge } from "../../widgets/turning.js";

const fileCount = () => sampleCounts().get(text("sample/name")) ?? 0;
const loops = () => text("sample/mode") === "loop";

function shape() {
  const [name, , ...numbers] = answerTo("/sample/shape");
  const known = name === text("sample/name") ? numbers.map(Number) : [];
  const [seconds = 0, loopStart = 0, loopEnd = 1, ...peaks] = known;
  return { seconds, loopStart, loopEnd, peaks };
}

/** @param {string} name Where that point is. A loop's are the file's own until they are moved. */
function placeOf(name) {
  const value = number(`sample/${name}`);
  if (name === "loop/start" && value === 0) return shape().loopStart;
  return name === "loop/end" && value === 1 ? shape().loopEnd : value;
}

/** @type {(kind: string, from: number, to: number) => SVGElement} */
const band = (kind, from, to) =>
  svg("rect", { class: kind, x: from, y: -1, width: Math.max(to - from, 0), height: 3 });

function waveform() {
  const { peaks } = shape();
  const loudest = 2 * Math.max(...peaks, 0.001);
  const bars = peaks.map((peak, n) =>
    upright((n + 0.5) / peaks.length, 0.5 - peak / loudest, 0.5 + peak / loudest),
  );
  return [
    ...(loops() ? [band("loop", placeOf("loop/start"), placeOf("loop/end"))] : []),
    grid([across(0.5)]),
    svg("path", { class: "line", d: bars.map(pathThrough).join("") }),
    band("unplayed", 0, placeOf("begin")),
    band("unplayed", placeOf("end"), 1),
  ];
}

/**
 * @param {string} name
 * @param {string} mark
 */
function pointOf(name, mark) {
  const path = `sample/${name}`;
  const isOfLoop = name.startsWith("loop");
  return handle({
    mark,
    choose() {},
    state() {
      if (isOfLoop && !loops()) return null;
      const time = formatQuantity(placeOf(name) * shape().seconds, "s");
      const label = `${titleOf(path)} point, ${time}`;
      return { at: [placeOf(name), isOfLoop ? 0 : 1], label, isChosen: !isOfLoop };
    },
    grab() {
      const start = placeOf(name);
      return (dx) => set(path, constrain(path, start + dx));
    },
    step: (right, up, isFine) => nudge(path, right + up, isFine),
  });
}

function about() {
  const { seconds } = shape();
  const length = seconds ? ` · this one ${formatQuantity(seconds, "s")}` : "";
  if (fileCount()) return counted(fileCount(), "file") + length;
  if (text("sample/name")) return "This set is missing";
  return sampleCounts().size > 0 ? "Choose a set" : "No samples yet. Add some under Files.";
}

export function sampleCard() {
  const marks = { begin: "B", end: "E", "loop/start": "[", "loop/end": "]" };
  const element = card(
    "sample",
    "Sample",
    [
      menu("sample/name", () => ["", ...sampleCounts().keys()]),
      counter("Sample index", "file", parameter("sample/index"), () => fileCount() || 1),
      live("span.role", about),
    ],
    plot("Waveform", waveform, ...Object.entries(marks).map((point) => pointOf(...point))),
    row(
      ...knobs("sample/", { root: "Root", speed: "Speed", begin: "Begin", end: "End" }),
      labelled("Mode", menu("sample/mode")),
      ...knobs("sample/loop/", { start: "Loop start", end: "Loop end", fade: "Loop fade" }),
    ),
  );
  const askForShape = () => {
    if (text("generator") !== "sample" || fileCount() === 0) return;
    query("/sample/shape", text("sample/name"), number("sample/index"));
  };
  effect(askForShape);
  poll(element, () => query("/sample/list"));
  return element;
}
