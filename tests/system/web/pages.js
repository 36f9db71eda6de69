// Every page fits every screen, and every control has a name and can be reached by keyboard.
import assert from "node:assert/strict";
import { browser, controlsOf, DESKTOP, openPanel, PHONE, step } from "./browser.js";
import { tell, until } from "./daemon.js";
import { outOfReach, stickingOut } from "./layout.js";

const PAGES = ["Play", "Browse", "Mix", "Edit", "Device", "Files"];
const NAMELESS =
  /- (button|slider|combobox|textbox|searchbox|radio|switch|meter|link|img)(:|$| \[)/gm;

async function checkEachPage(page) {
  for (const name of PAGES) {
    await controlsOf(page).goTo(name);
    await until(() => page.evaluate(stickingOut), []);
    assert.deepEqual(await page.evaluate(outOfReach), [], name);
    assert.equal((await page.locator("body").ariaSnapshot()).match(NAMELESS), null, name);
  }
}

await tell("/preset/load", "growl_bass");
await tell("/midi/map", "filter/1/cutoff", 74);
const desktop = await openPanel(DESKTOP);

await step("on a desktop", () => checkEachPage(desktop));

await step("the card of a JACK that another has started cannot be chosen", async () => {
  await controlsOf(desktop).goTo("Device");
  await desktop.getByText("choose the card there").waitFor();
  assert.equal(await controlsOf(desktop).menu("Period").count(), 0);
});

await step("every parameter has a control", async () => {
  const missing = await desktop.evaluate(async () => {
    const { titleOf } = await import("/panel/synth/names.js");
    const paths = (node) =>
      node.ACCESS === 3 ? [node.FULL_PATH] : Object.values(node.CONTENTS ?? {}).flatMap(paths);
    const { part, ...others } = (await (await fetch("/")).json()).CONTENTS;
    const all = [part.CONTENTS[1], ...Object.values(others)].flatMap(paths);
    // These are the same controls under another tab, or for another stage.
    const further = /^\/norm|(env|seg|lfo|filter|dx7\/op)\/[2-8]|dx7\/(breath|foot|pressure)/;
    const controls = document.querySelectorAll(
      "[role=slider], [role=switch], select, input, output",
    );
    const labels = [...controls].map((x) => x.ariaLabel?.replace(/: .*/, ""));
    return all
      .filter((path) => !further.test(path))
      .map((path) => path.replace(/^\/(part\/1\/(?!mixer))?/, ""))
      .filter((path) => !labels.includes(titleOf(path)));
  });
  assert.deepEqual(missing, []);
  await desktop.close();
});

const phone = await openPanel(PHONE);
await step("on a phone", () => checkEachPage(phone));

await step("each group of modules fits a small phone, for each generator", async () => {
  await phone.setViewportSize({ width: 340, height: 600 });
  await controlsOf(phone).goTo("Edit");
  for (const [generator, kind] of [
    ["sample", "sample"],
    ["dx7", "dx7-operator"],
  ]) {
    await tell("/generator", generator);
    await phone.locator(`.card.${kind}`).waitFor();
    await until(() => phone.evaluate(stickingOut), []);
  }
  for (const [n, tab] of (await phone.locator(".edit > .tabs button").all()).entries()) {
    await tab.tap();
    await phone.locator(`.group.shown:nth-child(${n + 1})`).waitFor({ state: "attached" });
    await until(() => phone.evaluate(stickingOut), []);
  }
});

await browser.close();
