import { formatDepth } from "../../synth/depths.js";
import { allDocks, inspected } from "../../synth/docks.js";
import { hueOf, titleOf } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { button, card, html, refill } from "../../widgets/dom.js";

/** Everything that modulates anything in the part, also behind a tab. */
export function routesCard() {
  const rows = html("div.routes");
  effect(() => {
    const all = [...allDocks()].flatMap(([path, { items }]) =>
      items.map((item) => {
        const { source } = item;
        const slaves = items.filter(({ masters }) => masters.includes(source));
        const via = slaves.map((slave) => `${titleOf(slave.source)} on `).join("and ");
        const open = () => inspected.set({ path, anchor: rows });
        const line = button("", open, { class: hueOf(source), "data-key": `${path} ${source}` });
        line.append(
          html("b", {}, titleOf(source)),
          html("span", {}, via + titleOf(path)),
          html("span.readout", {}, formatDepth(path, item)),
        );
        return line;
      }),
    );
    const hint = html(
      "p.hint",
      {},
      "Drag a source from the strip below onto a knob, or tap one, then the other.",
    );
    refill(rows, all.length > 0 ? all : [hint]);
  });
  return card("routing", "Routes", [], html("div.screen", {}, rows));
}
