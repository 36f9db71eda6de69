// Finding a sound. A tap loads it, and plays a note of it.
import { request, send } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { keysOf } from "../../synth/kit.js";
import { favourites, refreshLibrary, toggleFavourite } from "../../synth/library.js";
import { effect, Signal } from "../../synth/signal.js";
import { inPart, presetName } from "../../synth/state.js";
import { assign, button, hint, html, refill, signButton } from "../../widgets/dom.js";
import { ARROWS } from "../../widgets/drag.js";
import { icon } from "../../widgets/icons.js";
import { reported } from "../../widgets/notice.js";
import { loadSound, search, selection, shelf } from "./selection.js";
import { shelves } from "./shelves.js";

/** @typedef {import("../../synth/library.js").Sound} Sound */

const MOST_LISTED = 500;
const AUDITION_SECONDS = 0.6;

/** Kept by the browser, since on a stage it had better stay off. */
const auditions = new Signal(localStorage.getItem("audition") !== "false");
effect(() => localStorage.setItem("audition", String(auditions.get())));

/** @param {Sound} sound */
async function pick({ name, category }) {
  const prefix = inPart("");
  if (!(await loadSound(name)) || !auditions.get()) return;
  const [pad] = keysOf((await request(`${prefix}kit/list`)).answer);
  const note = pad?.note ?? (/bass/i.test(category) ? 36 : 60);
  send(`${prefix}note/play`, note, 100, AUDITION_SECONDS);
}

/** @param {Sound} sound */
function soundRow(sound) {
  const { name, title, description, tags } = sound;
  const load = button(html("b", {}, title), () => pick(sound), {
    class: "load",
    "aria-label": title,
    "data-key": name,
    title: [description, ...tags].join(" · "),
  });
  load.append(html("span", {}, description));
  const star = signButton(icon("star"), `Favourite: ${title}`, () =>
    reported(toggleFavourite(name), "Not changed"),
  );
  return html("div.sound", { "data-name": name }, load, assign(star, { "data-key": `/${name}` }));
}

function emptyHint() {
  if (search.get()) return "No sound matches that.";
  return shelf.get().kind === "favourites" ? "Tap the star of a sound to keep it here." : "";
}

/** @param {Sound[]} sounds */
function rowsOf(sounds) {
  const rows = sounds.slice(0, MOST_LISTED).flatMap((sound, n) => {
    const isFirst = sound.category !== sounds[n - 1]?.category;
    return [...(isFirst ? [html("h2", {}, sound.category)] : []), soundRow(sound)];
  });
  const rest = sounds.length - MOST_LISTED;
  if (rest > 0) rows.push(hint(`Search to find the other ${rest}.`));
  return rows.length > 0 ? rows : [hint(emptyHint())];
}

/** @param {HTMLElement} list The arrow keys move from sound to sound. */
function listenToArrows(list) {
  list.addEventListener("keydown", (event) => {
    const arrow = ARROWS[event.key];
    const all = /** @type {HTMLElement[]} */ ([...list.querySelectorAll(".load")]);
    const here = all.findIndex((one) => one.parentElement?.contains(document.activeElement));
    if (!arrow || here < 0) return;
    event.preventDefault();
    all[here + arrow[0] - arrow[1]]?.focus();
  });
}

/** @param {HTMLElement} list To the part's sound, or else to the top. */
function scrollToCurrent(list) {
  list.scrollTop = 0;
  if (!search.get()) list.querySelector("[aria-current=true]")?.scrollIntoView({ block: "center" });
}

function results() {
  const list = html("div.sounds", { role: "group", "aria-label": "Sounds" });
  let listed = "";
  effect(() => {
    // Rebuilding the rows would swallow a tap that is under way.
    const sounds = selection();
    const wanted = JSON.stringify([sounds, emptyHint()]);
    const isNew = wanted !== listed;
    if (isNew) refill(list, rowsOf(sounds));
    listed = wanted;
    const [current, starred] = [presetName(), favourites()];
    for (const row of list.querySelectorAll(".sound")) {
      const name = row.getAttribute("data-name") ?? "";
      assign(row.children[0], { "aria-current": name === current });
      assign(row.children[1], { "aria-pressed": starred.includes(name) });
    }
    if (isNew && !list.contains(document.activeElement)) scrollToCurrent(list);
  });
  listenToArrows(list);
  return list;
}

function searchField() {
  const label = "Search";
  const input = html("input", { type: "search", "aria-label": label, autocapitalize: "off" });
  input.placeholder = "Search names and tags";
  input.addEventListener("input", () => search.set(input.value));
  input.addEventListener("keydown", ({ key }) => {
    const [first] = key === "Enter" ? selection() : [];
    if (first) pick(selection().find(({ title }) => title === input.value) ?? first);
  });
  effect(() => input.value === search.get() || (input.value = search.get()));
  return input;
}

export function browsePage() {
  const hear = button("Hear", () => auditions.set(!auditions.get()), {
    class: "toggle",
    role: "switch",
    title: "Play a note of each sound that is tapped",
  });
  effect(() => assign(hear, { "aria-checked": auditions.get() }));
  const list = results();
  const element = html(
    "div.browse",
    {},
    html("div.line", {}, searchField(), hear),
    shelves(),
    list,
  );
  poll(element, () => {
    refreshLibrary();
    scrollToCurrent(list);
  });
  return element;
}
