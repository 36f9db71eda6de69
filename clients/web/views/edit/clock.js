// The settings that all parts share: the transport, what is sent to MIDI gear, and MPE.
import { query, send } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { labelled, menu, toggle } from "../../widgets/choice.js";
import { button, card, html, live, row } from "../../widgets/dom.js";
import { knob, knobs } from "../../widgets/knob.js";
import { drawers } from "../../widgets/tabs.js";
import { isRunning } from "../play/transport.js";

const POLL_MS = 300;

export function clockCard() {
  const buttons = ["Start", "Stop", "Continue"].map((verb) =>
    button(verb, () => send(`/transport/${verb.toLowerCase()}`)),
  );
  const element = card(
    "clock",
    "Clock and MPE",
    [live("span.role", () => (isRunning() ? "running" : "stopped"))],
    html("div.answers", { role: "group", "aria-label": "Transport" }, ...buttons),
    ...drawers("Clock and MPE controls", {
      Clock: row(knob("tempo", "Tempo"), labelled("Follows", menu("transport/source"))),
      "MIDI out": row(toggle("midi_out/clock", "Clock"), toggle("midi_out/controllers", "Knobs")),
      MPE: row(
        ...knobs("mpe/", { lower: "Lower zone", lower_bend_range: "Its bend" }),
        ...knobs("mpe/", { upper: "Upper zone", upper_bend_range: "Its bend" }),
      ),
    }),
  );
  poll(element, () => query("/transport/running"), POLL_MS);
  return element;
}
