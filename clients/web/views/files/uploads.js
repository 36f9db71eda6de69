// Uploads, one batch at a time, with their progress and what went wrong.
import { call, fileRoute } from "../../link/http.js";
import { counted } from "../../synth/names.js";
import { effect, Signal } from "../../synth/signal.js";
import { confirmed } from "../../widgets/dialog.js";
import { button, html, live, shownIf } from "../../widgets/dom.js";
import { destinationOf } from "./kinds.js";
import { filesChanged, filesOf, shownKind } from "./store.js";

/** @typedef {{file: File, folder: string}} Offered */
/** @typedef {{file: File, route: string, name: string}} Upload */

const progress = new Signal(/** @type {{name: string, share: number} | null} */ (null));
const outcome = new Signal({ summary: "", problems: /** @type {string[]} */ ([]) });
let cancelling = new AbortController();
let lastBatch = Promise.resolve();

/**
 * @param {Upload[]} uploads
 * @param {string[]} problems Those that are known already.
 * @param {(count: number) => string} summaryOf
 */
async function run(uploads, problems, summaryOf) {
  const { signal } = (cancelling = new AbortController());
  const total = uploads.reduce((sum, { file }) => sum + file.size, 1);
  let [bytesDone, count] = [0, 0];
  outcome.set({ summary: "", problems: [] });
  for (const { file, route, name } of uploads) {
    if (signal.aborted) break;
    const onProgress = (/** @type {number} */ bytes) =>
      progress.set({ name, share: (bytesDone + bytes) / total });
    onProgress(0);
    const { error } = await call("PUT", route, { body: file, onProgress, signal });
    if (error) problems.push(error.includes(name) ? error : `${name}: ${error}`);
    else count++;
    bytesDone += file.size;
  }
  progress.set(null);
  outcome.set({ summary: summaryOf(count), problems });
  filesChanged(...uploads.map(({ route }) => route));
}

/** @param {() => Promise<void>} batch */
function inTurn(batch) {
  const fail = (/** @type {Error} */ error) =>
    outcome.set({ summary: "", problems: [error.message] });
  lastBatch = lastBatch.then(batch).catch(fail);
}

/** @param {{kind: string, name: string}[]} places Those that a file has already. */
async function takenOf(places) {
  const lists = await Promise.all([...new Set(places.map(({ kind }) => kind))].map(filesOf));
  return places.filter(({ kind, name }) =>
    lists
      .find((list) => list.kind === kind)
      ?.files.some((/** @type {{name: string}} */ file) => file.name === name),
  );
}

/** @param {Offered[]} offered */
async function add(offered) {
  const places = [];
  const problems = [];
  for (const { file, folder } of offered.filter((one) => !one.file.name.startsWith("."))) {
    const place = await destinationOf(file, folder, shownKind.get());
    if (place) places.push({ ...place, file, route: fileRoute(place.kind, place.name) });
    else problems.push(`${file.name}: Descant reads no files of this type`);
  }
  const taken = await takenOf(places);
  const others = taken.length > 1 ? ` and ${counted(taken.length - 1, "other file")}` : "";
  if (taken[0] && !(await confirmed(`Replace “${taken[0].name}”${others}?`, "Replace"))) return;
  if (places[0]) shownKind.set(places[0].kind);
  await run(places, problems, (count) => `Added ${counted(count, "file")}`);
}

/** @param {Offered[] | Promise<Offered[]>} offered */
export const addFiles = (offered) => inTurn(async () => add(await offered));

/** @param {File} file */
export const restoreBackup = (file) =>
  inTurn(() =>
    run([{ file, route: "/backup", name: file.name }], [], (count) =>
      count ? "Restored the backup" : "Nothing was restored",
    ),
  );

export function uploadReport() {
  const bar = html("progress", { "aria-label": "Upload" });
  const name = live("span", () => progress.get()?.name ?? "");
  const problems = html("ul.problem");
  effect(() => (bar.value = progress.get()?.share ?? 0));
  effect(() => problems.replaceChildren(...outcome.get().problems.map((x) => html("li", {}, x))));
  const cancel = button("Cancel", () => cancelling.abort(), { "aria-label": "Cancel the upload" });
  const summary = live("p", () => outcome.get().summary);
  return html(
    "div.uploads",
    {},
    shownIf(() => progress.get(), html("div.progress", {}, name, bar, cancel)),
    html("div", { role: "status" }, summary, problems),
  );
}
