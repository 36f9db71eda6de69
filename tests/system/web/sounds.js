// Small files of the kinds that the daemon reads.

/** A name that would run a script if it were taken for markup. */
export const ODD = "<img src=x onerror=alert(1)>";

/** It rings for a minute, so that no test can miss its note. */
export const RINGING = 'format = 2\ncategory = "Mine"\ntags = ["endless"]\nenv.1.release = 60\n';

export const JUST_TRIAD = "a just triad\n3\n5/4\n3/2\n2/1\n";

/** Two packed voices, of which the second has algorithm 5. */
export function dx7Bank() {
  const bank = Buffer.alloc(256);
  bank.write("FIRST", 118);
  bank.write("<b>BOLD", 246);
  bank[128 + 110] = 4;
  return bank;
}

/** A sine that dies away, as a WAV file of 16 bits at 48 kHz. */
export function wav(frames) {
  const file = Buffer.alloc(44 + 2 * frames);
  file.write("RIFF....WAVEfmt ");
  file.writeUInt32LE(file.length - 8, 4);
  [16, 0x10001, 48000, 96000, 0x100002].forEach((word, n) => file.writeUInt32LE(word, 16 + 4 * n));
  file.write("data", 36);
  file.writeUInt32LE(2 * frames, 40);
  for (let n = 0; n < frames; n++) {
    file.writeInt16LE(Math.round(20000 * (1 - n / frames) * Math.sin(n / 10)), 44 + 2 * n);
  }
  return file;
}
