// The Edit page, with the scope and the keys around it. The steps build on each other.
import assert from "node:assert/strict";
import { decibelsAt } from "../../../clients/web/sound/response.js";
import { spectrum } from "../../../clients/web/sound/spectrum.js";
import { browser, centreOf, controlsOf, DESKTOP, drag, openPanel, step } from "./browser.js";
import { above, control, holds, matching, near, tell, until, voices } from "./daemon.js";

const page = await openPanel(DESKTOP);
const { slider, button, menu, field, tab, toggle, reading } = controlsOf(page);
const dock = async (path) => (await tell("/dock/list", path)).map((x) => x.slice(2).join(" "));

/** The share of a canvas's rows that have anything drawn in them. */
const inkedRows = (name) =>
  page.locator(`canvas[aria-label=${name}]`).evaluate((element) => {
    const { width, height } = element;
    const copy = new OffscreenCanvas(width, height).getContext("2d");
    copy.drawImage(element, 0, 0);
    const rows = new Set();
    copy.getImageData(0, 0, width, height).data.forEach((byte, n) => {
      if (byte) rows.add(Math.floor(n / 4 / width));
    });
    return rows.size / height;
  });

/** Notes the peak and the place in time of all that is given to the loudspeaker. */
function watchPlayback() {
  const start = AudioBufferSourceNode.prototype.start;
  window.played = [];
  AudioBufferSourceNode.prototype.start = function (when) {
    const peak = Math.max(...this.buffer.getChannelData(0));
    this.onended = () => window.played.push({ when, length: this.buffer.duration, peak });
    start.call(this, when);
  };
}

await step("the pictures' sums agree with theory", () => {
  const sine = new Float32Array(1024).map((_, n) => 0.5 * Math.sin((2 * Math.PI * 40 * n) / 1024));
  assert.ok(near(0.5, 1e-6)(spectrum(sine)[40]) && spectrum(sine)[44] < 1e-6);
  const at = (filter, hertz) =>
    decibelsAt([{ cutoff: 500, q: 2, gain: 12, mix: 1, ...filter }], false, hertz, 48000);
  for (const [type, hertz, decibels] of [
    ["lowpass", 500, 6.02],
    ["highpass", 50, -39.93],
    ["bandpass", 500, 0],
    ["allpass", 900, 0],
    ["peak", 500, 12],
    ["lowshelf", 5, 12],
    ["highshelf", 500, 6],
    ["highshelf", 20000, 12],
    ["comb", 1500, 12],
  ])
    assert.ok(near(decibels, 0.05)(at({ type }, hertz)), type);
  const ladder = { type: "lowpass", model: "ladder", cutoff: 20 };
  assert.ok(near(24.1, 0.1)(at(ladder, 500) - at(ladder, 1000)));
});

await step("a key plays a note, which moves the scope, spectrum and meter", async () => {
  assert.ok((await inkedRows("Scope")) < 0.1);
  await page.mouse.move(...(await centreOf(button("A4"))));
  await page.mouse.down();
  await until(() => inkedRows("Scope"), above(0.7));
  await until(() => inkedRows("Spectrum"), above(0.5));
  const meter = page.locator("[aria-label='Left level']");
  await until(() => meter.getAttribute("aria-valuenow"), near(-22, 3));
  await until(() => page.locator("header dd").first().textContent(), "1");
  await page.mouse.up();
  await until(voices, 0);
});

await step("Listen plays the sound, block against block", async () => {
  await page.evaluate(watchPlayback);
  await button("Listen").click();
  await page.keyboard.down("h");
  const joins = async () => {
    const blocks = await page.evaluate(() => window.played.filter(({ peak }) => peak > 0.05));
    const gaps = blocks.slice(1).map(({ when }, n) => when - blocks[n].when - blocks[n].length);
    return gaps.filter(near(0, 1e-6)).length;
  };
  await until(joins, above(10));
  await button("Listen").click();
  await page.keyboard.up("h");
});

await step("a knob is dragged, stepped and typed, and follows a value from outside", async () => {
  await drag(page, slider("Filter 1 cutoff"), 0, -18);
  await holds("/filter/1/cutoff", near(1000 * 1000 ** 0.1, 1));
  await tell("/filter/1/cutoff", 432);
  await until(() => reading("Filter 1 cutoff"), "432 Hz");
  await slider("Op D ratio").press("ArrowUp");
  await holds("/op/d/ratio", 1.25);
  await slider("Macro 1").press("Enter");
  await page.getByRole("spinbutton", { name: "Value" }).fill("-0.5");
  await page.keyboard.press("Enter");
  await holds("/macro/1", -0.5);
  await page.keyboard.press("Escape");
  await until(() => page.evaluate(() => document.activeElement.ariaLabel), "Macro 1");
});

