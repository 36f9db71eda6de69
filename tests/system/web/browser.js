import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { port, until } from "./daemon.js";

export const DESKTOP = { viewport: { width: 1440, height: 920 } };
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

export const browser = await chromium.launch({
  executablePath: "/usr/bin/chromium",
  // It can reach nothing but the daemon, which also shows that the panel needs nothing else.
  args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"],
});

/** Errors and warnings of every page. */
export const complaints = [];

export async function step(name, run) {
  const start = Date.now();
  await run();
  assert.deepEqual(complaints, []);
  console.log(`ok: ${name} (${Date.now() - start} ms)`);
}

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

export async function openPanel(device) {
  const page = await browser.newPage(device);
  page.setDefaultTimeout(15000);
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (line) => /error|warning/.test(line.type()) && complaints.push(line.text()));
  await page.addInitScript(watchPlayback);
  await page.goto(`http://127.0.0.1:${port}/`);
  await until(() => page.locator(".preset .current").textContent(), Boolean);
  return page;
}

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

export async function drag(page, locator, dx, dy) {
  const [x, y] = await centreOf(locator);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + dx, y + dy, { steps: 3 });
  await page.mouse.up();
}

/** The share of a canvas's rows that have anything drawn in them. */
export const inkedRows = (canvas) =>
  canvas.evaluate((element) => {
    const { width, height } = element;
    const copy = new OffscreenCanvas(width, height).getContext("2d");
    copy.drawImage(element, 0, 0);
    const rows = new Set();
    copy.getImageData(0, 0, width, height).data.forEach((byte, n) => {
      if (byte) rows.add(Math.floor(n / 4 / width));
    });
    return rows.size / height;
  });
