import { send } from "../../link/link.js";
import { isListening, toggleListening } from "../../sound/monitor.js";
import { releaseEverything } from "../../synth/notes.js";
import { effect } from "../../synth/signal.js";
import { part, PARTS, presetName } from "../../synth/state.js";
import { chooser, offerCaptioned } from "../../widgets/choice.js";
import { assign, button, html } from "../../widgets/dom.js";
import { numbered, tabs } from "../../widgets/tabs.js";
import { figures } from "../device/figures.js";
import { display } from "./display.js";
import { editTools } from "./edit_tools.js";
import { recordButton } from "./recorder.js";
import { soundBar } from "./sound_bar.js";

/** Buttons where there is room, else a menu. */
function partChoice() {
  const buttons = tabs("Part", numbered(PARTS), {
    get: () => part.get() - 1,
    set: (index) => part.set(index + 1),
  });
  const select = chooser("Part", (n) => part.set(Number(n)));
  const options = numbered(PARTS).map((n) => [n, `Part ${n}`]);
  effect(() => {
    offerCaptioned(select, options, String(part.get()));
    [...buttons.children].forEach((x, n) =>
      assign(x, { title: `Part ${n + 1}: ${presetName(n + 1)}` }),
    );
  });
  return html("div.parts", {}, buttons, select);
}

function panic() {
  send("/panic");
  releaseEverything();
}

export function header() {
  const listen = button("Listen", toggleListening, { class: "toggle listen" });
  effect(() => assign(listen, { "aria-pressed": isListening.get() }));
  return html(
    "header",
    {},
    partChoice(),
    html("div.sound-tools", {}, soundBar(), editTools()),
    display(),
    figures(["Voices", "Load", "Dropouts"]),
    html("div.actions", {}, recordButton(), listen, button("Panic", panic, { class: "panic" })),
  );
}
