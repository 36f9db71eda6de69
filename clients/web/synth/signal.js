// Values that redraw what was drawn from them, once a frame at most.

/** @type {(() => void) | null} */
let running = null;
/** @type {Set<() => void>} */
const due = new Set();

/** @template T */
export class Signal {
  /** @type {Set<() => void>} */
  #readers = new Set();
  #value;

  /** @param {T} value */
  constructor(value) {
    this.#value = value;
  }

  get() {
    if (running) this.#readers.add(running);
    return this.#value;
  }

  /** @param {T} value */
  set(value) {
    if (value === this.#value) return;
    this.#value = value;
    if (due.size === 0 && this.#readers.size > 0) requestAnimationFrame(runDue);
    for (const reader of this.#readers) due.add(reader);
    this.#readers.clear();
  }
}

/**
 * Signals by name, each made when it is first wanted.
 * @template T
 * @param {T} initial
 * @returns {(name: string) => Signal<T>}
 */
export function signalsByName(initial) {
  const all = new Map();
  return (name) => all.get(name) ?? all.set(name, new Signal(initial)).get(name);
}

/**
 * Runs `draw` now, and again after any signal that it read has changed. Effects last for good.
 * @param {() => void} draw
 */
export function effect(draw) {
  const outer = running;
  running = draw;
  try {
    draw();
  } finally {
    running = outer;
  }
}

function runDue() {
  const batch = [...due];
  due.clear();
  batch.forEach(effect);
}
