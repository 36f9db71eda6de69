// Finding a sound under Browse, and undoing, saving, reverting and deleting.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { browser, controlsOf, DESKTOP, drag, openPanel, step } from "./browser.js";
import { above, copyIn, get, holds, stateFolder, tell, until, voices } from "./daemon.js";
import { dx7Bank, ODD, RINGING } from "./sounds.js";

copyIn("presets/ringing.toml", RINGING);
copyIn("dx7/mine.dx7", dx7Bank());
const page = await openPanel(DESKTOP, "browse");
const { slider, button, toggle, reading, answer, goTo } = controlsOf(page);
const shelf = controlsOf(page.locator(".shelves")).button;
const tool = controlsOf(page.locator("header")).button;
const listed = () => page.locator(".sounds .load b").allTextContents();
const favourites = async () => (await tell("/preset/favourites"))[0].slice(1);
const file = `${stateFolder}/presets/${ODD}.toml`;

async function saveAs(name) {
  await tool("Save the sound").click();
  await page.getByLabel("Save as").fill(name);
  await page.keyboard.press("Enter");
}

async function choose(action) {
  await tool("Revert, download or delete").click();
  await page.locator("dialog").getByText(action).click();
}

await step("a category lists its sounds, and a tap loads and plays one", async () => {
  await shelf("Mine").click();
  await until(listed, ["ringing"]);
  await button("ringing").click();
  await holds("/preset/name", "ringing");
  await until(voices, 1);
  await tell("/panic");
  await until(voices, 0);
});

await step("a DX7 bank lists its voices, whose names stay text", async () => {
  await toggle("Hear").click();
  await shelf("DX7 bank mine").click();
  await until(listed, ["FIRST", "<b>BOLD"]);
  await button("<b>BOLD").click();
  await holds("/dx7/algorithm", 5);
  await tool("Sound: <b>BOLD").waitFor();
  await button("Favourite: <b>BOLD").click();
  await until(favourites, ["mine/2"]);
  await tool("Previous sound").click();
  await holds("/preset/name", "mine/1");
});

await step("a search finds tags and voices, and stars make the favourites", async () => {
  const search = page.getByRole("searchbox");
  await search.fill("first dx7");
  await until(listed, ["FIRST"]);
  await search.fill("ENDLESS mine");
  await until(listed, ["ringing"]);
  await search.press("Enter");
  await tool("Sound: ringing").waitFor();
  await button("Favourite: ringing").click();
  await shelf("Favourites").click();
  await until(async () => (await listed()).sort(), ["<b>BOLD", "ringing"]);
  await button("Favourite: <b>BOLD").click();
  await until(listed, ["ringing"]);
  assert.equal(await voices(), 0);
});

await step("an edit is marked, undone and redone", async () => {
  await goTo("Edit");
  await slider("Filter 1 cutoff").press("End");
  await tool("Sound: ringing, edited").waitFor();
  await tool("Undo").click();
  await until(() => reading("Filter 1 cutoff"), "1 kHz");
  await tool("Sound: ringing").waitFor();
  await page.keyboard.press("Control+Shift+Z");
  await until(() => reading("Filter 1 cutoff"), "20 kHz");
});

await step("reverting drops the edits, and can itself be undone", async () => {
  await choose("Revert");
  await until(() => reading("Filter 1 cutoff"), "1 kHz");
  await tool("Sound: ringing").waitFor();
  await page.keyboard.press("Control+z");
  await until(() => reading("Filter 1 cutoff"), "20 kHz");
  await tool("Sound: ringing, edited").waitFor();
});

await step("a sound is saved, and replaces another only when confirmed", async () => {
  await saveAs("a/b");
  await page.getByText("Not saved").waitFor();
  await page.keyboard.press("Escape");
  await saveAs(ODD);
  await tool(`Sound: ${ODD}`).waitFor();
  const first = readFileSync(file, "utf8");
  await drag(page, slider("Filter 1 drive"), 0, -90);
  await holds("/filter/1/drive", above(0.49));
  await saveAs(ODD);
  await answer("Cancel");
  assert.equal(await get("/preset/edited"), 1);
  assert.equal(readFileSync(file, "utf8"), first);
  await page.getByLabel("Save as").press("Enter");
  await answer("Replace");
  await tool(`Sound: ${ODD}`).waitFor();
  await until(() => readFileSync(file, "utf8") !== first);
  assert.equal(await page.locator("img").count(), 1);
});

await step("a preset is deleted when confirmed, and a factory one never", async () => {
  await choose("Delete");
  await answer("Delete");
  await page.getByText("is in the bin").waitFor({ state: "attached" });
  assert.ok(!existsSync(file));
  await until(() => page.locator(".shelves [aria-label=Mine] small").textContent(), "1");
  await tell("/preset/load", "epiano");
  await tool("Sound: epiano").waitFor();
  await choose("Delete");
  await answer("Delete");
  await page.getByText("Not deleted").waitFor({ state: "attached" });
});

await browser.close();
