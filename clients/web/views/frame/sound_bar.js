// The name of the part's sound, between the previous and the next.
import { soundOf } from "../../synth/library.js";
import { effect } from "../../synth/signal.js";
import { answerTo, inPart, page, presetName } from "../../synth/state.js";
import { assign, button, html, live, shownIf } from "../../widgets/dom.js";
import { stepper } from "../../widgets/stepper.js";
import { loadNeighbour } from "../browse/selection.js";

export const isEdited = () => Number(answerTo(inPart("preset/edited"))[0]) > 0;

/** @param {Node[]} details Under the name. */
export function soundBar(...details) {
  const title = () => soundOf(presetName()).title;
  const mark = shownIf(isEdited, html("i.edited", { title: "Has unsaved edits" }));
  const name = html("span.sound-name", {}, live("span", title), mark);
  const current = button(name, () => page.set("browse"), { class: "current" });
  current.append(...details);
  effect(() =>
    assign(current, { "aria-label": `Sound: ${title()}${isEdited() ? ", edited" : ""}` }),
  );
  const element = stepper("sound", loadNeighbour, current);
  element.classList.add("sound-bar");
  return element;
}
