// The folders of the state directory, and what belongs in each.

/** @type {Record<string, {title: string, extensions: string[], about: string}>} */
export const KINDS = {
  presets: { title: "Presets", extensions: [".toml"], about: "Sounds that you save or add." },
  setups: { title: "Set-ups", extensions: [".toml"], about: "Set-ups that you save under Mix." },
  samples: {
    title: "Samples",
    extensions: [".wav", ".aif", ".aiff", ".aifc", ".flac", ".ogg"],
    about: "A folder of sound files becomes a set, and a single file a set of one.",
  },
  waves: {
    title: "Waves",
    extensions: [".wav", ".wavetable", ".wt"],
    about: "Single cycles and wavetables, for operators. A WAV file that is added here is a wave.",
  },
  dx7: { title: "DX7", extensions: [".syx", ".dx7"], about: "Banks, whose voices Browse lists." },
  tunings: { title: "Tunings", extensions: [".scl", ".kbm"], about: "Scala scales and key maps." },
  recordings: { title: "Recordings", extensions: [], about: "What Rec has recorded." },
};

/** A table or key that only a set-up has. */
const SETUP_MARK = /^\s*\[?\s*(part|bus)\s*[.\]]/m;
const MOST_TEXT_BYTES = 1 << 20;

/**
 * Where a file belongs, if anywhere. The kind on show settles a doubt.
 * @param {File} file
 * @param {string} folder That it came in, if any.
 * @param {string} shown
 */
export async function destinationOf(file, folder, shown) {
  const takes = (/** @type {string} */ kind) =>
    KINDS[kind]?.extensions.some((extension) => file.name.toLowerCase().endsWith(extension));
  let kind = [shown, ...Object.keys(KINDS)].find(takes);
  if (takes("setups")) {
    const text = await file.slice(0, MOST_TEXT_BYTES).text();
    kind = SETUP_MARK.test(text) ? "setups" : "presets";
  }
  if (!kind) return null;
  return { kind, name: kind === "samples" && folder ? `${folder}/${file.name}` : file.name };
}
