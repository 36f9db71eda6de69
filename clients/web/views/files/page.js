// Adding, fetching and deleting files, and the backup of them all.
import { hasFullAccess } from "../../link/access.js";
import { poll } from "../../link/poll.js";
import { effect } from "../../synth/signal.js";
import { page } from "../../synth/state.js";
import { confirmed } from "../../widgets/dialog.js";
import { button, card, hint, html, shownIf } from "../../widgets/dom.js";
import { icon } from "../../widgets/icons.js";
import { tabs } from "../../widgets/tabs.js";
import { listenToDrops } from "./dropping.js";
import { KINDS } from "./kinds.js";
import { fileList } from "./listing.js";
import { BIN, refreshListing, shownKind } from "./store.js";
import { addFiles, restoreBackup, uploadReport } from "./uploads.js";

const POLL_MS = 4000;

/**
 * @param {string} label
 * @param {import("../../widgets/dom.js").Attributes} attributes Of the input.
 * @param {(files: File[]) => void} take
 */
function picker(label, attributes, take) {
  const input = html("input", { type: "file", hidden: true, ...attributes });
  input.addEventListener("change", () => {
    if (input.files?.length) take([...input.files]);
    input.value = "";
  });
  return [button(label, () => input.click()), input];
}

function addCard() {
  const add = (/** @type {File[]} */ files) =>
    addFiles(
      files.map((file) => ({ file, folder: file.webkitRelativePath.split("/").at(-2) ?? "" })),
    );
  const target = html(
    "div.drop",
    {},
    icon("upload"),
    html("p", {}, "Drop presets, DX7 banks, waves, tunings or a folder of samples"),
    html(
      "div.answers",
      {},
      ...picker("Choose files", { multiple: true }, add),
      ...picker("Choose a folder", { webkitdirectory: true }, add),
    ),
  );
  return card("adding", "Add", [], target, uploadReport());
}

function backupCard() {
  const restore = async (/** @type {File[]} */ [file]) => {
    const question = `Restore “${file.name}”? It replaces files of the same names, and what every part plays.`;
    if (await confirmed(question, "Restore")) restoreBackup(file);
  };
  return card(
    "backup",
    "Backup",
    [],
    hint("One archive of your files and the present sounds, without recordings or the config."),
    html(
      "div.answers",
      {},
      html("a.button", { href: "/backup", download: "" }, "Download a backup"),
      ...picker("Restore a backup", { name: "backup" }, restore),
    ),
  );
}

function listCard() {
  const kinds = [...Object.keys(KINDS), BIN];
  const titles = kinds.map((kind) => KINDS[kind]?.title ?? "Bin");
  const chosen = {
    get: () => kinds.indexOf(shownKind.get()),
    set: (/** @type {number} */ index) => shownKind.set(kinds[index]),
  };
  const element = card("stored", "Your files", [], tabs("Kind", titles, chosen), fileList());
  effect(() => page.get() === "files" && refreshListing());
  poll(element, () => hasFullAccess() && refreshListing(), POLL_MS);
  return element;
}

export function filesPage() {
  listenToDrops();
  // Without access, the list says how to get it.
  const [adding, backup] = [addCard(), backupCard()].map((one) => shownIf(hasFullAccess, one));
  return html("div.files", {}, adding, listCard(), backup);
}
