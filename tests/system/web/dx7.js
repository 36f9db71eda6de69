// Chooses a voice of a DX7 bank from the panel, and edits one of its operators.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { browser, DESKTOP, openPanel, PHONE, step } from "./browser.js";
import { get, stateFolder, tell, until } from "./daemon.js";

const desktop = await openPanel(DESKTOP);

await step("a bank that is copied in is offered, and its names stay text", async () => {
  const bank = Buffer.alloc(256);
  bank.write("FIRST", 118);
  bank.write("<b>BOLD", 246);
  bank[128 + 110] = 4;
  mkdirSync(`${stateFolder}/dx7`, { recursive: true });
  writeFileSync(`${stateFolder}/dx7/mine.dx7`, bank);
  await tell("/generator", "dx7");
  await desktop.getByLabel("DX7 bank").focus();
  await desktop.getByLabel("DX7 bank").selectOption("mine");
  await desktop.getByLabel("DX7 voice").selectOption("2 <b>BOLD");
  await until(() => get("/preset/name"), "mine/2");
  await until(() => get("/dx7/algorithm"), 5);
});

await step("the knobs are those of the chosen operator", async () => {
  const card = desktop.getByRole("region", { name: "DX7 operator" });
  await card.getByRole("radio", { name: "4" }).click();
  await card.getByRole("slider").first().press("End");
  await until(() => get("/dx7/op/4/level"), 99);
  assert.equal(await get("/dx7/op/1/level"), 0);
});

await step("it fits a phone", async () => {
  const phone = await openPanel(PHONE);
  await phone.getByLabel("DX7 bank").waitFor();
  assert.ok(await phone.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
});

await browser.close();
