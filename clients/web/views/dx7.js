// The DX7 generator's cards, which take the place of the operators': the voice, and one operator.
import { onConnect, onMessage, request, send } from "../synth/link.js";
import { effect, Signal } from "../synth/signal.js";
import { inPart, number, presetName, text } from "../synth/state.js";
import { labelled, offer, toggle } from "../widgets/choice.js";
import { card, html, row } from "../widgets/dom.js";
import { knob } from "../widgets/knob.js";
import { numbered, tabs } from "../widgets/tabs.js";

const NO_BANKS = "No banks yet. Put .syx files in dx7/ in the state folder.";
const STAGES = [1, 2, 3, 4];

/** @type {string[]} A long list comes in several messages. */
const answer = [];
onMessage(/^\/dx7\/list$/, (names) => answer.push(...names.map(String)));

/** @param {...string} bank */
async function list(...bank) {
  await request("/dx7/list", ...bank);
  return answer.splice(0);
}

/**
 * @param {() => string} prefix
 * @param {Record<string, string>} labels By the rest of the address.
 */
const knobsOf = (prefix, labels) =>
  Object.entries(labels).map(([name, label]) => knob(() => prefix() + name, label));

/**
 * @param {() => string} prefix
 * @param {string} rate The caption of the rates.
 * @param {string} level
 */
const stageKnobs = (prefix, rate, level) => [
  ...STAGES.map((n) => knob(() => `${prefix()}rate/${n}`, `${rate} ${n}`)),
  ...STAGES.map((n) => knob(() => `${prefix()}level/${n}`, `${level} ${n}`)),
];

/**
 * @param {string} label
 * @param {string[]} names
 * @returns {[HTMLSelectElement, () => string]} A menu that only this page follows, and its choice.
 */
function chooser(label, names) {
  const chosen = new Signal(names[0]);
  const select = html("select", { "aria-label": label });
  offer(select, names, names[0]);
  select.addEventListener("change", () => chosen.set(select.value));
  return [select, () => chosen.get()];
}

/** The folder is read again whenever the menu of banks is about to be used. */
function voiceMenus() {
  const banks = html("select", { "aria-label": "DX7 bank" });
  const voices = html("select", { "aria-label": "DX7 voice" });
  const hint = html("span.role");
  const listBanks = async () => {
    const names = await list();
    offer(banks, ["", ...names], names.includes(banks.value) ? banks.value : "", "Bank");
    hint.textContent = names.length > 0 ? "" : NO_BANKS;
  };
  const listVoices = async () => {
    const names = banks.value ? await list(banks.value) : [];
    offer(voices, ["", ...names.map((name, n) => `${n + 1} ${name}`)], "", "Voice");
  };
  onConnect(listBanks);
  banks.addEventListener("focus", listBanks);
  banks.addEventListener("change", listVoices);
  voices.addEventListener("change", () => {
    if (voices.value) send(inPart("preset/load"), `${banks.value}/${voices.selectedIndex}`);
  });
  effect(() => {
    if (!presetName().startsWith(`${banks.value}/`)) voices.value = "";
  });
  offer(voices, [""], "", "Voice");
  return [banks, voices, hint];
}

function voiceCard() {
  const top = () => "dx7/";
  const [controllers, controller] = chooser("Controller", ["wheel", "breath", "foot", "pressure"]);
  const ofController = (/** @type {string} */ name) => () => `dx7/${controller()}/${name}`;
  return card(
    "dx7",
    "DX7",
    voiceMenus(),
    row(
      ...knobsOf(top, { algorithm: "Algorithm", feedback: "Feedback", transpose: "Transpose" }),
      ...knobsOf(top, { brightness: "Brightness", attack: "Attack", release: "Release" }),
      toggle("dx7/sync", "Sync"),
      labelled("Controller", controllers),
      knob(ofController("range"), "Range"),
      toggle(ofController("pitch"), "Pitch"),
      toggle(ofController("amp"), "Amp"),
      toggle(ofController("bias"), "Bias"),
    ),
    row(
      ...knobsOf(top, {
        "lfo/wave": "LFO wave",
        "lfo/speed": "Speed",
        "lfo/delay": "Delay",
        "lfo/pitch_depth": "Vibrato",
        pitch_mod: "Reach",
        "lfo/amp_depth": "Tremolo",
      }),
      toggle("dx7/lfo/sync", "LFO sync"),
      ...stageKnobs(() => "dx7/pitch/", "Pitch rate", "Pitch"),
    ),
  );
}

function operatorCard() {
  const chosen = new Signal(0);
  const prefix = () => `dx7/op/${chosen.get() + 1}/`;
  const sounds = (/** @type {number} */ n) => number(`dx7/op/${n + 1}/level`) > 0;
  const operators = tabs("DX7 operators", numbered(6), chosen, sounds);
  return card(
    "dx7 dx7-operator",
    "DX7 operator",
    [operators, toggle(() => `${prefix()}on`, "On"), toggle(() => `${prefix()}fixed`, "Fixed")],
    row(
      ...knobsOf(prefix, { level: "Level", coarse: "Coarse", fine: "Fine", detune: "Detune" }),
      ...knobsOf(prefix, { semitones: "Semitones", velocity: "Velocity", amp_mod: "Amp mod" }),
      ...stageKnobs(() => `${prefix()}env/`, "Rate", "Level"),
      ...knobsOf(prefix, {
        rate_scaling: "Rate by key",
        break_point: "Break point",
        left_depth: "Left depth",
        left_curve: "Left curve",
        right_depth: "Right depth",
        right_curve: "Right curve",
      }),
    ),
  );
}

export function dx7Cards() {
  const cards = [voiceCard(), operatorCard()];
  effect(() => cards.forEach((each) => (each.hidden = text("generator") !== "dx7")));
  return cards;
}
