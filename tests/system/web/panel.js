// The panel, used as a player would use it. The steps build on each other.
import assert from "node:assert/strict";
import { decibelsAt } from "../../../clients/web/sound/response.js";
import { spectrum } from "../../../clients/web/sound/spectrum.js";
import {
  browser,
  centreOf,
  complaints,
  DESKTOP,
  drag,
  inkedRows,
  openPanel,
  PHONE,
  step,
} from "./browser.js";
import { control, get, tell, until, voices } from "./daemon.js";

const page = await openPanel(DESKTOP);
const slider = (name, on = page) => on.getByRole("slider", { name, exact: true });
const button = (name, on = page) => on.getByRole("button", { name, exact: true });
const reading = (name, on = page) => slider(name, on).getAttribute("aria-valuetext");
const dock = async (path) => (await tell("/dock/list", path)).map((x) => x.slice(2).join(" "));
const near = (wanted, margin) => (value) => Math.abs(value - wanted) <= margin;

await step("the pictures' sums agree with theory", () => {
  const sine = new Float32Array(1024).map((_, n) => 0.5 * Math.sin((2 * Math.PI * 40 * n) / 1024));
  assert.ok(near(0.5, 1e-6)(spectrum(sine)[40]) && spectrum(sine)[44] < 1e-6);
  const at = (type, hertz) =>
    decibelsAt([{ type, cutoff: 500, q: 2, gain: 12, mix: 1 }], false, hertz, 48000);
  for (const [type, hertz, decibels] of [
    ["lowpass", 500, 6.02],
    ["highpass", 50, -39.93],
    ["bandpass", 500, 0],
    ["allpass", 900, 0],
    ["peak", 500, 12],
    ["lowshelf", 5, 12],
    ["highshelf", 500, 6],
    ["highshelf", 20000, 12],
  ])
    assert.ok(near(decibels, 0.05)(at(type, hertz)), type);
});

await step("a key plays a note, which moves the scope, spectrum and meter", async () => {
  const [scope, bars] = ["Scope", "Spectrum"].map((name) => page.getByRole("img", { name }));
  assert.ok((await inkedRows(scope)) < 0.1);
  await page.mouse.move(...(await centreOf(button("A4"))));
  await page.mouse.down();
  await until(
    () => inkedRows(scope),
    (share) => share > 0.7,
  );
  await until(
    () => inkedRows(bars),
    (share) => share > 0.5,
  );
  const level = () => page.getByRole("meter", { name: "Left level" }).getAttribute("aria-valuenow");
  await until(level, near(-22, 3));
  await until(() => page.locator(".figures dd").first().textContent(), "1");
  await page.mouse.up();
  await until(voices, 0);
});

await step("Listen plays the sound, block against block", async () => {
  await button("Listen").click();
  await page.keyboard.down("h");
  const loud = () => page.evaluate(() => window.played.filter(({ peak }) => peak > 0.05));
  await until(loud, (blocks) => {
    const joins = blocks.slice(1).map(({ when }, n) => when - blocks[n].when - blocks[n].length);
    return joins.length >= 20 && joins.filter(near(0, 1e-6)).length > joins.length / 2;
  });
  await button("Listen").click();
  await button("Panic").click();
  await until(voices, 0);
  await page.keyboard.up("h");
});

await step("a knob sets a value, and follows one from UDP or MIDI", async () => {
  await drag(page, slider("Filter 1 cutoff"), 0, -18);
  await until(() => get("/filter/1/cutoff"), near(1000 * 1000 ** 0.1, 1));
  await tell("/filter/1/cutoff", 432);
  await until(() => reading("Filter 1 cutoff"), "432 Hz");
  await slider("Op D ratio").press("ArrowUp");
  await until(() => get("/op/d/ratio"), 1.25);
  await slider("Macro 1").press("Enter");
  await button("MIDI learn").click();
  await page.getByLabel("Value", { exact: true }).fill("-0.5");
  await page.keyboard.press("Enter");
  await until(() => get("/macro/1"), -0.5);
  await page.keyboard.press("Escape");
  await tell("/midi", 0xb0, 20, 127);
  await page.getByText("Controller 20 now moves Macro 1").waitFor();
  await until(() => reading("Macro 1"), "1");
});

await step("the algorithm steps round in both directions", async () => {
  await tell("/algorithm", 0);
  await until(() => page.locator(".algorithm .stepper output").textContent(), "0");
  await button("Previous algorithm").click();
  await until(() => get("/algorithm"), 11);
  await button("Next algorithm").click();
  await until(() => get("/algorithm"), 0);
});

await step("points of the envelope and the filter can be dragged", async () => {
  const point = page.getByRole("button", { name: "Stage 2 point" });
  await drag(page, point, 80, 30);
  await until(
    () => get("/env/1/decay"),
    (seconds) => seconds > 0.03,
  );
  await until(
    () => get("/env/1/sustain"),
    (level) => level < 0.8,
  );
  await page.getByLabel("Filter 1 type").selectOption("lowpass");
  await drag(page, page.getByRole("button", { name: "Filter 1 point" }), 40, -15);
  await until(
    () => get("/filter/1/q"),
    (q) => q > 1.5,
  );
  await until(
    () => get("/filter/1/cutoff"),
    (hertz) => hertz > 800,
  );
});

