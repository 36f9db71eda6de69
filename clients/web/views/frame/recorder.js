// The recording belongs to the daemon, so it outlasts this page and shows in every other.
import { onMessage, send, status } from "../../link/link.js";
import { effect } from "../../synth/signal.js";
import { assign, button, html } from "../../widgets/dom.js";
import { notify } from "../../widgets/notice.js";

/** @param {number} seconds As 0:07 or 95:30. */
const formatLength = (seconds) =>
  `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;

onMessage(/^\/record\/stopped$/, ([file, seconds]) =>
  notify(`Recorded ${formatLength(Number(seconds))} to recordings/${file}`),
);

export function recordButton() {
  const toggle = () => {
    send(status.get().recording ? "/record/stop" : "/record/start");
    send("/status");
  };
  const caption = html("span");
  const element = button("", toggle, { class: "toggle record", "aria-label": "Record" });
  element.append(caption);
  effect(() => {
    const { recording, recorded } = status.get();
    caption.textContent = recording ? formatLength(Number(recorded)) : "Rec";
    const title = recording ? `Stop recording ${recording}` : "Record the output to a WAV file";
    assign(element, { "aria-pressed": Boolean(recording), title });
  });
  return element;
}
