// Which sound card plays, and with what latency.
import { query, request, status } from "../../link/link.js";
import { pairsOf } from "../../link/osc.js";
import { poll } from "../../link/poll.js";
import { effect, Signal } from "../../synth/signal.js";
import { answerTo } from "../../synth/state.js";
import { chooser, labelled, offerCaptioned } from "../../widgets/choice.js";
import { confirmed } from "../../widgets/dialog.js";
import { button, card, hint, html, live, shownIf } from "../../widgets/dom.js";
import { notify } from "../../widgets/notice.js";
import { figures } from "./figures.js";

const POLL_MS = 3000;
const PERIODS = [0, 64, 128, 256, 512, 1024];
const NOT_OURS =
  "JACK or PipeWire was started by something else on this machine, so choose the card there.";

const canChoose = () => Number(answerTo("/device/choice")[2]) > 0;

function cardName() {
  const { audio, card: name = "none" } = status.get();
  if (audio === "waiting") return "Waiting for JACK";
  return { none: "No sound card", unknown: "Another program's input" }[name] ?? String(name);
}

function choice() {
  /** What the player has picked, and has yet to apply. */
  const picked = new Signal(/** @type {{id?: string, period?: number}} */ ({}));
  const wanted = () => {
    const [id = "", period = 0] = answerTo("/device/choice");
    return { id: String(id), period: Number(period), ...picked.get() };
  };
  const cards = chooser("Sound card", (id) => picked.set({ ...picked.get(), id }));
  const periods = chooser("Period", (n) => picked.set({ ...picked.get(), period: Number(n) }));
  const rate = () => Number(status.get().rate) || 48000;
  const caption = (/** @type {number} */ n) =>
    n ? `${n} (${((1000 * n) / rate()).toFixed(1)} ms)` : "Automatic";
  effect(() => {
    const { id, period } = wanted();
    const known = new Map([["", "Automatic"], ...pairsOf(answerTo("/device/list").map(String))]);
    if (!known.has(id)) known.set(id, `${id} (unplugged)`);
    offerCaptioned(cards, [...known], id);
    const lengths = [...new Set([...PERIODS, period])].map((n) => [String(n), caption(n)]);
    offerCaptioned(periods, lengths, String(period));
  });

  const problem = html("p.problem", { role: "alert" });
  const apply = async () => {
    const { id, period } = wanted();
    if (!(await confirmed("The sound stops for a few seconds. Change now?", "Change"))) return;
    const { error } = await request("/device/choose", id, period);
    problem.textContent = error && `Not changed: ${error}`;
    if (error) return;
    notify("The sound starts again in a few seconds");
    await request("/device/choice");
    picked.set({});
  };
  const fields = [labelled("Card", cards), labelled("Period", periods), button("Apply", apply)];
  return html("div", {}, html("div.fields", {}, ...fields), problem);
}

export function soundCard() {
  const element = card(
    "sound-card",
    "Sound card",
    [],
    live("b.in-use", cardName),
    figures(["Latency", "Period", "Rate"]),
    shownIf(canChoose, choice()),
    shownIf(() => !canChoose(), hint(NOT_OURS)),
  );
  poll(element, () => ["list", "choice"].forEach((name) => query(`/device/${name}`)), POLL_MS);
  return element;
}
