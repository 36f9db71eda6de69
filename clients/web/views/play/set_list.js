// Steps through the config's set list, or through all the set-ups if there is none.
import { query, request } from "../../link/link.js";
import { poll } from "../../link/poll.js";
import { effect, Signal } from "../../synth/signal.js";
import { answerTo, setupName, setupNames } from "../../synth/state.js";
import { chooser, offerCaptioned } from "../../widgets/choice.js";
import { assign, html, live } from "../../widgets/dom.js";
import { reported } from "../../widgets/notice.js";
import { stepper } from "../../widgets/stepper.js";

const listed = () => answerTo("/setup/set_list").map(String);
const names = () => (listed().length > 0 ? listed() : setupNames());

/** A set-up may be listed twice, or fail to load, so its name alone does not give the place. */
const lastTried = new Signal({ index: -1, isPending: false, leftInUse: "" });

/** −1 outside the list. */
function place() {
  const { index, isPending, leftInUse } = lastTried.get();
  const holds = index >= 0 && index < names().length && (isPending || leftInUse === setupName());
  return holds ? index : names().indexOf(setupName());
}

/** @param {number} index */
async function load(index) {
  const name = names()[index];
  if (name === undefined) return;
  const tried = { index, isPending: true, leftInUse: "" };
  lastTried.set(tried);
  const isLoaded = await reported(request("/setup/load", name), `${name} is not loaded`);
  if (lastTried.get() !== tried) return;
  lastTried.set({ index, isPending: false, leftInUse: isLoaded ? name : setupName() });
}

function caption() {
  const next = names()[place() + 1];
  const title = listed().length > 0 ? "Set list" : "Set-ups";
  return `${title} · ${next === undefined ? "the end" : `next: ${next}`}`;
}

export function setList() {
  const select = chooser("Set list", (index) => load(Number(index)));
  const middle = html("div.song", {}, select, live("span", caption));
  const element = stepper("set-up", (by) => load(place() + by), middle);
  element.classList.add("set-list");
  effect(() => {
    const options = names().map((name, n) => [String(n), `${n + 1}. ${name}`]);
    const outside = place() < 0 ? [["-1", setupName() || "No set-up"]] : [];
    offerCaptioned(select, [...outside, ...options], String(place()));
    assign(element.children[0], { "aria-disabled": place() <= 0 });
    assign(element.children[2], { "aria-disabled": place() + 1 >= names().length });
  });
  poll(element, () => ["/setup/set_list", "/setup/list"].forEach((address) => query(address)));
  return element;
}
