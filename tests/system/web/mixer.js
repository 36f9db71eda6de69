// The mixer, the part's MIDI settings and the set-ups, on a daemon with two pairs of outputs.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { browser, centreOf, complaints, DESKTOP, drag, openPanel, PHONE, step } from "./browser.js";
import { control, decodeBuffer, get, stateFolder, tell, until } from "./daemon.js";

const ODD = "<img src=x onerror=alert(1)>";
const SILENT_DB = -60;

const page = await openPanel(DESKTOP);
const find =
  (role) =>
  (name, on = page) =>
    on.getByRole(role, { name, exact: true });
const [slider, button, toggle, menu, tab] = ["slider", "button", "switch", "combobox", "radio"].map(
  find,
);
const reading = (name, on = page) => slider(name, on).getAttribute("aria-valuetext");
const near = (wanted, margin) => (value) => Math.abs(value - wanted) <= margin;
const holds = (address, wanted) => until(() => get(address), wanted);
const peak = async (name) =>
  Number(await find("meter")(`${name} peak`).getAttribute("aria-valuenow"));
const shows = (name, wanted) => until(() => peak(name), wanted);
const reports = (pattern) =>
  until(
    () => page.locator(".report").textContent(),
    (text) => pattern.test(text),
  );
const answer = (verb) => button(verb, page.getByRole("alertdialog")).click();
const fileOf = (name) => `${stateFolder}/setups/${name}.toml`;

let meterMessages = 0;
page.on("websocket", (socket) =>
  socket.on("framereceived", ({ payload }) => {
    if (decodeBuffer(payload).address.endsWith("/meter")) meterMessages++;
  }),
);
await page.reload();

async function expectNoMeters() {
  await until(async () => {
    meterMessages = 0;
    await sleep(400);
    return meterMessages;
  }, 0);
}

await step("the part's MIDI settings are beside its channel and key range", async () => {
  await tab("MIDI").click();
  await slider("MIDI transpose").press("PageDown");
  await holds("/part/1/midi/transpose", -10);
  await toggle("MIDI programs").click();
  await holds("/part/1/midi/programs", 0);
  await tab("Range").click();
  await slider("MIDI velocity low").press("ArrowUp");
  await holds("/part/1/midi/velocity_low", 2);
  await slider("MIDI velocity high").press("ArrowDown");
  await holds("/part/1/midi/velocity_high", 126);
});

await step("a strip sets its own part, whichever is on show", async () => {
  await button("Mixer").click();
  assert.equal(await reading("Part 3 mixer level"), "0 dB");
  await drag(page, slider("Part 3 mixer level"), 0, 36);
  await holds("/part/3/mixer/level", near(4 * (Math.SQRT1_2 - 0.2) ** 4, 1e-3));
  await until(() => reading("Part 3 mixer level"), "−11.6 dB");
  await slider("Part 3 mixer level").press("Home");
  await until(() => reading("Part 3 mixer level"), "−∞ dB");
  await slider("Part 3 mixer level").press("Delete");
  await holds("/part/3/mixer/level", 1);
  await drag(page, slider("Part 16 mixer pan"), 0, -45);
  await holds("/part/16/mixer/pan", near(0.5, 0.01));
  for (const bus of [1, 2, 3, 4]) {
    await drag(page, slider(`Part 7 mixer send ${bus}`), 0, -18 * bus);
    await holds(`/part/7/mixer/send/${bus}`, near(bus / 10, 0.01));
  }
  await toggle("Part 7 mixer inserts").press("Space");
  await holds("/part/7/mixer/inserts", 0);
  await menu("Part 7 mixer output").selectOption({ label: "Out 2" });
  await holds("/part/7/mixer/output", 2);
  await menu("Part 8 mixer output").selectOption({ label: "3 → 1" });
  await holds("/part/8/mixer/output", 3);
  assert.deepEqual([await get("/part/1/mixer/level"), await get("/part/1/mixer/pan")], [1, 0]);
});

await step("a fader learns a controller for its own part", async () => {
  await slider("Part 4 mixer level").press("Enter");
  await button("MIDI learn").click();
  await page.getByLabel("Value", { exact: true }).fill("0.5");
  await page.keyboard.press("Enter");
  await holds("/part/4/mixer/level", 0.5);
  await page.keyboard.press("Escape");
  await tell("/midi", 0xb3, 20, 127);
  await until(() => reading("Part 4 mixer level"), "+12 dB");
});

