// One short pass over all the pages in Firefox, at a desktop's size and at a phone's.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { launch } from "puppeteer-core";
import {
  above,
  copyIn,
  holds,
  near,
  PATIENCE_MS,
  port,
  stateFolder,
  tell,
  until,
} from "./daemon.js";
import { isLoaded, outOfReach, stickingOut } from "./layout.js";
import { RINGING } from "./sounds.js";

const browser = await launch({
  browser: "firefox",
  executablePath: "/usr/bin/firefox-esr",
  timeout: 2 * PATIENCE_MS,
  networkEnabled: false,
  defaultViewport: { width: 1440, height: 920 },
  // It can reach nothing but the daemon.
  extraPrefsFirefox: { "network.dns.forceResolve": "127.0.0.1", "network.proxy.type": 0 },
});
const [page] = await browser.pages();
const complaints = [];
page.setDefaultTimeout(PATIENCE_MS);
page.on("pageerror", (error) => complaints.push(error.message));

const shown = (selector) => page.waitForSelector(selector, { visible: true });
const click = async (selector) => (await shown(selector)).click();
const valueOf = (selector) => page.$eval(selector, (x) => x.getAttribute("aria-valuenow"));

async function goTo(name) {
  await click(`nav [aria-label=${name}]`);
  await shown(`nav [aria-label=${name}][aria-current=page]`);
  await until(() => page.evaluate(stickingOut), []);
  assert.deepEqual(await page.evaluate(outOfReach), [], name);
}

async function drag(selector, dx, dy) {
  const { x, y } = await (await shown(selector)).clickablePoint();
  await page.mouse.move(Math.round(x), Math.round(y));
  await page.mouse.down();
  await page.mouse.move(Math.round(x) + dx, Math.round(y) + dy);
  await page.mouse.up();
}

await page.goto(`http://127.0.0.1:${port}/`);
await until(() => page.evaluate(isLoaded));

await goTo("Files");
copyIn("../outside/ringing.toml", RINGING);
await (await page.$("input[multiple]")).uploadFile(`${stateFolder}/../outside/ringing.toml`);
await shown("[aria-label='Download ringing.toml']");
assert.ok(existsSync(`${stateFolder}/presets/ringing.toml`));

await goTo("Browse");
await click(".shelves [aria-label=Mine]");
await page.waitForFunction(() => document.querySelectorAll(".load").length === 1);
await click(".load");
await holds("/preset/name", "ringing");
await until(() => valueOf("[aria-label='Left level']"), above(-50));

await goTo("Mix");
await until(() => valueOf("[aria-label='Part 1 left peak']"), above(-50));
await tell("/panic");

await goTo("Edit");
await drag("[aria-label='Filter 1 drive']", 0, -90);
await holds("/filter/1/drive", near(0.5, 0.01));
await click("[aria-label=Undo][aria-disabled=false]");
await until(() => valueOf("[aria-label='Filter 1 drive']"), "0");

await goTo("Device");
await goTo("Play");
await page.setViewport({ width: 390, height: 750 });
for (const name of ["Browse", "Mix", "Edit", "Device", "Files", "Play"]) await goTo(name);
await click("[aria-label=Faster]");
await holds("/tempo", 121);

assert.deepEqual(complaints, []);
await browser.close();
