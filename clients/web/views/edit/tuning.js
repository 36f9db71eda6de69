// The part's scale and key map, chosen among the daemon's Scala files.
import { onMessage, send } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { effect, Signal } from "../../synth/signal.js";
import { inPart, tuningFiles, tuningNames } from "../../synth/state.js";
import { labelled, offer } from "../../widgets/choice.js";
import { html, row } from "../../widgets/dom.js";

const NO_SCALES = "Twelve equal steps. For others, add Scala files under Files.";

/** Counts the loads that were refused, after which the menus go back. */
const refusals = new Signal(0);

onMessage(/^\/error$/, ([address]) => {
  if (String(address).endsWith("/tuning/load")) refusals.set(refusals.get() + 1);
});

/** @param {string} extension */
const namesOf = (extension) =>
  tuningFiles()
    .filter((file) => file.toLowerCase().endsWith(extension))
    .map((file) => file.slice(0, -extension.length));

export function tuningRow() {
  const scale = html("select", { "aria-label": "Tuning scale" });
  const map = html("select", { "aria-label": "Tuning key map" });
  for (const select of [scale, map]) {
    select.addEventListener("change", () =>
      send(inPart("tuning/load"), ...(scale.value ? [scale.value, map.value].filter(Boolean) : [])),
    );
  }
  const menus = [labelled("Scale", scale), labelled("Key map", map)];
  const hint = html("p.hint", {}, NO_SCALES);
  effect(() => {
    refusals.get();
    const [scaleName = "", mapName = ""] = tuningNames();
    offer(scale, ["", ...namesOf(".scl")], scaleName, "12 equal");
    offer(map, ["", ...namesOf(".kbm")], mapName, "from C4");
    map.disabled = !scaleName;
    hint.hidden = scale.length > 1;
    for (const menu of menus) menu.hidden = !hint.hidden;
  });
  const element = row(...menus, hint);
  element.classList.add("tuning");
  poll(element, () => send("/tuning/list"));
  return element;
}
