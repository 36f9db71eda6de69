import { connect, isOnline } from "./synth/link.js";
import { loadTable } from "./synth/table.js";
import { effect, Signal } from "./synth/signal.js";
import { algorithmCard } from "./views/algorithm.js";
import { envelopeCard } from "./views/envelope.js";
import { effectCard } from "./views/effect.js";
import { filterCard } from "./views/filter.js";
import { header } from "./views/header.js";
import { inspector } from "./views/inspector.js";
import { keyboard } from "./views/keyboard.js";
import { lfoCard } from "./views/lfo.js";
import { mixer } from "./views/mixer.js";
import { notices } from "./views/notices.js";
import { operatorCard } from "./views/operator.js";
import { routesCard } from "./views/routes.js";
import { dx7Cards } from "./views/dx7.js";
import { sampleCard } from "./views/sample.js";
import { sourceRail } from "./views/sources.js";
import { macroCard, outputCard, voiceCard } from "./views/voice.js";
import { warnings } from "./views/warnings.js";
import { assign, button, html } from "./widgets/dom.js";
import { tabs } from "./widgets/tabs.js";

function build() {
  // A narrow screen shows one page at a time, a wide one the mixer or all the others.
  const pages = {
    Operators: [algorithmCard(), ...[..."abcd"].map(operatorCard), sampleCard(), ...dx7Cards()],
    Filter: [filterCard(), voiceCard()],
    Effects: [effectCard(1), effectCard(2), outputCard()],
    Motion: [envelopeCard(), lfoCard()],
    Macros: [macroCard(), routesCard()],
    Mixer: [mixer()],
  };
  const page = new Signal(0);
  const mixerPage = Object.keys(pages).indexOf("Mixer");
  const isMixing = () => page.get() === mixerPage;
  const mixerButton = button("Mixer", () => page.set(isMixing() ? 0 : mixerPage), {
    class: "toggle to-mixer",
  });
  effect(() => assign(mixerButton, { "aria-pressed": isMixing() }));
  const groups = Object.values(pages).map((cards) => html("div.page", {}, ...cards));
  effect(() => groups.forEach((group, n) => group.classList.toggle("shown", n === page.get())));
  effect(() => document.body.classList.toggle("offline", !isOnline.get()));
  document.body.replaceChildren(
    header(mixerButton),
    html("nav", {}, tabs("Page", Object.keys(pages), page)),
    warnings(),
    html("main", {}, ...groups),
    html("footer", {}, sourceRail(), keyboard()),
    inspector(),
    notices(),
  );
}

await loadTable();
build();
connect();
