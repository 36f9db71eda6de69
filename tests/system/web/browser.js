// Chromium, and the panel in it.
import assert from "node:assert/strict";
import { chromium } from "playwright-core";
import { PATIENCE_MS, port, until } from "./daemon.js";
import { isLoaded } from "./layout.js";

export const DESKTOP = { viewport: { width: 1440, height: 920 } };
export const PHONE = { viewport: { width: 390, height: 750 }, hasTouch: true, isMobile: true };

/** Exists only in the private network that test_web.py makes for the login. */
export const OTHER_ADDRESS = "10.9.0.1";

export const browser = await chromium.launch({
  executablePath: "/usr/bin/chromium",
  // It can reach nothing but the daemon, which also shows that the panel needs nothing else.
  args: [
    `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE ${OTHER_ADDRESS}`,
    "--no-proxy-server",
  ],
});

/** Errors and warnings of every page. */
const complaints = [];
/** The browser itself logs a daemon that is away, and each refusal of a file or a password. */
const EXPECTED = /^WebSocket connection to|^Failed to load resource/;

export async function step(name, run) {
  const start = Date.now();
  await run();
  assert.deepEqual(complaints, []);
  console.log(`ok: ${name} (${Date.now() - start} ms)`);
}

export async function newPage(device) {
  const page = await browser.newPage(device);
  page.setDefaultTimeout(PATIENCE_MS);
  page.on("pageerror", (error) => complaints.push(error.stack));
  page.on("console", (line) => {
    const isExpected = EXPECTED.test(line.text()) && !line.location().url.includes("/panel/css/");
    if (/error|warning/.test(line.type()) && !isExpected) complaints.push(line.text());
  });
  return page;
}

export const untilLoaded = (page) => until(() => page.evaluate(isLoaded));

export async function openPanel(device, place = "") {
  const page = await newPage(device);
  await page.goto(`http://127.0.0.1:${port}/#${place}`);
  await untilLoaded(page);
  return page;
}

/** Finds controls as a screen reader does, by role and name. */
export function controlsOf(scope) {
  const find = (role) => (name) => scope.getByRole(role, { name, exact: true });
  const [slider, button] = [find("slider"), find("button")];
  return {
    slider,
    button,
    card: find("region"),
    menu: find("combobox"),
    field: find("textbox"),
    tab: find("radio"),
    toggle: find("switch"),
    reading: (name) => slider(name).getAttribute("aria-valuetext"),
    answer: (name) => scope.getByRole("alertdialog").getByRole("button", { name }).click(),
    async goTo(name) {
      await scope.locator(`nav [aria-label=${name}]`).click();
      await scope.locator(`nav [aria-label=${name}][aria-current=page]`).waitFor();
    },
  };
}

export async function centreOf(locator) {
  await locator.scrollIntoViewIfNeeded();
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

/** Touches that the browser takes for real ones, and so may scroll by. */
export async function fingersOn(page) {
  const screen = await page.context().newCDPSession(page);
  const touch = (type, points, timestamp) =>
    screen.send("Input.dispatchTouchEvent", {
      type,
      timestamp,
      touchPoints: points.map(([x, y], id) => ({ x, y, id })),
    });
  // The touches of a gesture go out together, or a slow machine would make a long press of it.
  const along = ([x, y], dx, dy, time) => [
    touch("touchStart", [[x, y]], time),
    ...[0.5, 1].map((share) => touch("touchMove", [[x + share * dx, y + share * dy]], time)),
  ];
  const lift = () => touch("touchEnd", []);
  return {
    lift,
    tap: (...points) => Promise.all([touch("touchStart", points), lift()]),
    hold: async (locator, dx, dy) => Promise.all(along(await centreOf(locator), dx, dy)),
    slide: async (locator, dx, dy) =>
      Promise.all([...along(await centreOf(locator), dx, dy), lift()]),
    /** Dated so that the finger rests before it lifts, and the page does not coast on. */
    async scroll(locator, dx, dy) {
      const start = await centreOf(locator);
      const now = Date.now() / 1000;
      await Promise.all([...along(start, dx, dy, now - 0.2), touch("touchEnd", [], now)]);
    },
  };
}
