// The cards that are controls alone.
import { labelled, menu, toggle } from "../../widgets/choice.js";
import { card, row } from "../../widgets/dom.js";
import { knob, knobs } from "../../widgets/knob.js";
import { drawers } from "../../widgets/tabs.js";
import { tuningRow } from "./tuning.js";

export const voiceCard = () =>
  card(
    "voice",
    "Voice",
    [menu("voice/mode")],
    row(...knobs("voice/", { level: "Level", pan: "Pan", pitch: "Pitch", velocity: "Velocity" })),
    ...drawers("Voice controls", {
      Play: row(
        ...knobs("voice/", { glide: "Glide", bend_range: "Bend" }),
        toggle("voice/one_shot", "One shot"),
      ),
      Tuning: tuningRow(),
      Quality: row(knob("voice/oversample", "Oversample"), labelled("Pan law", menu("pan_law"))),
    }),
  );

export const outputCard = () =>
  card(
    "output",
    "Output",
    [],
    row(knob("gain", "Gain"), knob("pan", "Pan")),
    ...drawers("Controls of all parts", {
      Master: row(knob("master/gain", "Master")),
      Guard: row(toggle("master/limiter", "Limiter"), toggle("master/dc_block", "DC block")),
    }),
  );
