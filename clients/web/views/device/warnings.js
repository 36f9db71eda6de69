// The daemon's warnings, such as of an unknown sound. They are new until they are dismissed.
import { onConnect, onMessage, send } from "../../link/link.js";
import { effect, Signal } from "../../synth/signal.js";
import { button, card, hint, html, shownIf } from "../../widgets/dom.js";

const MOST_KEPT = 32;

/** Newest first. */
const shown = new Signal(/** @type {string[]} */ ([]));
/** @type {Set<string>} So that they do not come back with the next connection. */
const dismissed = new Set();

export const newWarnings = () => shown.get();

/** @param {string} text */
const add = (text) => shown.set([...new Set([text, ...shown.get()])].slice(0, MOST_KEPT));

onMessage(/^\/warning$/, ([, text]) => add(String(text)));
onMessage(/^\/warning\/list$/, (texts) =>
  texts
    .map(String)
    .filter((text) => !dismissed.has(text))
    .forEach(add),
);
onConnect(() => send("/warning/list"));

function dismiss() {
  shown.get().forEach((text) => dismissed.add(text));
  shown.set([]);
}

export function warningsCard() {
  const list = html("ul.entries");
  effect(() => list.replaceChildren(...shown.get().map((text) => html("li", {}, text))));
  const hasAny = () => shown.get().length > 0;
  return card(
    "warnings",
    "Warnings",
    [shownIf(hasAny, button("Dismiss", dismiss))],
    html("div", { role: "log", "aria-label": "Warnings, newest first" }, list),
    shownIf(() => !hasAny(), hint("None. A sound that a pattern names in vain would show here.")),
  );
}
