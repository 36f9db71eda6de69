import { isListening } from "../sound/monitor.js";
import { isOnline, onMessage, status } from "../synth/link.js";
import { effect } from "../synth/signal.js";
import { html } from "../widgets/dom.js";

const NOTICE_MS = 5000;

const passing = html("p", { hidden: true });
let timer = 0;

/** @param {string} message */
export function notify(message, isError = false) {
  passing.textContent = message;
  passing.hidden = false;
  passing.classList.toggle("trouble", isError);
  clearTimeout(timer);
  timer = setTimeout(() => (passing.hidden = true), NOTICE_MS);
}

onMessage(/^\/error$/, ([address, cause]) => {
  if (!String(address).endsWith("/wave/shape")) notify(`${address}: ${cause}`, true);
});

function trouble() {
  const { audio, connected } = status.get();
  if (!isOnline.get()) return "Connecting to Descant…";
  if (audio === "waiting") return "No sound: Descant is waiting for JACK";
  if (connected === 0 && !isListening.get()) return "No sound: the JACK outputs are not connected";
  return "";
}

export function notices() {
  const lasting = html("p.trouble");
  effect(() => {
    const message = trouble();
    if (lasting.textContent !== message) lasting.textContent = message;
    lasting.hidden = !message;
  });
  return html("div.notices", { role: "status" }, lasting, passing);
}
