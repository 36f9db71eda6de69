// The MIDI inputs with their activity.
import { onMessage, query } from "../../link/link.js";
import { pairsOf } from "../../link/osc.js";
import { poll } from "../../link/poll.js";
import { counted } from "../../synth/names.js";
import { effect, Signal } from "../../synth/signal.js";
import { card, hint, html } from "../../widgets/dom.js";

const POLL_MS = 150;

const inputs = new Signal(/** @type {{name: string, count: number, isActive: boolean}[]} */ ([]));

onMessage(/^\/midi\/inputs$/, (values) => {
  const now = pairsOf(values).map(([name, total], n) => {
    const [before, count] = [inputs.get()[n], Number(total)];
    return { name, count, isActive: before?.name === name && before.count !== count };
  });
  if (JSON.stringify(now) !== JSON.stringify(inputs.get())) inputs.set(now);
});

export function inputsCard() {
  const list = html("ul.entries");
  const none = hint("None yet. Plug in a keyboard, and it is connected by itself.");
  effect(() => {
    const rows = inputs.get().map(({ name, count, isActive }) => {
      const light = html("i", { class: isActive ? "light lit" : "light" });
      return html(
        "li",
        {},
        light,
        html("b", {}, name),
        html("span", {}, counted(count, "message")),
      );
    });
    list.replaceChildren(...rows);
    none.hidden = rows.length > 0;
  });
  const element = card("touch", "MIDI inputs", [], list, none);
  poll(element, () => query("/midi/inputs"), POLL_MS);
  return element;
}
