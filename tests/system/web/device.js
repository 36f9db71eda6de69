// The Device page, and the mappings that it lists. Messages keep coming to the JACK MIDI input.
import assert from "node:assert/strict";
import { browser, controlsOf, DESKTOP, openPanel, step } from "./browser.js";
import { above, holds, matching, tell, until } from "./daemon.js";

await tell("/dirt/play", "s", "<i>pianno");
const page = await openPanel(DESKTOP, "mix");
const { slider, button, card, menu, reading, answer, goTo } = controlsOf(page);
const mappings = async () => (await tell("/part/4/midi/map")).map((x) => x.slice(1));
const MAPPING = "controller 20 on Part 4 Mixer level";

await step("a fader learns a controller for its own part, and shows it", async () => {
  await slider("Part 4 mixer level").press("Enter");
  await button("MIDI learn").click();
  await page.getByRole("spinbutton", { name: "Value" }).fill("0.5");
  await page.keyboard.press("Enter");
  await holds("/part/4/mixer/level", 0.5);
  await page.keyboard.press("Escape");
  for (const value of [100, 110, 120, 127]) await tell("/midi", 0xb3, 20, value);
  await until(() => reading("Part 4 mixer level"), "+12 dB, set by controller 20");
});

await step("a mapping's mode is changed, and it is removed", async () => {
  await goTo("Device");
  await menu(`Mode of ${MAPPING}`).selectOption("pickup");
  await until(mappings, [["mixer/level", 20, "pickup"]]);
  await button(`Unmap ${MAPPING}`).press("Enter");
  await until(mappings, []);
  await card("Mappings").getByText("None yet").waitFor();
});

await step("warnings from before and after the page was opened show as text", async () => {
  await tell("/dirt/play", "s", "trumpit");
  await page.getByRole("log").getByText("<i>pianno").waitFor();
  await page.getByRole("log").getByText("trumpit").waitFor();
  await until(() => page.locator("nav .badge").textContent(), above(1));
  await button("Dismiss").click();
  await page.locator("nav .badge").waitFor({ state: "hidden" });
});

await step("an input's light shows its messages", async () => {
  await card("MIDI inputs").locator("li:has(.lit)").getByText("JACK MIDI").waitFor();
});

await step("the sound card's figures show, and its period is chosen when confirmed", async () => {
  await until(
    () => card("Sound card").locator("dl").textContent(),
    matching(/Period1024Rate48 kHz/),
  );
  await menu("Period").selectOption({ label: "256 (5.3 ms)" });
  await button("Apply").click();
  await answer("Cancel");
  assert.deepEqual(await tell("/device/choice"), [["/device/choice", "", 0, 1]]);
  await button("Apply").click();
  await answer("Change");
  await until(() => tell("/device/choice"), [["/device/choice", "", 256, 1]]);
});

await browser.close();
