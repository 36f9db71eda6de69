// The sample generator's card, which takes the place of the operators'.
import { effect } from "../synth/signal.js";
import { number, sampleCounts, set, text } from "../synth/state.js";
import { labelled, menu } from "../widgets/choice.js";
import { button, card, html, row } from "../widgets/dom.js";
import { knobs } from "../widgets/knob.js";

const NO_SETS = "No samples yet. Put folders of sound files in samples/ in the state folder.";

export const playsOperators = () => text("generator") === "operators";

/** Steps through the files of the set, as the whole range of the index is no use on a knob. */
function fileStepper() {
  const count = () => sampleCounts().get(text("sample/name")) ?? 1;
  const wrapped = (by = 0) => (((number("sample/index") + by) % count()) + count()) % count();
  const shown = html("output", { "aria-label": "Sample index" });
  effect(() => (shown.value = String(wrapped())));
  return html(
    "div.stepper",
    {},
    button("‹", () => set("sample/index", wrapped(-1)), { "aria-label": "Previous file" }),
    shown,
    button("›", () => set("sample/index", wrapped(1)), { "aria-label": "Next file" }),
  );
}

function hint() {
  const name = text("sample/name");
  const count = sampleCounts().get(name);
  if (count) return count === 1 ? "1 file" : `${count} files`;
  if (name) return "This set is missing";
  return sampleCounts().size > 0 ? "Choose a set" : NO_SETS;
}

export function sampleCard() {
  const role = html("span.role");
  const element = card(
    "sample",
    "Sample",
    [menu("sample/name", () => ["", ...sampleCounts().keys()]), fileStepper(), role],
    row(
      ...knobs("sample/", { root: "Root", speed: "Speed", begin: "Begin", end: "End" }),
      labelled("Mode", menu("sample/mode")),
      ...knobs("sample/loop/", { start: "Loop start", end: "Loop end", fade: "Loop fade" }),
    ),
  );
  effect(() => {
    role.textContent = hint();
    element.hidden = text("generator") !== "sample";
  });
  return element;
}
