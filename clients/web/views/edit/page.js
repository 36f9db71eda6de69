// The rack. A narrow screen shows one group of its modules at a time.
import { query } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { allDocks } from "../../synth/docks.js";
import { isKit } from "../../synth/kit.js";
import { effect, Signal } from "../../synth/signal.js";
import { inPart } from "../../synth/state.js";
import { html, shownIf } from "../../widgets/dom.js";
import { tabs } from "../../widgets/tabs.js";
import { generatorCards } from "../generators/source.js";
import { arpeggiatorCard } from "./arpeggiator.js";
import { clockCard } from "./clock.js";
import { effectCard } from "./effect.js";
import { envelopeCard } from "./envelope.js";
import { filterCard } from "./filter.js";
import { lfoCard } from "./lfo.js";
import { labelsCard, macroCard } from "./macros.js";
import { routesCard } from "./routes.js";
import { outputCard, voiceCard } from "./voice.js";

const MODULATION_POLL_MS = 50;

/** @param {HTMLElement} module A kit's keys bring their own. */
const ofVoice = (module) => shownIf(() => !isKit(), module);

export function editPage() {
  const forKit = html("p.hint.for-kit", {}, "Each key of a kit has its own voice and filters.");
  const modules = {
    Source: generatorCards(),
    Filter: [ofVoice(filterCard()), ofVoice(voiceCard()), shownIf(isKit, forKit)],
    Effects: [effectCard(1), effectCard(2), outputCard()],
    Motion: [ofVoice(envelopeCard()), lfoCard()],
    Macros: [macroCard(), routesCard()],
    More: [arpeggiatorCard(), clockCard(), labelsCard()],
  };
  const shown = new Signal(0);
  const groups = Object.values(modules).map((cards) => html("div.group", {}, ...cards));
  effect(() => groups.forEach((group, n) => group.classList.toggle("shown", n === shown.get())));
  const rack = html("div.rack", {}, ...groups);
  effect(() => rack.classList.toggle("of-kit", isKit()));
  poll(rack, () => allDocks().size > 0 && query(inPart("dock/values")), MODULATION_POLL_MS);
  return html("div.edit", {}, tabs("Modules", Object.keys(modules), shown), rack);
}
