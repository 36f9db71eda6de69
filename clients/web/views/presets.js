import { request, send } from "../synth/link.js";
import { effect, Signal } from "../synth/signal.js";
import { inPart, presetName, presetNames } from "../synth/state.js";
import { button, html, refill } from "../widgets/dom.js";
import { notify } from "./notices.js";

const load = (/** @type {string} */ name) => send(inPart("preset/load"), name);

/** @param {number} by */
function loadNeighbour(by) {
  const names = presetNames();
  const next = names.at((Math.max(names.indexOf(presetName()), -by) + by) % names.length);
  if (next !== undefined) load(next);
}

/** @param {HTMLDialogElement} dialog */
function finder(dialog) {
  const query = new Signal("");
  const matches = () => {
    const words = query.get().toLowerCase().split(/\s+/);
    return presetNames().filter((name) => words.every((word) => name.toLowerCase().includes(word)));
  };
  const pick = (/** @type {string} */ name) => {
    load(name);
    dialog.close();
  };
  const search = html("input", { type: "search", placeholder: "Search", "aria-label": "Search" });
  search.addEventListener("input", () => query.set(search.value));
  search.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || matches().length === 0) return;
    event.preventDefault();
    pick(matches().find((name) => name === search.value) ?? matches()[0]);
  });
  dialog.addEventListener("close", () => query.set((search.value = "")));
  const results = html("div.results");
  effect(() => {
    const found = matches().map((name) =>
      button(name, () => pick(name), { "aria-current": name === presetName(), "data-key": name }),
    );
    refill(results, found.length > 0 ? found : [html("p.hint", {}, "No preset has that name.")]);
  });
  return { search, results };
}

/** @param {HTMLDialogElement} dialog */
function saver(dialog) {
  const typed = new Signal("");
  const name = html("input", { "aria-label": "Save as", placeholder: "Save as", required: true });
  const submit = html("button.primary");
  const problem = html("p.problem", { role: "alert" });
  const form = html("form", {}, html("div.line", {}, name, submit), problem);
  name.addEventListener("input", () => typed.set(name.value.trim()));
  effect(() => (submit.textContent = presetNames().includes(typed.get()) ? "Replace" : "Save"));

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const saving = typed.get();
    const { error } = await request(inPart("preset/save"), saving);
    problem.textContent = error && `Not saved: ${error}`;
    if (error) return;
    dialog.close();
    notify(`Saved ${saving}`);
  });
  const suggest = (/** @type {string} */ text) => {
    typed.set((name.value = text));
    problem.textContent = "";
  };
  return { form, name, suggest };
}

export function presetBar() {
  const dialog = html("dialog.presets", { "aria-label": "Presets" });
  const { search, results } = finder(dialog);
  const { form, name, suggest } = saver(dialog);
  const close = button("×", () => dialog.close(), { "aria-label": "Close" });
  dialog.append(html("div", {}, html("div.line", {}, search, close), results, form));
  dialog.addEventListener("click", (event) => event.target === dialog && dialog.close());

  const openAt = (/** @type {HTMLInputElement} */ field) => () => {
    send("/preset/list");
    suggest(presetName());
    dialog.showModal();
    field.focus();
    field.select();
  };
  const current = button("", openAt(search), { class: "current", "aria-haspopup": "dialog" });
  effect(() => {
    current.textContent = presetName();
    current.setAttribute("aria-label", `Preset: ${presetName()}`);
  });
  return html(
    "div.preset",
    {},
    button("‹", () => loadNeighbour(-1), { "aria-label": "Previous preset" }),
    current,
    button("›", () => loadNeighbour(1), { "aria-label": "Next preset" }),
    button("Save", openAt(name), { class: "save", "aria-label": "Save preset" }),
    dialog,
  );
}
