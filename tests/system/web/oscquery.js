import assert from "node:assert/strict";
import { once } from "node:events";
import { DiscoveredService } from "oscquery";
import WebSocket from "ws";
import { encode } from "../../../clients/web/link/osc.js";
import { decodeBuffer, get, port, tell, until } from "./daemon.js";

process.env.no_proxy = "127.0.0.1";
await tell("/part/3/filter/1/cutoff", 432);
const service = new DiscoveredService("127.0.0.1", port);
await service.update();
assert.equal(service.hostInfo.oscPort, port);

const methods = service.flat();
const argumentOf = (path) => methods.find((method) => method.full_path === path).arguments[0];
const { type, value, range, clipmode } = argumentOf("/part/3/filter/1/cutoff");
assert.deepEqual([type, value, range.min, range.max, clipmode], ["f", 432, 20, 20000, "both"]);
assert.deepEqual(argumentOf("/part/16/voice/mode").range.vals, ["poly", "mono", "legato"]);

// As Chataigne does: hundreds of LISTENs at once, and one message a frame.
const paths = methods
  .filter((method) => method.access === 3 && method.full_path.startsWith("/part/3/"))
  .map((method) => method.full_path);
assert.ok(paths.length > 400);
const socket = new WebSocket(`ws://127.0.0.1:${port}`);
const heard = new Map();
socket.on("message", (frame, isBinary) => {
  assert.ok(isBinary);
  const { address, values } = decodeBuffer(frame);
  heard.set(address, values);
});
await once(socket, "open");
for (const path of paths) socket.send(JSON.stringify({ COMMAND: "LISTEN", DATA: path }));
socket.send(encode("/part/3/pan", [0.5]));
await until(() => get("/part/3/pan"), 0.5);

await tell("/part/2/gain", 0.75);
await tell("/part/3/gain", 0.75);
await until(() => [...heard], [["/part/3/gain", [0.75]]]);
await tell("/part/3/preset/load", "init");
await until(() => heard.get("/part/3/filter/1/cutoff"), [1000]);

socket.close(1000);
assert.equal((await once(socket, "close"))[0], 1000);
