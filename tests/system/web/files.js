// The Files page: uploads, downloads, the bin and the backup.
import assert from "node:assert/strict";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { browser, controlsOf, DESKTOP, openPanel, step } from "./browser.js";
import { copyIn, holds, matching, stateFolder, until } from "./daemon.js";
import { dx7Bank, JUST_TRIAD, ODD, RINGING, wav } from "./sounds.js";

const page = await openPanel(DESKTOP, "files");
const { button, tab, answer, goTo } = controlsOf(page);
const inState = (path) => resolve(stateFolder, path);
const reports = (pattern) =>
  until(() => page.locator(".uploads [role=status]").innerText(), matching(pattern));
const listed = () => page.locator(".listing b:visible").allTextContents();

async function pick(label, files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(label).click()]);
  await chooser.setFiles(files);
}

const upload = (files) =>
  pick(
    "Choose files",
    Object.entries(files).map(([name, bytes]) => ({
      name,
      mimeType: "",
      buffer: Buffer.from(bytes),
    })),
  );

async function download(name) {
  const link = page.getByRole("link", { name });
  const [file] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return readFileSync(await file.path());
}

await step("each file goes to the folder of its kind, and names stay text", async () => {
  await upload({
    [`${ODD}.toml`]: RINGING,
    "gig.toml": "format = 2\n[part.1.mixer]\nlevel = 0.5\n",
    "mine.dx7": dx7Bank(),
    "just é.scl": JUST_TRIAD,
    "hit.wav": wav(4800),
  });
  await reports(/^Added 5 files$/);
  for (const path of ["setups/gig.toml", "dx7/mine.dx7", "tunings/just é.scl", "samples/hit.wav"]) {
    assert.ok(existsSync(inState(path)), path);
  }
  await until(listed, [`${ODD}.toml`]);
  assert.equal(await page.locator("img").count(), 1);
  assert.equal(String(await download(`Download ${ODD}`)), RINGING);
});

await step("what was added can be played at once", async () => {
  await goTo("Browse");
  await button("DX7 bank mine").waitFor();
  await button("Mine").click();
  await button(ODD).click();
  await holds("/preset/name", ODD);
  await goTo("Files");
});

await step("a bad file is refused by name, and replaces nothing", async () => {
  await upload({ [`${ODD}.toml`]: "[broken", "notes.txt": "hello", "good.scl": JUST_TRIAD });
  await answer("Replace");
  await reports(/^Added 1 file\s+notes\.txt: .+\s+presets\/<img.+\.toml:1: .+$/);
  assert.equal(readFileSync(inState(`presets/${ODD}.toml`), "utf8"), RINGING);
});

await step("a folder that is dropped on any page becomes a set", async () => {
  copyIn("../outside/snares/a.wav", wav(2400));
  copyIn("../outside/snares/b.wav", wav(1200));
  await goTo("Device");
  const desktop = await page.context().newCDPSession(page);
  const data = { items: [], files: [inState("../outside/snares")], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await desktop.send("Input.dispatchDragEvent", { type, x: 600, y: 400, data });
  }
  await reports(/^Added 2 files$/);
  await until(listed, ["snares", "hit.wav"]);
  assert.deepEqual(readFileSync(inState("samples/snares/b.wav")), wav(1200));
});

await step("an upload shows its progress, and a cancelled one leaves nothing", async () => {
  const link = await page.context().newCDPSession(page);
  const slowTo = (uploadThroughput) =>
    link.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 0,
      downloadThroughput: -1,
      uploadThroughput,
    });
  await link.send("Network.enable");
  await slowTo(30000);
  await upload({ "long.wav": wav(1000000) });
  const share = () => page.locator("progress").evaluate((bar) => bar.value);
  await until(share, (value) => value > 0 && value < 1);
  await button("Cancel the upload").click();
  await reports(/^Added 0 files\s+long\.wav: cancelled$/);
  await slowTo(-1);
  assert.ok(!existsSync(inState("samples/long.wav")));
});

await step("a deleted file is put back from the bin", async () => {
  await button("Delete hit.wav").click();
  await answer("Delete");
  await until(listed, ["snares"]);
  assert.ok(!existsSync(inState("samples/hit.wav")));
  await tab("Bin").click();
  await button("Put back samples/hit.wav").click();
  await until(listed, []);
  assert.deepEqual(readFileSync(inState("samples/hit.wav")), wav(4800));
});

await step("a whole set is deleted, and the bin emptied", async () => {
  await tab("Samples").click();
  await button("Delete snares").click();
  await answer("Delete");
  await until(listed, ["hit.wav"]);
  await tab("Bin").click();
  await button("Empty the bin").click();
  await answer("Delete");
  await until(listed, []);
});

await step("a backup brings files back, and a damaged one is refused", async () => {
  const backup = await download("Download a backup");
  rmSync(inState("tunings"), { recursive: true });
  const restore = async (buffer) => {
    await pick("Restore a backup", { name: "backup", mimeType: "", buffer });
    await answer("Restore");
  };
  await restore(Buffer.from("no archive"));
  await reports(/^Nothing was restored\s+\S+/);
  await restore(backup);
  await reports(/^Restored the backup$/);
  await tab("Tunings").click();
  await until(listed, ["good.scl", "just é.scl"]);
});

await browser.close();
