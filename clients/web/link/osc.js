// Single OSC messages, with the types that Descant sends.

/** @typedef {number | string | DataView} Argument */

/** @param {string} text */
function stringBytes(text) {
  const bytes = new TextEncoder().encode(text.replaceAll("\0", ""));
  return [...bytes, ...new Uint8Array(4 - (bytes.length % 4))];
}

/** @param {number} value */
function floatBytes(value) {
  const view = new DataView(new ArrayBuffer(4));
  view.setFloat32(0, value);
  return [...new Uint8Array(view.buffer)];
}

/**
 * @param {string} address
 * @param {(number | string)[]} values
 */
export function encode(address, values) {
  const tags = values.map((value) => (typeof value === "string" ? "s" : "f")).join("");
  return new Uint8Array(
    [address, `,${tags}`, ...values].flatMap((value) =>
      typeof value === "string" ? stringBytes(value) : floatBytes(value),
    ),
  );
}

const decoder = new TextDecoder();

/**
 * @param {ArrayBuffer} packet
 * @returns {{address: string, values: Argument[]}}
 */
export function decode(packet) {
  const bytes = new Uint8Array(packet);
  const view = new DataView(packet);
  let position = 0;

  /** @param {number} size */
  const pass = (size) => {
    const start = position;
    position += (size + 3) & ~3;
    return start;
  };
  const string = () => {
    const end = bytes.indexOf(0, position);
    return decoder.decode(bytes.subarray(pass(end + 1 - position), end));
  };
  /** @type {Record<string, () => Argument>} */
  const readers = {
    s: string,
    i: () => view.getInt32(pass(4)),
    h: () => Number(view.getBigInt64(pass(8))),
    f: () => Number(view.getFloat32(pass(4)).toPrecision(7)),
    d: () => view.getFloat64(pass(8)),
    T: () => 1,
    F: () => 0,
    b: () => {
      const size = view.getInt32(pass(4));
      return new DataView(packet, pass(size), size);
    },
  };
  const address = string();
  return { address, values: [...string().slice(1)].map((tag) => readers[tag]()) };
}

/**
 * @template T
 * @param {T[]} values
 * @returns {[string, T][]} Of a list of keys and values in turn.
 */
export const pairsOf = (values) =>
  values.flatMap((key, n) => (n % 2 ? [] : [[String(key), values[n + 1]]]));
