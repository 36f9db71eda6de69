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

export function notices() {
  const lasting = html("p.trouble");
  effect(() => {
    const waiting = status.get().audio === "waiting" ? "No sound: Descant is waiting for JACK" : "";
    const message = isOnline.get() ? waiting : "Connecting to Descant…";
    if (lasting.textContent !== message) lasting.textContent = message;
    lasting.hidden = !message;
  });
  return html("div.notices", { role: "status" }, lasting, passing);
}
