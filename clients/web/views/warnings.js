// The daemon's warnings, such as of an unknown sound. They stay until they are dismissed.
import { onConnect, onMessage, send } from "../synth/link.js";
import { effect, Signal } from "../synth/signal.js";
import { button, html } from "../widgets/dom.js";

const MOST_KEPT = 32;

/** Newest first. */
const shown = new Signal(/** @type {string[]} */ ([]));
/** @type {Set<string>} So that they do not come back with the next connection. */
const dismissed = new Set();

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

export function warnings() {
  const list = html("ul", { tabindex: 0, "aria-label": "Warnings, newest first" });
  const count = html("b");
  const element = html("aside.warnings", { role: "log" }, count, list, button("Dismiss", dismiss));
  effect(() => {
    const texts = shown.get();
    list.replaceChildren(...texts.map((text) => html("li", {}, text)));
    count.textContent = texts.length === 1 ? "Warning" : `${texts.length} warnings`;
    element.hidden = texts.length === 0;
  });
  return element;
}
