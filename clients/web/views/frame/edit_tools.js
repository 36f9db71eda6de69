// Undo, redo, save, revert and delete, for the sound of the part on show.
import { hasFullAccess } from "../../link/access.js";
import { fileRoute } from "../../link/http.js";
import { query, request, send } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { forgetLibrary, soundOf } from "../../synth/library.js";
import { takenAs } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { answerTo, inPart, presetName, presetNames } from "../../synth/state.js";
import { confirmed, showDialog } from "../../widgets/dialog.js";
import { assign, button, html, signButton } from "../../widgets/dom.js";
import { icon } from "../../widgets/icons.js";
import { notify, reported } from "../../widgets/notice.js";
import { isTyping } from "../keys/typing.js";

const POLL_MS = 300;
const VERBS = /** @type {const} */ (["undo", "redo"]);

function askForEdits() {
  query(inPart("preset/edited"));
  query(inPart("preset/history"));
}

/** @param {"undo" | "redo"} verb */
const stepsTo = (verb) => Number(answerTo(inPart("preset/history"))[VERBS.indexOf(verb)] ?? 0);

/** @param {"undo" | "redo"} verb */
function travel(verb) {
  send(inPart(verb));
  askForEdits();
}

/** @param {"undo" | "redo"} verb Not disabled at the end, or it would drop the focus. */
function historyButton(verb) {
  const name = verb === "undo" ? "Undo" : "Redo";
  const element = signButton(icon(verb), name, () => stepsTo(verb) > 0 && travel(verb));
  effect(() => assign(element, { "aria-disabled": stepsTo(verb) === 0 }));
  return element;
}

/** @param {() => void} close */
function saveForm(close) {
  const address = inPart("preset/save");
  const name = html("input", { "aria-label": "Save as", required: true, autocapitalize: "off" });
  name.value = soundOf(presetName()).title;
  name.addEventListener("focus", () => name.select());
  const problem = html("p.problem", { role: "alert" });
  const answers = [button("Cancel", () => close()), html("button.primary", {}, "Save")];
  const form = html("form", {}, name, problem, html("div.answers", {}, ...answers));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const typed = name.value.trim();
    await request("/preset/list");
    const taken = takenAs(typed, presetNames());
    if (taken && !(await confirmed(`Replace the preset “${taken}”?`, "Replace"))) return;
    const { error } = await request(address, typed);
    problem.textContent = error && `Not saved: ${error}`;
    if (error) return;
    close();
    notify(`Saved ${typed}`);
  });
  return form;
}

const save = () =>
  showDialog({ "aria-label": "Save the sound" }, (close) => [
    html("h2", {}, "Save the sound as"),
    saveForm(close),
  ]);

async function showMore() {
  const [name, load] = [presetName(), inPart("preset/load")];
  const isFile = presetNames().includes(name);
  const download = { href: fileRoute("presets", `${name}.toml`), download: `${name}.toml` };
  const answer = await showDialog({ "aria-label": name, class: "menu" }, (close) => [
    html("b", {}, name),
    button("Revert to the saved sound", () => close("revert")),
    html("a.button", { ...download, hidden: !isFile || !hasFullAccess() }, "Download the preset"),
    button("Delete the preset", () => close("delete"), { class: "danger", hidden: !isFile }),
    button("Close", () => close()),
  ]);
  if (answer === "revert") reported(request(load, name), "Not reverted", `Reverted to ${name}`);
  if (answer === "delete" && (await confirmed(`Delete the preset “${name}”?`, "Delete"))) {
    const removal = request("/preset/remove", name);
    if (await reported(removal, "Not deleted", `${name} is in the bin, under Files`))
      forgetLibrary();
  }
}

export function editTools() {
  poll(document.body, askForEdits, POLL_MS);
  window.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || isTyping(event) || !/^[zy]$/.test(key)) return;
    event.preventDefault();
    travel(key === "y" || event.shiftKey ? "redo" : "undo");
  });
  return html(
    "div.edit-tools",
    {},
    ...VERBS.map(historyButton),
    button("Save", save, { "aria-label": "Save the sound" }),
    signButton(icon("more"), "Revert, download or delete", showMore),
  );
}
