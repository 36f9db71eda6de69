// The daemon's status, in figures.
import { status } from "../../link/link.js";
import { effect, Signal } from "../../synth/signal.js";
import { page } from "../../synth/state.js";
import { card, hint, html, live } from "../../widgets/dom.js";
import { across, grid, plot, trace } from "../../widgets/plot.js";

/** A minute of them. */
const LOADS_KEPT = 120;

const figureOf = (/** @type {string} */ key) => Number(status.get()[key] ?? 0);

const FIGURES = {
  Voices: () => figureOf("voices"),
  Load: () => `${Math.round(100 * figureOf("load"))}%`,
  Dropouts: () => figureOf("xruns"),
  "Voices shed": () => figureOf("shed"),
  Samples: () => `${Math.round(figureOf("sample_memory"))} MB`,
  Latency: () =>
    figureOf("latency") ? `${Number((1000 * figureOf("latency")).toFixed(1))} ms` : "–",
  Period: () => figureOf("period") || "–",
  Rate: () => (figureOf("rate") ? `${figureOf("rate") / 1000} kHz` : "–"),
};

/** @param {(keyof FIGURES)[]} names */
export function figures(names) {
  const pairs = names.map((name) => {
    const value = live("dd", () => String(FIGURES[name]()));
    return html("div", {}, html("dt", {}, name), value);
  });
  return html("dl.figures", {}, ...pairs);
}

export function healthCard() {
  /** @type {number[]} */
  let loads = Array(LOADS_KEPT).fill(0);
  const drawn = new Signal(loads);
  effect(() => {
    loads = [...loads.slice(1), Math.min(figureOf("load"), 1)];
    if (page.get() === "device") drawn.set(loads);
  });
  const curve = () =>
    trace(
      drawn.get().map((load, n) => [n / (LOADS_KEPT - 1), load]),
      0,
    );
  return card(
    "health",
    "Load",
    [live("span.role", () => `Descant ${status.get().version ?? ""}`)],
    figures(["Load", "Voices", "Dropouts", "Voices shed", "Samples"]),
    plot("Load in the last minute", () => [grid([0, 0.5, 1].map(across)), ...curve()]),
    hint("If dropouts go on rising, choose a longer period."),
  );
}
