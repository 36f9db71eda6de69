// The files of one kind, or the bin.
import { call, fileRoute } from "../../link/http.js";
import { counted } from "../../synth/names.js";
import { effect } from "../../synth/signal.js";
import { confirmed } from "../../widgets/dialog.js";
import { button, hint, html, signButton } from "../../widgets/dom.js";
import { icon } from "../../widgets/icons.js";
import { reported } from "../../widgets/notice.js";
import { KINDS } from "./kinds.js";
import { BIN, filesChanged, formatSize, listing } from "./store.js";

/** @typedef {import("./store.js").Stored} Stored */
/** @typedef {import("./store.js").Binned} Binned */

const ABOUT_BIN = "What was deleted or replaced. The oldest make way when it is full.";

/** @type {Set<string>} The sets of samples that are unfolded. */
const unfolded = new Set();

/** @param {number} seconds Since 1970. */
const formatDate = (seconds) =>
  new Date(1000 * seconds).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** @type {(name: string, ...details: string[]) => HTMLElement} */
const described = (name, ...details) =>
  html("div.about", {}, html("b", {}, name), html("span", {}, details.join(" · ")));

/**
 * @param {string} kind
 * @param {string} title
 * @param {Stored[]} files
 */
function deleteButton(kind, title, files) {
  return signButton(icon("bin"), `Delete ${title}`, async () => {
    if (!(await confirmed(`Delete “${title}”?`, "Delete"))) return;
    for (const { name } of files) {
      const removal = call("DELETE", fileRoute(kind, name));
      if (!(await reported(removal, "Not deleted", `Deleted ${title}`))) break;
    }
    filesChanged(kind);
  });
}

/**
 * @param {string} kind
 * @param {Stored} file
 */
function fileRow(kind, file) {
  const bare = file.name.replace(/.*\//, "");
  const link = { href: fileRoute(kind, file.name), download: bare, title: "Download" };
  return html(
    "li",
    {},
    described(bare, formatSize(file.size), formatDate(file.modified)),
    html("a.button.sign", { ...link, "aria-label": `Download ${file.name}` }, icon("download")),
    deleteButton(kind, file.name, [file]),
  );
}

/**
 * @param {string} set
 * @param {Stored[]} files
 */
function setRow(set, files) {
  const size = formatSize(files.reduce((sum, file) => sum + file.size, 0));
  const details = html(
    "details",
    { open: unfolded.has(set) },
    html("summary", {}, described(set, counted(files.length, "file"), size)),
    html("ul.entries", {}, ...files.map((file) => fileRow("samples", file))),
  );
  details.addEventListener("toggle", () => unfolded[details.open ? "add" : "delete"](set));
  return html("li.set", {}, details, deleteButton("samples", set, files));
}

/**
 * @param {string} kind
 * @param {Stored[]} files
 */
function storedRows(kind, files) {
  const setOf = (/** @type {Stored} */ { name }) => name.replace(/\/?[^/]*$/, "");
  const inSet = (/** @type {string} */ set) => files.filter((file) => setOf(file) === set);
  const sets = [...new Set(files.map(setOf))].filter(Boolean);
  const single = inSet("");
  if (kind === "recordings") single.sort((a, b) => b.modified - a.modified);
  return [...sets.map((set) => setRow(set, inSet(set))), ...single.map((x) => fileRow(kind, x))];
}

/** @param {Binned} binned */
function binRow({ id, path, size, removed }) {
  const putBack = async () => {
    await reported(call("POST", fileRoute(BIN, id)), "Not put back", `${path} is back`);
    filesChanged(path);
  };
  return html(
    "li",
    {},
    described(path, formatSize(size), formatDate(removed)),
    button("Put back", putBack, { "aria-label": `Put back ${path}` }),
  );
}

async function emptyBin() {
  if (!(await confirmed("Delete all that is in the bin, for good?", "Delete"))) return;
  await reported(call("DELETE", `/files/${BIN}`), "Not emptied");
  filesChanged();
}

export function fileList() {
  const element = html("div.listing", { tabindex: -1 });
  effect(() => {
    const { kind, error, files } = listing.get();
    const rows =
      kind === BIN
        ? /** @type {Binned[]} */ (files).map(binRow)
        : storedRows(kind, /** @type {Stored[]} */ (files));
    const about = `${KINDS[kind]?.about ?? ABOUT_BIN}${rows.length > 0 ? "" : " Nothing yet."}`;
    const hadFocus = element.contains(document.activeElement);
    element.replaceChildren(
      error ? html("p.problem", { role: "alert" }, error) : hint(kind && about),
      html("ul.entries", {}, ...rows),
      button("Empty the bin", emptyBin, { class: "danger", hidden: kind !== BIN || !rows[0] }),
    );
    if (hadFocus) element.focus();
  });
  return element;
}
