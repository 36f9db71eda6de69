import { svg } from "./dom.js";

/** Strokes in a square of 24. */
const STROKES = {
  play: "M3 5h18v14H3zM9 13v6M15 13v6M8 5v8h2V5M14 5v8h2V5",
  browse: "M4 10.5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0-13 0M15.5 15.5L20 20",
  mix: "M6 4v16M12 4v16M18 4v16M3.5 15h5M9.5 8h5M15.5 13h5",
  edit: "M6.3 19a8.5 8.5 0 1 1 11.4 0M12 12.5l3.5-4.5",
  device: "M7 7h10v10H7zM10 3v4M14 3v4M10 17v4M14 17v4M3 10h4M3 14h4M17 10h4M17 14h4",
  files: "M3 5h6l2 3h10v11H3z",
  previous: "M15 5l-7 7l7 7",
  next: "M9 5l7 7l-7 7",
  undo: "M8 5L4 9l4 4M4 9h11a5 5 0 0 1 0 10h-5",
  redo: "M16 5l4 4l-4 4M20 9H9a5 5 0 0 0 0 10h5",
  more: "M5 11.5v1M12 11.5v1M19 11.5v1",
  star: "M12 3.5l2.6 5.6l6.1 .8l-4.5 4.2l1.2 6l-5.4-3l-5.4 3l1.2-6L3.3 9.9l6.1-.8z",
  start: "M8 5l11 7l-11 7z",
  stop: "M6 6h12v12H6z",
  upload: "M12 15V4M7 9l5-5l5 5M4 16v4h16v-4",
  download: "M12 4v11M7 10l5 5l5-5M4 16v4h16v-4",
  bin: "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5",
};

/** @typedef {keyof typeof STROKES} IconName */

/** @param {IconName} name */
export const icon = (name) =>
  svg(
    "svg",
    { class: `icon ${name}-icon`, viewBox: "0 0 24 24", "aria-hidden": true },
    svg("path", { d: STROKES[name] }),
  );
