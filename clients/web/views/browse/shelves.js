// The choice of what is listed: everything, the favourites, a category or a DX7 bank.
import { banks } from "../../synth/library.js";
import { effect } from "../../synth/signal.js";
import { assign, button, html, refill } from "../../widgets/dom.js";
import { ALL, presets, search, shelf, soundsOn } from "./selection.js";

/** @typedef {import("./selection.js").Shelf} Shelf */

/** @returns {Shelf[]} */
function allShelves() {
  const categories = [...new Set(presets().map(({ category }) => category))];
  /** @type {(kind: Shelf["kind"], names: string[]) => Shelf[]} */
  const of = (kind, names) => names.map((name) => ({ kind, name }));
  return [
    ALL,
    ...of("favourites", ["Favourites"]),
    ...of("category", categories),
    ...of("bank", banks.get()),
  ];
}

/** @param {Shelf} which */
function shelfButton(which) {
  const { kind, name } = which;
  const choose = () => {
    search.set("");
    shelf.set(which);
  };
  const element = button(html("span", {}, name), choose, {
    "aria-label": kind === "bank" ? `DX7 bank ${name}` : name,
    "data-key": `${kind} ${name}`,
  });
  element.append(html("small"));
  return element;
}

export function shelves() {
  const element = html("div.shelves", { role: "group", "aria-label": "Categories and banks" });
  let listed = "";
  effect(() => {
    // Rebuilding the buttons would swallow a tap that is under way.
    const all = allShelves();
    if (JSON.stringify(all) !== listed) refill(element, all.map(shelfButton));
    listed = JSON.stringify(all);
    const chosen = search.get() ? null : shelf.get();
    all.forEach((which, n) => {
      const isChosen = chosen?.kind === which.kind && chosen.name === which.name;
      const [, count] = assign(element.children[n], { "aria-pressed": isChosen }).children;
      count.textContent = which.kind === "bank" ? "DX7" : String(soundsOn(which).length);
    });
  });
  return element;
}
