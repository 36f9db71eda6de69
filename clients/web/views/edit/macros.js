// The macros, and the words by which a sound is known.
import { pathsOf } from "../../synth/docks.js";
import { text } from "../../synth/state.js";
import { labelled } from "../../widgets/choice.js";
import { card, html } from "../../widgets/dom.js";
import { stepsField, textField } from "../../widgets/fields.js";
import { knob } from "../../widgets/knob.js";
import { numbered } from "../../widgets/tabs.js";

/** @param {string} n Its number, and the first thing that it moves. */
function guessedName(n) {
  const [path] = pathsOf(`macro/${n}`);
  return path ? `${n} ${path.replace(/^(fx)\/\d\/|.*\//, "$1 ").trim()}` : `Macro ${n}`;
}

/** @param {string} n */
export function macroKnob(n) {
  const name = () => text(`macro_name/${n}`);
  const title = () => `Macro ${n}${name() && `: ${name()}`}`;
  return knob(`macro/${n}`, () => name() || guessedName(n), title);
}

export const macroCard = () =>
  card("macros macro", "Macros", [], html("div.bank", {}, ...numbered(8).map(macroKnob)));

export const labelsCard = () =>
  card(
    "labels",
    "Labels",
    [],
    html(
      "div.fields",
      {},
      labelled("Category", textField("category", "Bass")),
      labelled("Tags", stepsField("tags", "dark analog")),
      ...numbered(8).map((n) => labelled(`Macro ${n}`, textField(`macro_name/${n}`, ""))),
    ),
  );
