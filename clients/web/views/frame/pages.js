// One page is on show at a time.
import { capitalised } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { page } from "../../synth/state.js";
import { assign, button, html, live, shownIf } from "../../widgets/dom.js";
import { icon } from "../../widgets/icons.js";
import { newWarnings } from "../device/warnings.js";

/** @typedef {import("../../widgets/icons.js").IconName} Name */

function warningBadge() {
  const count = live("b.badge", () => String(newWarnings().length), { id: "new-warnings" });
  count.title = "New warnings";
  return shownIf(() => newWarnings().length > 0, count);
}

/** @param {Name} name */
function pageButton(name) {
  const element = button(icon(name), () => page.set(name), { "aria-label": capitalised(name) });
  element.append(capitalised(name));
  if (name === "device") element.append(warningBadge());
  effect(() => {
    const hasNews = name === "device" && newWarnings().length > 0;
    assign(element, {
      "aria-current": page.get() === name && "page",
      "aria-describedby": hasNews ? "new-warnings" : "",
    });
  });
  return element;
}

/** @param {Partial<Record<Name, HTMLElement>>} pages */
export function pagesWithNavigation(pages) {
  if (!Object.hasOwn(pages, page.get())) {
    page.set(matchMedia("(max-width: 700px), (pointer: coarse)").matches ? "play" : "edit");
  }
  effect(() => (document.body.dataset.page = page.get()));
  const logo = html("h1", {}, html("img", { src: "/panel/icon.svg", alt: "Descant" }));
  const buttons = /** @type {Name[]} */ (Object.keys(pages)).map(pageButton);
  const all = Object.entries(pages).map(([name, element]) => {
    element.classList.add("page");
    return shownIf(() => page.get() === name, element);
  });
  return {
    navigation: html("nav", { "aria-label": "Pages" }, logo, ...buttons),
    main: html("main", {}, ...all),
  };
}
