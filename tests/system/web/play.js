// The Play page on a phone, and fingers that scroll. The set list is split, layered_pad, split.
import assert from "node:assert/strict";
import { browser, centreOf, controlsOf, fingersOn, openPanel, PHONE, step } from "./browser.js";
import { above, get, holds, near, tell, until, voices } from "./daemon.js";

await tell("/preset/load", "epiano");
const page = await openPanel(PHONE);
const { slider, button, menu, tab, reading, goTo } = controlsOf(page);
const fingers = await fingersOn(page);

/** A docked parameter, as it sounds now. */
async function sounding(path) {
  const [values] = await tell("/dock/values");
  return values[values.indexOf(path) + 1];
}

await step("a phone opens on Play, and steps through the sounds", async () => {
  await page
    .locator(".play")
    .getByText(/^Keys · /)
    .waitFor();
  await button("Next sound").tap();
  await holds("/preset/name", (name) => name !== "epiano");
  await button("Previous sound").tap();
  await holds("/preset/name", "epiano");
});

await step("the macros have the sound's names, and a finger turns them", async () => {
  await tell("/macro_name/1", "<b>Glow");
  await fingers.slide(slider("Macro 1: <b>Glow"), 45, 0);
  await holds("/macro/1", near(0.5, 0.02));
  await button("Sound: epiano, edited").waitFor();
  assert.equal(await slider("Macro 8").count(), 0);
});

await step("keys play a chord, the pedal holds it, and Panic ends it", async () => {
  await tell("/preset/load", "init");
  await page.getByText("This sound has no macros").waitFor();
  await button("Sustain").tap();
  await until(() => button("Sustain").getAttribute("aria-pressed"), "true");
  await fingers.tap(await centreOf(button("C3")), await centreOf(button("F♯4")));
  await until(voices, 2);
  await button("Panic").tap();
  await until(voices, 0);
  await until(() => button("Sustain").getAttribute("aria-pressed"), "false");
});

await step("the bend wheel springs back, and the modulation wheel stays", async () => {
  await tell("/dock/attach", "voice/pan", "bend", 1);
  await tell("/dock/attach", "noise/level", "wheel", 1);
  await tell("/note/on", 60);
  await fingers.hold(slider("Bend wheel"), 0, -90);
  await until(() => sounding("voice/pan"), near(1, 0.02));
  await fingers.lift();
  await until(() => sounding("voice/pan"), near(0, 0.02));
  await fingers.slide(slider("Mod wheel"), 0, -160);
  await until(() => sounding("noise/level"), near(1, 0.02));
  await tell("/panic");
});

await step("the tempo, the transport and the arpeggiator are at hand", async () => {
  await button("Faster").tap();
  await holds("/tempo", 121);
  await button("Stop the transport").tap();
  await holds("/transport/running", 0);
  await tell("/transport/beat", 6.5);
  await page.locator(".beats :nth-child(3).lit").waitFor();
  await button("Start the transport").tap();
  await holds("/transport/running", 1);
  await button("Tap the tempo").evaluate((element) => {
    for (const value of [1e9, 1e9 + 600, 1e9 + 1200]) {
      element.dispatchEvent(
        Object.defineProperty(new Event("pointerdown"), "timeStamp", { value }),
      );
    }
  });
  await holds("/tempo", 100);
  await menu("Arp mode").selectOption("up_down");
  await holds("/arp/mode", "up_down");
});

await step("the set list keeps its place, though it has a set-up twice", async () => {
  for (const [name, caption] of [
    ["split", "next: layered_pad"],
    ["layered_pad", "next: split"],
    ["split", "the end"],
  ]) {
    await button("Next set-up").tap();
    await holds("/setup/name", name);
    await page.getByText(`Set list · ${caption}`).waitFor();
  }
  await button("Previous set-up").tap();
  await holds("/setup/name", "layered_pad");
});

await step("a kit has pads in place of the keys", async () => {
  await tell("/part/5/preset/load", "drums");
  await menu("Part").selectOption("5");
  await button("bd, C2").waitFor();
  assert.equal(await button("C4").count(), 0);
  await button("Next pads").tap();
  await page.locator(".instrument .pad[data-key='52']").waitFor();
  await tell("/part/5/preset/load", "init");
  await button("C4").waitFor();
});

await step("a finger that scrolls turns nothing, and one that slides sideways does", async () => {
  await tell("/part/5/preset/load", "epiano");
  await goTo("Edit");
  await until(() => reading("Op A ratio"), "14");
  await fingers.scroll(slider("Op A feedback"), 10, -120);
  await until(() => page.locator(".edit").evaluate((x) => x.scrollTop), above(50));
  await tab("Macros").press("Enter");
  await fingers.slide(slider("Macro 8"), -45, 0);
  await holds("/part/5/macro/8", near(-0.5, 0.02));
  assert.equal(await get("/part/5/op/a/feedback"), 0);

  await goTo("Mix");
  await fingers.slide(slider("Part 3 mixer level"), -20, 0);
  await holds("/part/3/mixer/level", (level) => level < 0.8);
  await fingers.scroll(slider("Part 4 mixer level"), -10, -120);
  await until(() => page.locator(".mixer").evaluate((x) => x.scrollTop), above(50));
  await page.getByRole("switch", { name: "Part 4 mixer mute" }).press("Space");
  await holds("/part/4/mixer/mute", 1);
  assert.equal(await get("/part/4/mixer/level"), 1);
});

await step("a page that closes releases its notes", async () => {
  await tell("/part/5/preset/load", "init");
  await page.keyboard.down("a");
  await until(voices, 1);
  await page.close();
  await until(voices, 0);
});

await browser.close();
