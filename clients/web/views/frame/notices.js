import { isOnline, onRefusal, status } from "../../link/link.js";
import { isListening } from "../../sound/monitor.js";
import { effect } from "../../synth/signal.js";
import { html } from "../../widgets/dom.js";
import { notify, passingNotice } from "../../widgets/notice.js";

onRefusal((address, cause) => notify(`${address}: ${cause}`, true));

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
  return html("div.notices", { role: "status" }, lasting, passingNotice);
}
