// Plays blocks end to end. A worklet would be the usual way, but browsers offer none to a page that
// comes over plain HTTP from another machine.

const CUSHION_SECONDS = 0.12;
const LONGEST_LEAD_SECONDS = 0.4;

export class Player {
  #context;
  #nextFrame = 0;

  /** @param {number} rate At the daemon's rate, blocks meet on the sample. */
  constructor(rate) {
    this.#context = new AudioContext({ sampleRate: rate });
  }

  /** @param {import("./monitor.js").Block} block */
  play({ rate, left, right }) {
    if (rate !== this.#context.sampleRate) {
      this.close();
      this.#context = new AudioContext({ sampleRate: rate });
      this.#nextFrame = 0;
    }
    const context = this.#context;
    const lead = this.#nextFrame / rate - context.currentTime;
    if (lead > LONGEST_LEAD_SECONDS) return;
    if (lead <= 0) this.#nextFrame = Math.round((context.currentTime + CUSHION_SECONDS) * rate);

    const buffer = context.createBuffer(2, left.length, rate);
    buffer.copyToChannel(left, 0);
    buffer.copyToChannel(right, 1);
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(this.#nextFrame / rate);
    this.#nextFrame += left.length;
  }

  close() {
    void this.#context.close();
  }
}