await step("an LFO is routed and side-chained, and a ring is refused", async () => {
  const [from, to] = [
    await centreOf(button("Source LFO 1")),
    await centreOf(slider("Filter 1 cutoff")),
  ];
  await drag(page, button("Source LFO 1"), to[0] - from[0], to[1] - from[1]);
  await slider("Depth of LFO 1").fill("0.5");
  await button("Source Wheel").click();
  await slider("Filter 1 cutoff").click();
  await slider("Depth of LFO 1").fill("-1");
  await button("Wheel side-chains LFO 1").click();
  await until(() => dock("filter/1/cutoff"), ["lfo/1 -1 add", "wheel 0.25 add", "wheel lfo/1"]);
  await button("LFO 1 side-chains Wheel").click();
  await page.getByText("would make a cycle").waitFor();
  await until(() => button("LFO 1 side-chains Wheel").getAttribute("aria-pressed"), "false");
  await until(
    () => reading("Filter 1 cutoff"),
    (text) => text.endsWith("by LFO 1, Wheel"),
  );
  await page.keyboard.press("Escape");
});

await step("a preset is saved, found and reloaded, and its name stays text", async () => {
  const name = "<img src=x onerror=alert(1)>";
  await button("Save preset").click();
  await page.getByLabel("Save as").fill("a/b");
  await page.keyboard.press("Enter");
  await page.getByText("Not saved").waitFor();
  await page.getByLabel("Save as").fill(name);
  await page.keyboard.press("Enter");
  await button(`Preset: ${name}`).waitFor();
  await tell("/preset/load", "init");
  await until(() => reading("Filter 1 cutoff"), "1 kHz");
  await button("Preset: init").click();
  await page.keyboard.type("ONERROR");
  await until(() => page.locator(".results button").allTextContents(), [name]);
  await button(name).click();
  await until(
    () => reading("Filter 1 cutoff"),
    (text) => text.endsWith("by LFO 1, Wheel"),
  );
  assert.equal(await page.locator("img").count(), 1);
});

await step("every control has a name, and every parameter a control", async () => {
  const outline = await page.locator("body").ariaSnapshot();
  assert.deepEqual(
    outline.match(/- (button|slider|combobox|textbox|radio|switch)(:|$| \[)/gm),
    null,
  );
  await page.getByRole("button", { name: "Stage 1 point" }).click();
  await slider("Env 1 stage 1 time").waitFor();
  const missing = await page.evaluate(async () => {
    const { titleOf } = await import("/panel/synth/names.js");
    const paths = (node) =>
      node.ACCESS === 3 ? [node.FULL_PATH] : Object.values(node.CONTENTS ?? {}).flatMap(paths);
    const all = paths(await (await fetch("/part/1")).json()).map((path) => path.slice(8));
    // Further envelopes, stages, LFOs, filters, and a DX7's further operators and controllers, are
    // the same controls under another tab.
    const further = /(env|seg|lfo|filter|dx7\/op)\/[2-8]|env\/1\/(attack|decay|sustain)/;
    const first = all.filter((x) => !further.test(x) && !/^dx7\/(breath|foot|pressure)/.test(x));
    const labels = [...document.querySelectorAll("[aria-label]")].map((x) => x.ariaLabel);
    const ofBuses = paths(await (await fetch("/bus")).json()).map((path) => path.slice(1));
    return [...first.map((x) => x.replace(/^mixer/, "part/1/mixer")), ...ofBuses].filter(
      (path) => !labels.includes(titleOf(path)),
    );
  });
  assert.deepEqual(missing, []);
});

await step(
  "a phone fits, shows another browser's changes, and releases its notes when closed",
  async () => {
    const phone = await openPanel(PHONE);
    for (const tab of await phone.locator("nav button").all()) {
      await tab.tap();
      const widths = () =>
        [document.documentElement, document.querySelector("main")].map((x) => x.scrollWidth);
      assert.deepEqual(await phone.evaluate(widths), [390, 390]);
    }
    await phone.getByRole("radio", { name: "Macros" }).tap();
    await slider("Macro 2").press("End");
    await until(() => reading("Macro 2", phone), "1");
    await button("Source Env 2", phone).tap();
    await slider("Macro 3", phone).tap();
    await until(() => reading("Macro 3"), "0, modulated by Env 2");

    await button("Close", phone).tap();
    await phone.getByRole("combobox", { name: "Part" }).selectOption("5");
    const screen = await phone.context().newCDPSession(phone);
    const touch = (type, ...points) =>
      screen.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: points.map(([x, y], id) => ({ x, y, id })),
      });
    const [x, y] = await centreOf(slider("Macro 8", phone));
    await touch("touchStart", [x, y]);
    await touch("touchMove", [x, y - 45]);
    await touch("touchEnd");
    await until(() => get("/part/5/macro/8"), near(0.5, 0.02));

    const keys = [await centreOf(button("C4", phone)), await centreOf(button("F♯4", phone))];
    await touch("touchStart", ...keys);
    await until(voices, 2);
    await phone.close();
    await until(voices, 0);
  },
);

await step("it survives a restart of the daemon", async () => {
  await control("stop");
  await page.getByText("Connecting to Descant").waitFor();
  await control("start");
  await until(() => reading("Filter 1 cutoff"), "1 kHz");
  await page.keyboard.down("a");
  await until(voices, 1);
  // The browser itself logs each attempt that found the daemon away.
  const others = complaints.splice(0).filter((line) => !line.startsWith("WebSocket connection to"));
  assert.deepEqual(others, []);
});

await browser.close();
