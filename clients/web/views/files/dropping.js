// Files and folders that are dropped on any page.
import { page } from "../../synth/state.js";
import { addFiles } from "./uploads.js";

/** @typedef {import("./uploads.js").Offered} Offered */

/**
 * @param {FileSystemEntry} entry
 * @param {string} folder
 * @returns {Promise<Offered[]>}
 */
async function filesIn(entry, folder) {
  if (entry.isFile) {
    const source = /** @type {FileSystemFileEntry} */ (entry);
    return [{ file: await new Promise((resolve, reject) => source.file(resolve, reject)), folder }];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} A hundred at a time. */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (some.length === 0) return found;
    for (const inner of some) found.push(...(await filesIn(inner, entry.name)));
  }
}

/** @param {DataTransferItem} item It can be read only during the drop's own event. */
function filesOfItem(item) {
  const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
  if (entry?.isDirectory) return filesIn(entry, "");
  return file ? [{ file, folder: "" }] : [];
}

export function listenToDrops() {
  const hasFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  const showTarget = (/** @type {boolean} */ is) => document.body.classList.toggle("dropping", is);
  window.addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    showTarget(true);
  });
  window.addEventListener("dragleave", () => showTarget(false));
  window.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    showTarget(false);
    page.set("files");
    const items = [...(event.dataTransfer?.items ?? [])];
    addFiles(Promise.all(items.map(filesOfItem)).then((all) => all.flat()));
  });
}
