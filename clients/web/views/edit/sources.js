// The strip of modulation sources. One is dragged onto a knob, or tapped and then the knob is.
import { armedSource, attach, inspected, isInUse } from "../../synth/docks.js";
import { hueOf, titleOf } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { assign, button, html } from "../../widgets/dom.js";
import { onDrag } from "../../widgets/drag.js";
import { numbered } from "../../widgets/tabs.js";

const DRAG_THRESHOLD_PX = 8;

export const SOURCE_GROUPS = {
  Env: numbered(6).map((n) => `env/${n}`),
  LFO: numbered(4).map((n) => `lfo/${n}`),
  Macro: numbered(8).map((n) => `macro/${n}`),
  Touch: ["velocity", "key", "wheel", "bend", "pressure", "timbre", "random"],
};

/** @param {PointerEvent} event */
const knobUnder = (event) =>
  document.elementFromPoint(event.clientX, event.clientY)?.closest("[data-dock]");

/** @param {string} source */
function chip(source) {
  let wasDragged = false;
  const toggle = () => {
    if (!wasDragged) armedSource.set(armedSource.get() === source ? "" : source);
  };
  const element = button(source.split("/")[1] ?? titleOf(source), toggle, {
    class: "chip",
    "aria-label": `Source ${titleOf(source)}`,
  });
  effect(() => {
    assign(element, { "aria-pressed": armedSource.get() === source });
    element.classList.toggle("marked", isInUse(source));
  });
  onDrag(element, (press) => {
    const ghost = html("div", { class: `chip ghost ${hueOf(source)}` }, titleOf(source));
    return {
      move({ clientX, clientY }) {
        wasDragged ||=
          Math.hypot(clientX - press.clientX, clientY - press.clientY) > DRAG_THRESHOLD_PX;
        if (!wasDragged) return;
        armedSource.set(source);
        ghost.style.translate = `${clientX + 10}px ${clientY - 34}px`;
        if (!ghost.isConnected) document.body.append(ghost);
      },
      end(event) {
        if (!wasDragged) return;
        ghost.remove();
        armedSource.set("");
        setTimeout(() => (wasDragged = false)); // after the click that ends a drag
        const target = event.type === "pointerup" ? knobUnder(event) : null;
        const path = target?.getAttribute("data-path");
        if (!target || !path) return;
        attach(path, source);
        inspected.set({ path, anchor: target });
      },
    };
  });
  return element;
}

export function sourceRail() {
  effect(() => {
    const source = armedSource.get();
    assign(document.body, { "data-armed": source ? hueOf(source) : false });
  });
  window.addEventListener("keydown", (event) => event.key === "Escape" && armedSource.set(""));
  const groups = Object.entries(SOURCE_GROUPS).map(([name, sources]) =>
    html("div", { class: hueOf(sources[0]) }, html("span", {}, name), ...sources.map(chip)),
  );
  return html("div.sources", { role: "group", "aria-label": "Modulation sources" }, ...groups);
}
