// What makes the raw sound: the choice of generator, and the cards of the one that is chosen.
import { isKit, kitKeys } from "../../synth/kit.js";
import { counted } from "../../synth/names.js";
import { parameter, text } from "../../synth/state.js";
import { spec } from "../../synth/table.js";
import { labelled, menu } from "../../widgets/choice.js";
import { card, html, live, row, shownIf } from "../../widgets/dom.js";
import { knob } from "../../widgets/knob.js";
import { counter } from "../../widgets/stepper.js";
import { pads } from "../keys/pads.js";
import { operatorBoxes, OPERATORS } from "./algorithm.js";
import { diagram } from "./diagram.js";
import { dx7Cards } from "./dx7.js";
import { dx7Boxes } from "./dx7_algorithm.js";
import { operatorCard } from "./operator.js";
import { sampleCard } from "./sample.js";

/** @param {string} generator */
const plays = (generator) => () => !isKit() && text("generator") === generator;

/**
 * @param {string} label
 * @param {string} path
 * @param {() => import("./diagram.js").Box[]} boxes
 */
function algorithmScreen(label, path, boxes) {
  const { min, max } = spec(path);
  const steps = counter(label, "algorithm", parameter(path), () => max + 1 - min, min);
  return html("div.screen", {}, diagram(boxes), steps);
}

const sourceCard = () =>
  card(
    "algorithm",
    "Source",
    [menu("generator")],
    shownIf(plays("operators"), algorithmScreen("Algorithm", "algorithm", operatorBoxes)),
    shownIf(plays("dx7"), algorithmScreen("DX7 algorithm", "dx7/algorithm", dx7Boxes)),
    row(knob("noise/level", "Noise"), labelled("Colour", menu("noise/color"))),
  );

function kitCard() {
  const about = () => `${counted(kitKeys().length, "key")}. Load a key's sound to edit it.`;
  const byPitch = () => kitKeys().sort((a, b) => a.note - b.note);
  return card("kit", "Kit", [live("span.role", about)], pads("Keys of the kit", byPitch));
}

export const generatorCards = () => [
  shownIf(() => !isKit(), sourceCard()),
  ...OPERATORS.map((letter) => shownIf(plays("operators"), operatorCard(letter))),
  shownIf(plays("sample"), sampleCard()),
  ...dx7Cards().map((one) => shownIf(plays("dx7"), one)),
  shownIf(isKit, kitCard()),
];
