// Plays patterns through Strudel's own scheduler, OSC output and bridge, to a loopback UDP port.
//
// Usage: node play.js PORT, with a JSON list of {code, cycles, start} on standard input. `start` is
// in Unix seconds, or null for a second from now. The scheduler's clock is simulated, so all is
// sent at once, with the timetags of a punctual player.
import { Socket } from "node:dgram";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { register } from "node:module";
import { Server } from "node:net";
import WebSocket from "ws";

const LOOPBACK = "127.0.0.1";
const LEAD = 0.11; // seconds from the scheduler's start to cycle 0

/** Starts the bridge on loopback ports of its own, instead of 8080 and 57120. */
async function startBridge(udpPort, onSent) {
  const { bind, send } = Socket.prototype;
  const { listen } = Server.prototype;
  let server;
  Socket.prototype.bind = function (_port, _host, done) {
    return bind.call(this, 0, LOOPBACK, done);
  };
  Socket.prototype.send = function (packet, offset, length) {
    send.call(this, packet, offset, length, udpPort, LOOPBACK, onSent);
  };
  Server.prototype.listen = function () {
    server = this;
    return listen.call(this, 0, LOOPBACK);
  };
  await import("@strudel/osc/server.js");
  if (!server.listening) await once(server, "listening");
  globalThis.WebSocket = class extends WebSocket {
    constructor() {
      super(`ws://${LOOPBACK}:${server.address().port}`);
    }
  };
}

let onSent;
await startBridge(Number(process.argv[2]), (error) => onSent(error));

const realNow = Date.now;
let seconds = 0;
Date.now = () => seconds * 1000;

register("./bundler_entries.js", import.meta.url);
const core = await import("@strudel/core");
const mini = await import("@strudel/mini");
await core.evalScope(core, mini, import("@strudel/tonal"), import("@strudel/osc"));
mini.miniAllStrings();

async function play({ code, cycles, start }) {
  const due = [];
  let tick;
  seconds = (start ?? realNow() / 1000 + 1) - LEAD;
  const scheduler = new core.Cyclist({
    getTime: () => seconds,
    onTrigger: (hap, _deadline, _duration, cps, target) => due.push([hap, cps, target]),
    onError: (error) => {
      throw error;
    },
    setInterval: (callback) => (tick = callback),
    clearInterval: () => {},
  });
  await scheduler.setPattern((0, eval)(code).osc());
  await scheduler.start();
  while (scheduler.lastEnd < cycles) {
    seconds += 0.1;
    tick();
  }
  for (const [hap, cps, target] of due.filter(([hap]) => hap.whole.begin < cycles)) {
    const sent = new Promise((resolve) => (onSent = resolve));
    await hap.context.onTrigger(hap, seconds, cps, target);
    const error = await sent;
    if (error) throw error;
  }
}

for (const pattern of JSON.parse(readFileSync(0, "utf8"))) await play(pattern);
process.exit(0);
