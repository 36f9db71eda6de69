// The machine that Descant runs on, and what is plugged into it.
import { html } from "../../widgets/dom.js";
import { accessCard } from "./access.js";
import { healthCard } from "./figures.js";
import { mappingsCard } from "./mappings.js";
import { inputsCard } from "./midi.js";
import { soundCard } from "./sound_card.js";
import { warningsCard } from "./warnings.js";

export const devicePage = () =>
  html(
    "div.device",
    {},
    html("div", {}, soundCard(), healthCard(), warningsCard()),
    html("div", {}, inputsCard(), mappingsCard(), accessCard()),
  );
