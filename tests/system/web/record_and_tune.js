// Tunes a part from the panel, and records one note of it, which test_web.py then measures.
import assert from "node:assert/strict";
import { browser, controlsOf, DESKTOP, openPanel, PHONE, step } from "./browser.js";
import { copyIn, matching, tell, until } from "./daemon.js";
import { JUST_TRIAD } from "./sounds.js";

const ODD = "<b>just & é";
const FILES = {
  [`${ODD}.scl`]: JUST_TRIAD,
  "broken.SCL": "two notes, but one is missing\n2\n2/1\n",
  "on_a.kbm": "0\n0\n127\n69\n69\n440\n0\n",
};

const [desktop, phone] = [await openPanel(DESKTOP), await openPanel(PHONE, "edit")];
const tab = (page, name) => controlsOf(page).tab(name);
const scale = (page) => page.getByLabel("Tuning scale");
const keyMap = (page) => page.getByLabel("Tuning key map");
const record = (page) => page.getByRole("button", { name: "Record" });
const tuning = async (part) => (await tell(`/part/${part}/tuning/name`))[0].slice(1);

await step("outputs that go nowhere are pointed out, unless the page plays them", async () => {
  const notice = desktop.getByText("the JACK outputs are not connected");
  await notice.waitFor();
  await desktop.getByRole("button", { name: "Listen" }).click();
  await notice.waitFor({ state: "hidden" });
  await desktop.getByRole("button", { name: "Listen" }).click();
  await notice.waitFor();
});

await step("scales that are copied in are offered, and their names stay text", async () => {
  await tab(desktop, "Tuning").click();
  const hint = desktop.getByText("add Scala files under Files");
  await hint.waitFor();
  await tab(desktop, "Play").click();
  await hint.waitFor({ state: "hidden" });
  for (const [name, text] of Object.entries(FILES)) copyIn(`tunings/${name}`, text);
  await tab(desktop, "Tuning").click();
  const offered = () => scale(desktop).locator("option").allTextContents();
  await until(offered, ["12 equal", ODD, "broken"]);
  assert.ok(await keyMap(desktop).isDisabled());
});

await step("a scale and a key map tune the part, and a phone follows", async () => {
  await scale(desktop).selectOption(ODD);
  await until(() => tuning(1), [ODD]);
  await tab(phone, "Filter").tap();
  await tab(phone, "Tuning").tap();
  await until(() => scale(phone).inputValue(), ODD);
  await keyMap(phone).selectOption("on_a");
  await until(() => tuning(1), [ODD, "on_a"]);
  await until(() => keyMap(desktop).inputValue(), "on_a");
  await scale(desktop).selectOption("12 equal");
  await until(() => tuning(1), []);
  await until(() => keyMap(phone).inputValue(), "");
});

await step("each part has its own tuning, and a bad file changes nothing", async () => {
  await tell("/tuning/load", ODD);
  await until(() => scale(desktop).inputValue(), ODD);
  await scale(desktop).selectOption("broken");
  await desktop.getByText("broken.SCL").first().waitFor({ state: "attached" });
  await until(() => scale(desktop).inputValue(), ODD);
  await phone.getByRole("combobox", { name: "Part" }).selectOption("2");
  await until(() => scale(phone).inputValue(), "");
});

await step("a recording outlasts its page, and another can stop it", async () => {
  await tell("/note/on", 61);
  await record(desktop).click();
  await until(() => record(phone).getAttribute("aria-pressed"), "true");
  await desktop.reload();
  await until(() => record(desktop).textContent(), matching(/^\d:\d[1-9]$/));
  await record(phone).tap();
  await phone.getByText(/^Recorded \d:\d\d to recordings\/.*\.wav$/).waitFor({ state: "attached" });
  await until(() => record(desktop).textContent(), "Rec");
});

await browser.close();
