// The daemon that test_web.py has started, as seen over UDP.
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { decode, encode } from "../../../clients/web/link/osc.js";

export const port = Number(process.env.DESCANT_PORT);
if (!port) throw new Error("Run this through test_web.py");

export const stateFolder = process.env.DESCANT_STATE;
export const PATIENCE_MS = 60000;

export const decodeBuffer = (buffer) => decode(new Uint8Array(buffer).buffer);

/** Sends a message, and returns the replies as [address, ...values] once it has taken effect. */
export async function tell(address, ...values) {
  const socket = createSocket("udp4");
  const replies = [];
  socket.on("message", (packet) => {
    const reply = decodeBuffer(packet);
    if (reply.address === "/synced") socket.emit("synced");
    else replies.push([reply.address, ...reply.values]);
  });
  for (const packet of [encode(address, values), encode("/sync", [1])]) {
    socket.send(packet, port, "127.0.0.1");
  }
  await once(socket, "synced", { signal: AbortSignal.timeout(PATIENCE_MS) }).finally(() =>
    socket.close(),
  );
  return replies;
}

export const get = async (address) => (await tell(address))[0][1];

export async function voices() {
  const [status] = await tell("/status");
  return status[status.indexOf("voices") + 1];
}

/** Waits until read() gives `wanted`, or something that `wanted` accepts if it is a function. */
export async function until(read, wanted = true) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const value = await read();
    if (typeof wanted === "function" ? wanted(value) : isDeepStrictEqual(value, wanted))
      return value;
    if (Date.now() > deadline)
      throw new Error(`${read} gave ${JSON.stringify(value)}, not ${wanted}`);
    await sleep(40);
  }
}

export const holds = (address, wanted) => until(() => get(address), wanted);
export const near = (wanted, margin) => (value) => Math.abs(value - wanted) <= margin;
export const above = (least) => (value) => value > least;
export const matching = (pattern) => (text) => pattern.test(text);

/** Puts a file into the state directory, behind the daemon's back. */
export function copyIn(path, contents) {
  mkdirSync(dirname(`${stateFolder}/${path}`), { recursive: true });
  writeFileSync(`${stateFolder}/${path}`, contents);
}

/** @param {"stop" | "start" | "guard"} action The last restarts it with a password. */
export async function control(action) {
  console.log(action);
  await once(process.stdin.resume(), "data");
  process.stdin.pause();
}
