// Chooses a sample from the panel, and sees the daemon's warnings there.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { browser, DESKTOP, openPanel, PHONE, step } from "./browser.js";
import { get, stateFolder, tell, until } from "./daemon.js";

const ODD = "<b>hits & é";
const folder = `${stateFolder}/samples/${ODD}`;
const desktop = await openPanel(DESKTOP);
const warnings = (page) => page.getByRole("log");

await step("the sample generator takes the place of the operators", async () => {
  await desktop.getByLabel("Generator", { exact: true }).selectOption("sample");
  await until(() => get("/generator"), "sample");
  await desktop.getByRole("region", { name: "Operator A", exact: true }).waitFor({ state: "hidden" });
});

await step("a set that is copied in is offered, and its files wrap", async () => {
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/<i>broken.wav`, "");
  for (const name of ["bd_haus.flac", "sn_dub.flac", "loop_amen.flac"]) {
    copyFileSync(`/usr/share/sonic-pi/samples/${name}`, `${folder}/${name}`);
  }
  await desktop.getByLabel("Sample name").selectOption(ODD);
  await until(() => get("/sample/name"), ODD);
  await desktop.getByText("3 files").waitFor();
  await desktop.getByRole("button", { name: "Previous file" }).click();
  await until(() => get("/sample/index"), 2);
});

await step("warnings show as text, also in a page that is opened later", async () => {
  await tell("/dirt/play", "s", "pianno");
  await warnings(desktop).getByText("pianno").waitFor();
  await warnings(desktop).getByText("<i>broken.wav").waitFor();
  const phone = await openPanel(PHONE);
  await warnings(phone).getByText("pianno").waitFor();
  assert.ok(await phone.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  await phone.getByRole("button", { name: "Dismiss" }).tap();
  await warnings(phone).waitFor({ state: "hidden" });
});

await browser.close();