await step("the envelope has plain knobs, and it and the filter have points to drag", async () => {
  await drag(page, page.getByRole("button", { name: "Stage 2 point" }), 80, 30);
  await holds("/env/1/decay", above(0.03));
  await holds("/env/1/sustain", (level) => level < 0.8);
  await slider("Env 1 sustain").press("End");
  await holds("/env/1/sustain", 1);
  await menu("Filter 1 type").selectOption("lowpass");
  await drag(page, page.getByRole("button", { name: "Filter 1 point" }), 40, -15);
  await holds("/filter/1/q", above(1.5));
  await holds("/filter/1/cutoff", above(800));
});

await step("a filter and an effect show the controls of their type", async () => {
  await menu("Filter 1 model").selectOption("ladder");
  await holds("/filter/1/model", "ladder");
  await menu("Filter 1 type").selectOption("vowel");
  await slider("Filter 1 vowel").press("End");
  await holds("/filter/1/vowel", 1);
  assert.equal(await menu("Filter 1 model").count(), 0);
  await menu("FX 1 type").selectOption("compressor");
  await slider("FX 1 ratio").press("End");
  await holds("/fx/1/ratio", 20);
  await holds("/fx/1/mix", 1);
  assert.equal(await slider("FX 1 time").count(), 0);
});

await step("an LFO is routed by octaves, and is seen moving on the knob", async () => {
  const [from, to] = [
    await centreOf(button("Source LFO 1")),
    await centreOf(slider("Filter 1 cutoff")),
  ];
  await drag(page, button("Source LFO 1"), to[0] - from[0], to[1] - from[1]);
  await page.getByLabel("Amount of LFO 1 in oct").fill("2");
  await page.keyboard.press("Enter");
  await until(async () => (await tell("/dock/list"))[0][3], near(2 / Math.log2(1000), 1e-4));
  await page.locator(".routes").getByText("±2 oct").waitFor();
  await tell("/note/on", 60);
  const dot = slider("Filter 1 cutoff").locator(".present:not([hidden])");
  const places = new Set();
  await until(async () => places.add(await dot.getAttribute("transform")).size, above(2));
  await tell("/panic");
});

await step("it is side-chained, and a ring is refused", async () => {
  await button("Source Wheel").click();
  await slider("Filter 1 cutoff").click();
  await slider("Depth of Wheel").waitFor();
  await slider("Depth of LFO 1").fill("-1");
  await button("Wheel side-chains LFO 1").click();
  await until(() => dock("filter/1/cutoff"), ["lfo/1 -1 add", "wheel 0.25 add", "wheel lfo/1"]);
  await button("LFO 1 side-chains Wheel").click();
  await page.getByText("would make a cycle").waitFor({ state: "attached" });
  await until(() => button("LFO 1 side-chains Wheel").getAttribute("aria-pressed"), "false");
  await until(() => reading("Filter 1 cutoff"), matching(/by LFO 1, Wheel$/));
  await page.keyboard.press("Escape");
});

await step("the arpeggiator, the clock, MPE and the labels are set", async () => {
  await slider("Arp octaves").press("End");
  await holds("/arp/octaves", 4);
  await menu("Transport source").selectOption("internal");
  await holds("/transport/source", "internal");
  await button("Stop").click();
  await page.locator(".clock").getByText("stopped").waitFor();
  await button("Continue").click();
  await page.locator(".clock").getByText("running").waitFor();
  await tab("MIDI out").click();
  await toggle("MIDI out clock").click();
  await holds("/midi_out/clock", 1);
  await tab("MPE").click();
  await slider("MPE upper").press("ArrowUp");
  await holds("/mpe/upper", 1);
  await field("Tags").fill('dark "very odd" 808');
  await page.keyboard.press("Enter");
  await until(() => tell("/tags"), [["/tags", "dark", "very odd", "808"]]);
  await field("Macro name 1").fill("Grit");
  await page.keyboard.press("Enter");
  await slider("Macro 1: Grit").waitFor();
  await field("Macro name 1").blur();
});

await step("it survives a restart of the daemon", async () => {
  await control("stop");
  await page.getByText("Connecting to Descant").waitFor();
  await control("start");
  await until(() => reading("Filter 1 cutoff"), "1 kHz");
  await page.keyboard.down("a");
  await until(voices, 1);
});

await browser.close();
