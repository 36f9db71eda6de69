// A phone on the network, before and after a password is set.
import assert from "node:assert/strict";
import {
  browser,
  controlsOf,
  newPage,
  OTHER_ADDRESS,
  PHONE,
  step,
  untilLoaded,
} from "./browser.js";
import { control, holds, matching, port, until } from "./daemon.js";

const page = await newPage(PHONE);
const { button, card, goTo } = controlsOf(page);

async function logIn(password) {
  await page.getByLabel("Password").fill(password);
  await button("Log in").tap();
}

await step("without a password it plays, and is told how to get at the files", async () => {
  await page.goto(`http://${OTHER_ADDRESS}:${port}/`);
  await untilLoaded(page);
  await button("Faster").tap();
  await holds("/tempo", 121);
  await goTo("Files");
  await card("Your files").getByText("descantctl password").waitFor();
  await card("Add").waitFor({ state: "hidden" });
});

await step("once there is one it is asked for it, and a wrong one is refused", async () => {
  await control("guard");
  await page.getByText("Nothing is encrypted, the password included, so").waitFor();
  await page.waitForLoadState();
  assert.equal(await page.locator("main").evaluate((x) => getComputedStyle(x).display), "grid");
  await logIn("wrong");
  await until(() => page.getByRole("alert").textContent(), matching(/password/));
});

await step("the right one opens the page that it was on", async () => {
  await logIn(process.env.DESCANT_PASSWORD);
  await card("Your files").getByText("Nothing yet").waitFor();
  await card("Add").waitFor();
});

await step("logging out closes it again", async () => {
  await goTo("Device");
  await button("Log out").tap();
  await button("Log in").waitFor();
  assert.equal(await page.evaluate(async () => (await fetch("/files/presets")).ok), false);
});

await browser.close();
