// The view of each generator: a table's frames, a sample's waveform, a DX7 voice and a kit.
import assert from "node:assert/strict";
import { browser, controlsOf, DESKTOP, drag, openPanel, step } from "./browser.js";
import { above, copyIn, get, holds, matching, near, tell, until } from "./daemon.js";
import { wav } from "./sounds.js";

const SET = "<b>hits & é";
copyIn(`samples/${SET}/a.wav`, wav(48000));
copyIn(`samples/${SET}/b.wav`, wav(24000));

const page = await openPanel(DESKTOP, "edit");
const { slider, button, card, menu, tab } = controlsOf(page);

await step("a table shows its frames, and the one that plays among them", async () => {
  const operator = controlsOf(card("Operator D"));
  const picture = page.locator("[aria-label='Wave of Operator D']");
  const shapes = () =>
    picture.locator(".frame").evaluateAll((all) => all.map((x) => x.getAttribute("d")));
  const playing = () => picture.locator(".line").getAttribute("d");
  const isAt = async (n) => (await shapes()).at(n) === (await playing());
  await operator.menu("Op D wave").selectOption("growl");
  await until(() => picture.locator(".frame").count(), above(3));
  await until(() => isAt(0));
  await operator.tab("Table").click();
  await operator.slider("Op D position").press("End");
  await holds("/op/d/position", 1);
  await until(() => isAt(-1));
  await until(async () => new Set((await playing()).match(/ [\d.]+/g)).size, above(20));
  await operator.slider("Op D hard sync").press("End");
  await holds("/op/d/hard_sync", 16);
  await operator.tab("Unison").click();
  await operator.slider("Op D unison spread").press("End");
  await holds("/op/d/unison/spread", 1);
});

await step("a sample shows its waveform and length, and its files wrap", async () => {
  await menu("Generator").selectOption("sample");
  await card("Operator A").waitFor({ state: "hidden" });
  await menu("Sample name").selectOption(SET);
  await page.getByText("2 files · this one 1 s").waitFor();
  const bars = await page.locator("[aria-label=Waveform] .line").getAttribute("d");
  const tops = [...bars.matchAll(/L\S+ ([\d.]+)/g)].map(([, y]) => Number(y));
  assert.equal(tops.length, 256);
  assert.ok(near(0, 0.02)(tops[0]) && near(0.25, 0.02)(tops[128]), `${tops}`);
  await button("Previous file").click();
  await holds("/sample/index", 1);
  await page.getByText("2 files · this one 500 ms").waitFor();
});

await step("its loop is dragged on the waveform", async () => {
  await menu("Sample mode").selectOption("loop");
  const { width } = await page.locator(".sample .plot").boundingBox();
  await drag(page, button("Sample loop start point, 0 ms"), width / 4, 0);
  await holds("/sample/loop/start", near(0.25, 0.005));
  await until(() => page.locator(".sample rect.loop").getAttribute("x"), near(0.25, 0.005));
});

await step("a DX7 voice shows its algorithm, and the chosen operator's knobs", async () => {
  await tell("/preset/load", "dx_piano");
  await tell("/dx7/algorithm", 1);
  const wiring = () => card("Source").getByRole("img").getAttribute("aria-label");
  await until(
    wiring,
    matching(/^1 carrier, 2 modulates 1, 3 carrier, 4 modulates 3, 5 modulates 4/),
  );
  await button("Previous algorithm").click();
  await holds("/dx7/algorithm", 32);
  await until(wiring, matching(/^(\d carrier(, )?){6}$/));
  const envelope = () => tab("Operator 4").locator(".line").getAttribute("d");
  const before = await envelope();
  await tab("Operator 4").click();
  await slider("DX7 Op 4 level").press("Home");
  await holds("/dx7/op/4/level", 0);
  await until(envelope, (now) => now !== before);
  assert.ok((await get("/dx7/op/1/level")) > 0);
});

await step("a kit shows its keys, and no voice of its own", async () => {
  await tell("/preset/load", "drums");
  await controlsOf(card("Kit")).button("sn, D2").waitFor();
  assert.equal(await card("Filter").count(), 0);
  await button("Undo").click();
  await card("DX7 operator").waitFor();
});

await browser.close();
