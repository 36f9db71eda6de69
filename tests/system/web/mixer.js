// The Mix page, on a daemon with two pairs of outputs.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { browser, controlsOf, DESKTOP, drag, openPanel, step } from "./browser.js";
import { control, copyIn, get, holds, matching, near, stateFolder, tell, until } from "./daemon.js";
import { ODD } from "./sounds.js";

const SILENT_DB = -60;
const SINE_DB = -21;

const page = await openPanel(DESKTOP, "mix");
const { slider, button, toggle, menu, reading, answer, goTo } = controlsOf(page);
const peak = async (name) =>
  Number(await page.locator(`[aria-label='${name} peak']`).getAttribute("aria-valuenow"));
const shows = (name, wanted) => until(() => peak(name), wanted);
const reports = (pattern) => until(() => page.locator(".report").textContent(), matching(pattern));
const inUse = () => page.locator(".setups .in-use").textContent();
const fileOf = (name) => `${stateFolder}/setups/${name}.toml`;

await step("a strip sets its own part, whichever is on show", async () => {
  assert.equal(await reading("Part 3 mixer level"), "0 dB");
  await drag(page, slider("Part 3 mixer level"), 0, 26);
  await holds("/part/3/mixer/level", near(4 * (Math.SQRT1_2 - 0.2) ** 4, 1e-3));
  await until(() => reading("Part 3 mixer level"), "−11.6 dB");
  await slider("Part 3 mixer level").press("Home");
  await until(() => reading("Part 3 mixer level"), "−∞ dB");
  await slider("Part 3 mixer level").press("Delete");
  await holds("/part/3/mixer/level", 1);
  await drag(page, slider("Part 16 mixer pan"), 0, -45);
  await holds("/part/16/mixer/pan", near(0.5, 0.01));
  await drag(page, slider("Part 7 mixer send 3"), 0, -54);
  await holds("/part/7/mixer/send/3", near(0.3, 0.01));
  await toggle("Part 7 mixer inserts").press("Space");
  await holds("/part/7/mixer/inserts", 0);
  await menu("Part 7 mixer output").selectOption({ label: "Out 2" });
  await holds("/part/7/mixer/output", 2);
  await menu("Part 8 mixer output").selectOption({ label: "3 → 1" });
  await holds("/part/8/mixer/output", 3);
  assert.deepEqual([await get("/part/1/mixer/level"), await get("/part/1/mixer/pan")], [1, 0]);
});

await step("the meters follow the fader, balance, mute and solo", async () => {
  await tell("/part/3/note/on", 69, 100);
  await shows("Part 3 left", near(SINE_DB, 2));
  assert.equal(await peak("Part 2 left"), SILENT_DB);
  await tell("/part/3/mixer/level", 0.25);
  await until(() => reading("Part 3 mixer level"), "−12 dB");
  await shows("Part 3 left", near(SINE_DB - 12, 2));
  await slider("Part 3 mixer pan").press("Home");
  await shows("Part 3 right", SILENT_DB);
  await shows("Part 3 left", near(SINE_DB - 12, 2));
  for (const [name, address] of [
    ["Part 3 mixer mute", "/part/3/mixer/mute"],
    ["Part 5 mixer solo", "/part/5/mixer/solo"],
  ]) {
    await toggle(name).click();
    await holds(address, 1);
    await shows("Part 3 left", SILENT_DB);
    await page.locator(".silenced[aria-label='Part 3']").waitFor();
    await toggle(name).click();
    await shows("Part 3 left", near(SINE_DB - 12, 2));
  }
});

await step("a bus has a level, an output, a meter and two effects", async () => {
  assert.equal(await menu("Bus 1 FX 1 type").inputValue(), "reverb");
  await menu("Bus 4 FX 2 type").selectOption("delay");
  await holds("/bus/4/fx/2/type", "delay");
  await slider("Bus 4 FX 2 time").press("Home");
  await holds("/bus/4/fx/2/time", near(0, 0.02));
  assert.equal(await peak("Bus 4 left"), SILENT_DB);
  await slider("Part 3 mixer send 4").press("End");
  await shows("Bus 4 left", near(SINE_DB - 12, 2));
  await slider("Bus 4 level").press("End");
  await holds("/bus/4/level", 4);
  await shows("Bus 4 left", near(SINE_DB, 2));
  await menu("Bus 4 output").selectOption({ label: "Out 2" });
  await holds("/bus/4/output", 2);
});

