// The user's files on the daemon's machine.
import { call } from "../../link/http.js";
import { query } from "../../link/link.js";
import { forgetLibrary } from "../../synth/library.js";
import { Signal } from "../../synth/signal.js";

/** @typedef {{name: string, size: number, modified: number}} Stored */
/** @typedef {{id: string, path: string, size: number, removed: number}} Binned */

export const BIN = "bin";

/** A kind, or the bin. */
export const shownKind = new Signal("presets");
export const listing = new Signal({ kind: "", error: "", files: /** @type {unknown[]} */ ([]) });

/** @param {string} kind */
export async function filesOf(kind) {
  const { error, text } = await call("GET", `/files/${kind}`);
  return { kind, error, files: error ? [] : JSON.parse(text) };
}

export async function refreshListing() {
  const found = await filesOf(shownKind.get());
  const isNews = JSON.stringify(found) !== JSON.stringify(listing.get());
  if (isNews && found.kind === shownKind.get()) listing.set(found);
}

/**
 * The other pages offer these files by name.
 * @param {string[]} places Their routes, or their paths in the state directory.
 */
export function filesChanged(...places) {
  refreshListing();
  if (places.some((place) => /^(\/files)?\/?(presets|dx7|backup)/.test(place))) forgetLibrary();
  for (const noun of ["setup", "sample", "wave", "tuning"]) query(`/${noun}/list`);
}

/** @param {number} bytes */
export function formatSize(bytes) {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), 3);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["B", "kB", "MB", "GB"][power]}`;
}