await step("the meters follow the fader, balance, mute and solo", async () => {
  await tell("/part/3/note/on", 69, 100);
  await shows("Part 3 left", near(-22, 3));
  await sleep(300); // past the attack
  const full = await peak("Part 3 left");
  assert.equal(await peak("Part 2 left"), SILENT_DB);
  await tell("/part/3/mixer/level", 0.25);
  await until(() => reading("Part 3 mixer level"), "−12 dB");
  await shows("Part 3 left", near(full - 12, 2));
  await slider("Part 3 mixer pan").press("Home");
  await shows("Part 3 right", SILENT_DB);
  await shows("Part 3 left", near(full - 12, 2));
  for (const [name, address] of [
    ["Part 3 mixer mute", "/part/3/mixer/mute"],
    ["Part 5 mixer solo", "/part/5/mixer/solo"],
  ]) {
    await toggle(name).click();
    await holds(address, 1);
    await shows("Part 3 left", SILENT_DB);
    assert.ok(await page.locator(".silenced[aria-label='Part 3']").isVisible());
    await toggle(name).click();
    await shows("Part 3 left", near(full - 12, 2));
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
  const sent = await peak("Part 3 left");
  await shows("Bus 4 left", near(sent, 2));
  await slider("Bus 4 level").press("End");
  await holds("/bus/4/level", 4);
  await shows("Bus 4 left", near(sent + 12, 2));
  await menu("Bus 4 output").selectOption({ label: "Out 2" });
  await holds("/bus/4/output", 2);
});

await step("meters are sent only while they are in view", async () => {
  assert.ok(meterMessages > 20);
  await button("Mixer").click();
  await expectNoMeters();
  await button("Mixer").click();
  await until(() => meterMessages > 20);
  await tell("/panic");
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
  await until(() => page.locator(".in-use").textContent(), ODD);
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
  await until(() => page.locator(".in-use").textContent(), "layered_pad");
  await button("Load").click();
  await button("Part 2: upright_bass").waitFor();
  await until(() => reading("Part 9 mixer level"), "0 dB");
  await load(ODD);
  await until(() => reading("Part 9 mixer level"), "+6 dB");

  writeFileSync(fileOf("damaged"), "format = 2\n[part.1\n");
  writeFileSync(fileOf("wanting"), 'format = 2\n[part.1.sound]\nop.d.wave = "absent"\n');
  await button("Mixer").click();
  await menu("Set-ups").waitFor({ state: "hidden" });
  await button("Mixer").click();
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

await step("every control of the mixer has a name", async () => {
  const outline = await page.locator(".mixer").ariaSnapshot();
  assert.equal(outline.match(/- slider "Part \d+ mixer level"/g).length, 16);
  assert.equal(outline.match(/- (button|slider|combobox|textbox|meter|switch)(:|$| \[)/gm), null);
});

await step("a finger moves a fader on a phone, and a tap does not", async () => {
  const phone = await openPanel(PHONE);
  await tab("Mixer", phone).tap();
  const fader = slider("Part 14 mixer level", phone);
  await fader.tap({ position: { x: 20, y: 5 } });
  await toggle("Part 14 mixer mute", phone).tap();
  await holds("/part/14/mixer/mute", 1);
  assert.equal(await get("/part/14/mixer/level"), 1);
  await fader.scrollIntoViewIfNeeded();
  const screen = await phone.context().newCDPSession(phone);
  const touch = (type, ...touchPoints) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  const [x, y] = await centreOf(fader);
  await touch("touchStart", { x, y });
  await touch("touchMove", { x, y: y + 36 });
  await touch("touchEnd");
  await until(() => reading("Part 14 mixer level"), "−11.6 dB");
  await phone.close();
});

await step("the meters come back after a restart of the daemon", async () => {
  await control("stop");
  await page.getByText("Connecting to Descant").waitFor();
  await button("Load").click();
  await reports(/^Not loaded: no connection$/);
  await control("start");
  await tell("/part/6/note/on", 69, 100);
  await shows("Part 6 left", near(-22, 3));
  // The browser itself logs each attempt that found the daemon away.
  const others = complaints.splice(0).filter((line) => !line.startsWith("WebSocket connection to"));
  assert.deepEqual(others, []);
});

await browser.close();
