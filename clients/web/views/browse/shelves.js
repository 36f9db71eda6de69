// The choice of what is listed: everything, the favourites, a category or a DX7 bank.
import { banks } from "../../synth/library.js";
import { effect } from "../../synth/signal.js";
import { button, html, refill } from "../../widgets/dom.js";
import { ALL, presets, search, shelf, soundsOn } from "./selection.js";

/** @typedef {import("./selection.js").Shelf} Shelf */

/** @param {Shelf} which */
function shelfButton(which) {
  const { kind, name } = which;
  const choose = () => {
    search.set("");
    shelf.set(which);
  };
  const isChosen = !search.get() && shelf.get().kind === kind && shelf.get().name === name;
  const element = button(html("span", {}, name), choose, {
    "aria-label": kind === "bank" ? `DX7 bank ${name}` : name,
    "aria-pressed": isChosen,
    "data-key": `${kind} ${name}`,
  });
  element.append(html("small", {}, kind === "bank" ? "DX7" : String(soundsOn(which).length)));
  return element;
}

export function shelves() {
  const element = html("div.shelves", { role: "group", "aria-label": "Categories and banks" });
  effect(() => {
    const categories = [...new Set(presets().map(({ category }) => category))];
    refill(element, [
      shelfButton(ALL),
      shelfButton({ kind: "favourites", name: "Favourites" }),
      ...categories.map((name) => shelfButton({ kind: "category", name })),
      ...banks.get().map((name) => shelfButton({ kind: "bank", name })),
    ]);
  });
  return element;
}
