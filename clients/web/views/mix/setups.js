// Set-ups: the one in use, and loading, saving and removing them.
import { request, send } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { takenAs } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { setupName, setupNames } from "../../synth/state.js";
import { confirmed } from "../../widgets/dialog.js";
import { button, html } from "../../widgets/dom.js";

const DONE = { load: "Loaded", save: "Saved", remove: "Removed" };

// It stays, since a load may have left out more than a passing notice could tell.
const report = html("p.report", { role: "status" });

/**
 * @param {keyof DONE} verb
 * @param {string} name
 */
async function run(verb, name) {
  const { error, warnings } = await request(`/setup/${verb}`, name);
  const result = error ? `Not ${DONE[verb].toLowerCase()}: ${error}` : `${DONE[verb]} ${name}`;
  report.textContent = [result, ...warnings].join("\n");
  report.classList.toggle("problem", error !== "" || warnings.length > 0);
}

function chooser() {
  const select = html("select", { "aria-label": "Set-ups" });
  // The menu follows the set-up in use, but not away from one that is picked and yet to be loaded.
  let picked = "";
  select.addEventListener("change", () => (picked = select.value));
  const load = button("Load", () => {
    picked = "";
    run("load", select.value);
  });
  const remove = button("Remove", async () => {
    const name = select.value;
    if (await confirmed(`Remove the set-up “${name}”?`, "Remove")) run("remove", name);
  });
  effect(() => {
    const names = setupNames();
    const chosen = [picked, setupName(), select.value].find((name) => names.includes(name));
    select.replaceChildren(...names.map((name) => new Option(name, name)));
    if (chosen) select.value = chosen;
    select.disabled = load.disabled = remove.disabled = names.length === 0;
  });
  return html("div.line", {}, select, load, remove);
}

function saver() {
  const label = "Set-up name";
  const input = html("input", { "aria-label": label, placeholder: label, required: true });
  const form = html("form.line", {}, input, html("button", {}, "Save"));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const typed = input.value.trim();
    await request("/setup/list");
    const taken = takenAs(typed, setupNames());
    if (!taken || (await confirmed(`Replace the set-up “${taken}”?`, "Replace")))
      run("save", typed);
  });
  effect(() => {
    const name = setupName();
    if (document.activeElement !== input) input.value = name;
  });
  return form;
}

export function setupsCard() {
  const current = html("b.in-use");
  effect(() => (current.textContent = setupName() || "none"));
  const top = html("div.top", {}, html("h2", {}, "Set-up"), current);
  const element = html("section.card.setups", { "aria-label": "Set-up" });
  element.append(top, chooser(), saver(), report);
  poll(element, () => send("/setup/list"));
  return element;
}
