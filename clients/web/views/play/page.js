// What a player needs between and during songs.
import { isInUse } from "../../synth/docks.js";
import { soundOf, UNLABELLED } from "../../synth/library.js";
import { presetName, text } from "../../synth/state.js";
import { hint, html, live, shownIf } from "../../widgets/dom.js";
import { numbered } from "../../widgets/tabs.js";
import { macroKnob } from "../edit/macros.js";
import { soundBar } from "../frame/sound_bar.js";
import { setList } from "./set_list.js";
import { transport } from "./transport.js";

function about() {
  const { category, description } = soundOf(presetName());
  return [category === UNLABELLED ? "" : category, description].filter(Boolean).join(" · ");
}

/** Only those that do something. */
function macros() {
  const isOfUse = (/** @type {string} */ n) => isInUse(`macro/${n}`) || text(`macro_name/${n}`);
  const knobs = numbered(8).map((n) => shownIf(() => isOfUse(n), macroKnob(n)));
  const none = hint("This sound has no macros. Under Edit, drag one onto any knob.");
  return html(
    "section.card.stage-macros.macro",
    { "aria-label": "Macros" },
    ...knobs,
    shownIf(() => !numbered(8).some(isOfUse), none),
  );
}

export function playPage() {
  const parts = [soundBar(live("span.about", about)), setList(), transport(), macros()];
  const element = html("div.play", {}, ...parts);
  // While there is nothing to scroll, a finger may turn a knob by sliding up, too.
  const observer = new ResizeObserver(() =>
    element.classList.toggle("still", element.scrollHeight <= element.clientHeight),
  );
  for (const one of [element, ...parts]) observer.observe(one);
  return element;
}
