// The MIDI controllers that set parameters.
import { map, mappings, unmap } from "../../synth/mappings.js";
import { titleOf } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { chooser, offerCaptioned } from "../../widgets/choice.js";
import { assign, card, hint, html, refill, signButton } from "../../widgets/dom.js";

/** Controllers from here up have no fine partner. */
const FIRST_FINE_CONTROLLER = 32;
const MODES = {
  absolute: "Absolute",
  pickup: "Pickup",
  fine: "Fine, 14 bits",
  relative_twos: "Relative, two's",
  relative_offset: "Relative, offset",
  relative_sign: "Relative, sign",
};

/**
 * @param {import("../../synth/mappings.js").Mapping} mapping
 * @param {boolean} namesTarget
 */
export function mappingRow(mapping, namesTarget = false) {
  const { part, parameter, controller } = mapping;
  const target = `Part ${part} ${titleOf(parameter)}`;
  const name = `controller ${controller} on ${target}`;
  const modes = Object.entries(MODES).filter(
    ([mode]) => mode !== "fine" || controller < FIRST_FINE_CONTROLLER,
  );
  const select = chooser(`Mode of ${name}`, (mode) => map({ ...mapping, mode }));
  const remove = signButton("×", `Unmap ${name}`, () => unmap(mapping));
  offerCaptioned(select, modes, mapping.mode);
  return html(
    "div.mapping",
    {},
    html("b", {}, `CC ${controller}`),
    html("span", {}, namesTarget ? target : ""),
    assign(select, { "data-key": name }),
    assign(remove, { "data-key": `unmap ${name}` }),
  );
}

export function mappingsCard() {
  const list = html("div.entries");
  const none = hint("None yet. Tap the value under any knob, then MIDI learn, and move a control.");
  effect(() => {
    const rows = mappings.get().map((mapping) => mappingRow(mapping, true));
    refill(list, rows.length > 0 ? rows : [none]);
  });
  return card("", "Mappings", [], list);
}
