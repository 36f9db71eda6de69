// Tunes a part from the panel, and records one note of it, which test_web.py then measures.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { browser, DESKTOP, openPanel, PHONE, step } from "./browser.js";
import { stateFolder, tell, until } from "./daemon.js";

const ODD = "<b>just & é";
const FILES = {
  [`${ODD}.scl`]: "a just triad\n3\n5/4\n3/2\n2/1\n",
  "broken.SCL": "two notes, but one is missing\n2\n2/1\n",
  "on_a.kbm": "0\n0\n127\n69\n69\n440\n0\n",
};

const [desktop, phone] = [await openPanel(DESKTOP), await openPanel(PHONE)];
const tab = (page, name) => page.getByRole("radio", { name, exact: true });
const scale = (page) => page.getByLabel("Tuning scale");
const keyMap = (page) => page.getByLabel("Tuning key map");
const record = (page) => page.getByRole("button", { name: "Record" });
const tuning = async (part) => (await tell(`/part/${part}/tuning/name`))[0].slice(1);

await step("outputs that go nowhere are pointed out, unless the page plays them", async () => {
  const notice = desktop.getByText("the JACK outputs are not connected");
  await notice.waitFor();
  await desktop.getByRole("button", { name: "Listen" }).click();
  await notice.waitFor({ state: "hidden" });
});

await step("scales that are copied in are offered, and their names stay text", async () => {
  await tab(desktop, "Tuning").click();
  const hint = desktop.getByText("put Scala files in");
  await hint.waitFor();
  await tab(desktop, "Play").click();
  await hint.waitFor({ state: "hidden" });
  mkdirSync(`${stateFolder}/tunings`, { recursive: true });
  for (const [name, text] of Object.entries(FILES)) {
    writeFileSync(`${stateFolder}/tunings/${name}`, text);
  }
  await tab(desktop, "Tuning").click();
  const offered = () => scale(desktop).locator("option").allTextContents();
  await until(offered, ["12 equal", ODD, "broken"]);
  assert.ok(await keyMap(desktop).isDisabled());
});

await step("a scale and a key map tune the part, and a phone follows", async () => {
  await scale(desktop).selectOption(ODD);
  await until(() => tuning(1), [ODD]);
  await tab(phone, "Filter").first().tap();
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
  await desktop.getByText("broken.SCL").waitFor();
  await until(() => scale(desktop).inputValue(), ODD);
  await phone.getByRole("combobox", { name: "Part" }).selectOption("2");
  await until(() => scale(phone).inputValue(), "");
});

await step("a recording outlasts its page, and another can stop it", async () => {
  await tell("/note/on", 61);
  await record(desktop).click();
  await until(() => record(phone).getAttribute("aria-pressed"), "true");
  await desktop.reload();
  await until(
    () => record(desktop).textContent(),
    (text) => /^0:\d[1-9]$/.test(text),
  );
  await record(phone).tap();
  await phone.getByText(/^Recorded 0:\d\d to recordings\/.*\.wav$/).waitFor();
  await until(() => record(desktop).textContent(), "Rec");
});

await browser.close();
