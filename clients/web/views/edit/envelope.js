import { isInUse } from "../../synth/docks.js";
import { formatValue } from "../../synth/names.js";
import { Signal } from "../../synth/signal.js";
import { number, set } from "../../synth/state.js";
import { spec } from "../../synth/table.js";
import { clamp, constrain } from "../../synth/travel.js";
import { card, html, row, shownIf, svg } from "../../widgets/dom.js";
import { knob, knobs } from "../../widgets/knob.js";
import { grid, handle, plot, sample, trace, upright } from "../../widgets/plot.js";
import { drawers, numbered, tabs } from "../../widgets/tabs.js";
import { nudge } from "../../widgets/turning.js";

/** @typedef {import("../../widgets/plot.js").Point} Point */

// Widths go with the square root of time, so that 5 ms and 5 s can both be seen and gripped.
const LEAST_WIDTH = 0.04;
const HOLD_WIDTH = 0.3;

const envelope = new Signal(0);
const chosenStage = new Signal(0);
/** The width of the whole picture, while a point is dragged and it must not change. */
const frozenSpan = new Signal(0);

const prefix = () => `env/${envelope.get() + 1}/`;
const stagePrefix = (/** @type {number} */ stage) => `${prefix()}seg/${stage + 1}/`;
const stageCount = () => number(`${prefix()}segments`);
const shownStage = () => Math.min(chosenStage.get(), stageCount() - 1);
const widthOf = (/** @type {string} */ path) => LEAST_WIDTH + Math.sqrt(number(path));

/** Where the delay, each stage, the hold and the release end, 0..1. */
function layout() {
  const stages = Array.from({ length: stageCount() }, (_, n) => widthOf(`${stagePrefix(n)}time`));
  const delay = Math.sqrt(number(`${prefix()}delay`));
  let total = 0;
  const ends = [delay, ...stages, HOLD_WIDTH, widthOf(`${prefix()}release`)].map(
    (w) => (total += w),
  );
  const span = frozenSpan.get() || Math.max(1.08 * total, 1);
  return { span, ends: ends.map((end) => end / span) };
}

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} rate
 * @returns {Point[]}
 */
function ramp([x0, a], [x1, b], rate, wobble = 0, cycles = 0) {
  const level = (/** @type {number} */ t) =>
    (rate < 0 ? b + (a - b) * (1 - t) ** -rate : a + (b - a) * t ** rate) +
    wobble * Math.sin(2 * Math.PI * cycles * t);
  return sample(level, wobble ? 240 : 40).map(([t, y]) => [x0 + t * (x1 - x0), clamp(y)]);
}

function curve() {
  const { ends } = layout();
  const count = stageCount();
  /** @type {Point} */
  let corner = [ends[0], 0];
  /** @type {Point[]} */
  const points = [[0, 0], corner];
  for (let stage = 0; stage < count; stage++) {
    const [level, rate, wobble, cycles] = ["level", "rate", "wobble", "cycles"].map((name) =>
      number(stagePrefix(stage) + name),
    );
    points.push(...ramp(corner, (corner = [ends[stage + 1], level]), rate, wobble, cycles), corner);
  }
  /** @type {Point} */
  const letGo = [ends[count + 1], corner[1]];
  points.push(letGo, ...ramp(letGo, [ends[count + 2], 0], number(`${prefix()}release_rate`)));

  const start = ends[Math.min(number(`${prefix()}loop/start`), count) - 1];
  const end = ends[Math.min(number(`${prefix()}loop/end`), count)];
  const width = number(`${prefix()}loop/count`) === 0 ? 0 : Math.max(end - start, 0);
  const loop = svg("rect", { class: "loop", x: start, y: -1, width, height: 3 });
  return [loop, grid(ends.slice(1).map((x) => upright(x))), ...trace(points, 0)];
}

/** @param {number | null} stage Null is the release, which has no level. */
function pointOf(stage) {
  const time = () => (stage === null ? `${prefix()}release` : `${stagePrefix(stage)}time`);
  const level = () => `${stagePrefix(stage ?? 0)}level`;
  return handle({
    mark: stage === null ? "R" : String(stage + 1),
    choose: () => chosenStage.set(stage ?? chosenStage.get()),
    state() {
      const { ends } = layout();
      const length = formatValue(time(), number(time()));
      if (stage === null) {
        const at = /** @type {Point} */ ([clamp(ends[ends.length - 1]), 0]);
        return { at, label: `Release point, ${length}`, isChosen: false };
      }
      if (stage >= stageCount()) return null;
      return {
        at: [clamp(ends[stage + 1]), number(level())],
        label: `Stage ${stage + 1} point, ${length} to ${formatValue(level(), number(level()))}`,
        isChosen: stage === shownStage(),
      };
    },
    grab() {
      const { span } = layout();
      const [root, height] = [Math.sqrt(number(time())), number(level())];
      frozenSpan.set(span);
      return (dx, dy) => {
        set(time(), constrain(time(), Math.max(root + dx * span, 0) ** 2));
        if (stage !== null) set(level(), constrain(level(), height + dy));
      };
    },
    drop: () => frozenSpan.set(0),
    step(right, up, isFine) {
      if (right || stage !== null) nudge(right ? time() : level(), right + up, isFine);
    },
  });
}

/** Whatever the number of stages, a held key stays at the level of the last. */
function plainKnobs() {
  /** @type {(path: () => string, label: string) => HTMLElement} */
  const named = (path, label) =>
    knob(path, label, () => `Env ${envelope.get() + 1} ${label.toLowerCase()}`);
  const decay = named(() => `${stagePrefix(1)}time`, "Decay");
  return row(
    named(() => `${stagePrefix(0)}time`, "Attack"),
    shownIf(() => stageCount() > 1, decay),
    named(() => `${stagePrefix(stageCount() - 1)}level`, "Sustain"),
    named(() => `${prefix()}release`, "Release"),
  );
}

export function envelopeCard() {
  const points = Array.from({ length: spec("env/1/segments").max }, (_, n) => pointOf(n));
  const note = shownIf(() => envelope.get() === 0, html("span.role", {}, "loudness"));
  return card(
    "envelope env",
    "Envelope",
    [tabs("Envelope", numbered(6), envelope, (n) => n === 0 || isInUse(`env/${n + 1}`)), note],
    plot("Envelope curve", curve, ...points, pointOf(null)),
    ...drawers("Envelope controls", {
      ADSR: plainKnobs(),
      Stages: row(
        ...knobs(prefix, { segments: "Stages" }),
        ...knobs(() => stagePrefix(shownStage()), { time: "Time", level: "Level", rate: "Curve" }),
        ...knobs(prefix, { release_rate: "Release curve" }),
      ),
      Wobble: row(...knobs(() => stagePrefix(shownStage()), { wobble: "Depth", cycles: "Cycles" })),
      "Delay and loop": row(
        ...knobs(prefix, {
          delay: "Delay",
          "loop/start": "From",
          "loop/end": "To",
          "loop/count": "Repeats",
        }),
      ),
    }),
  );
}