await step("meters are asked for only while they are in view", async () => {
  await page.evaluate(() => {
    const send = WebSocket.prototype.send;
    WebSocket.prototype.send = function (packet) {
      const [, verb, noun] = String.fromCharCode(...packet).split(/\W/);
      if (noun === "meters") window.lastOfMeters = verb;
      send.call(this, packet);
    };
  });
  await goTo("Files");
  await until(() => page.evaluate(() => window.lastOfMeters), "unsubscribe");
  await goTo("Mix");
  await until(() => page.evaluate(() => window.lastOfMeters), "subscribe");
  await tell("/panic");
});

await step("a split is made by adding a part and dragging the ends", async () => {
  await menu("Add a part to this channel").selectOption("2");
  await holds("/part/2/midi/channel", 1);
  const { width } = await page.locator(".piano").boundingBox();
  await drag(page, button("Part 2 highest key, G9"), (-68 * width) / 128, 0);
  await holds("/part/2/midi/key_high", 59);
  await button("2 init · C-1 to B3").waitFor();
  await slider("MIDI transpose").press("PageDown");
  await holds("/part/2/midi/transpose", -10);
  await toggle("MIDI programs").click();
  await holds("/part/2/midi/programs", 0);
  await button("Part 1 lowest key, C-1").press("ArrowUp");
  await holds("/part/1/midi/key_low", 12);
});

await step("a set-up is saved, replaced only when confirmed, and its name stays text", async () => {
  const save = async (name) => {
    await page.getByLabel("Set-up name").fill(name);
    await page.keyboard.press("Enter");
  };
  await save("a/b");
  await reports(/^Not saved: ./);
  await save(ODD);
  await reports(/^Saved <img/);
  await until(inUse, ODD);
  const first = readFileSync(fileOf(ODD), "utf8");
  await tell("/part/9/mixer/level", 2);
  await save(`${ODD}.toml`);
  await page.getByRole("alertdialog", { name: `Replace the set-up “${ODD}”?` }).waitFor();
  assert.equal(await page.locator("img").count(), 1);
  await page.keyboard.press("Enter"); // Cancel has the focus
  await save("other");
  await reports(/^Saved other$/);
  assert.equal(readFileSync(fileOf(ODD), "utf8"), first);
  await save(ODD);
  await answer("Replace");
  await reports(/^Saved <img/);
  assert.notEqual(readFileSync(fileOf(ODD), "utf8"), first);
});

await step("a load moves the strips, and says what it refused or left out", async () => {
  const load = async (name) => {
    await menu("Set-ups").selectOption(name);
    await button("Load").click();
  };
  await menu("Set-ups").selectOption("split");
  await tell("/setup/load", "layered_pad"); // as a foot switch might, before the click
  await until(inUse, "layered_pad");
  await button("Load").click();
  await button("Part 2: upright_bass").waitFor();
  await until(() => reading("Part 9 mixer level"), "0 dB");
  await load(ODD);
  await until(() => reading("Part 9 mixer level"), "+6 dB");

  copyIn("setups/damaged.toml", "format = 2\n[part.1\n");
  copyIn("setups/wanting.toml", 'format = 2\n[part.1.sound]\nop.d.wave = "absent"\n');
  await goTo("Files");
  await goTo("Mix");
  await load("damaged");
  await reports(/^Not loaded: .*damaged\.toml/);
  assert.equal(await get("/setup/name"), ODD);
  await load("wanting");
  await reports(/^Loaded wanting\n.*absent/);
});

await step("a set-up is removed only when confirmed, and a factory one never", async () => {
  await menu("Set-ups").selectOption("other");
  await button("Remove").click();
  await answer("Cancel");
  await menu("Set-ups").selectOption("split");
  await button("Remove").click();
  await answer("Remove");
  await reports(/^Not removed: ./);
  assert.ok(existsSync(fileOf("other")));
  await menu("Set-ups").selectOption("other");
  await button("Remove").click();
  await answer("Remove");
  await reports(/^Removed other$/);
  assert.ok(!existsSync(fileOf("other")));
  await until(() => menu("Set-ups").locator("option[value=other]").count(), 0);
});

await step("the meters come back after a restart of the daemon", async () => {
  await control("stop");
  await page.getByText("Connecting to Descant").waitFor();
  await button("Load").click();
  await reports(/^Not loaded: no connection$/);
  await control("start");
  await tell("/part/6/note/on", 69, 100);
  await slider("Part 6 mixer level").scrollIntoViewIfNeeded();
  await shows("Part 6 left", near(SINE_DB, 2));
});

await browser.close();
