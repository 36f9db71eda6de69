// Writes a workload for scsynth -N.
// Usage: sclang score.scd PATH SAMPLE PATCH DECAY SECONDS (HERTZ PAN BEGIN)...
var path = thisProcess.argv[0], sample = thisProcess.argv[1], patch = thisProcess.argv[2].asSymbol;
var numbers = thisProcess.argv.drop(3).collect(_.asFloat);
var envelope = { |gate| EnvGen.kr(Env.adsr(0.01, numbers[0], 0.6, 0.3, curve: \lin), gate) };
var sources = (
	fm: { |hertz, gate|
		var phase = [3, 2, 1].inject(0, { |input, ratio|
			SinOsc.ar(hertz * ratio, input) * (envelope.(gate) * 1.5)
		});
		SinOsc.ar(hertz, phase)
	},
	sub: { |hertz, gate| RLPF.ar(Saw.ar(hertz), 300 * (2 ** (4 * envelope.(gate))), 0.5) },
	// A gain of 1.05 gives MoogFF the resonance that Descant's Q of 2 has at this level.
	supersaw: { |hertz, gate|
		var saws = Saw.ar(hertz * (1 + (0.1 * [-0.11, 0.062, -0.0195, 0, 0.0199, -0.063, 0.107])));
		MoogFF.ar(Splay.ar(saws), 300 * (2 ** (4 * envelope.(gate))), 1.05)
	},
	// Its carriers have envelopes of their own, so the voice needs no other.
	dx7: { |hertz, gate|
		var level = { |peak| EnvGen.kr(Env([1, 0.5946] * peak, [17.83], \exp), gate) };
		var top = level.(0.5pi);
		var four = SinOsc.ar(hertz, SinOsc.ar(hertz * 2, SinOscFB.ar(hertz, top / 4) * top) * level.(0.5pi));
		var two = SinOsc.ar(hertz * 3) * level.(0.5pi);
		(SinOsc.ar(hertz, four * level.(0.5pi)) * level.(0.5)) + (SinOsc.ar(hertz, two) * level.(0.5))
	},
	// PlayBuf's interpolation is always cubic. All its inputs are constant, which is its fastest case.
	sample: { |hertz, gate, begin|
		PlayBuf.ar(2, 0, BufRateScale.ir(0) * \rate.ir, 1, begin * BufFrames.ir(0), loop: 1)
	}
);
var voice = SynthDef(\voice, { |hertz = 440, pan = 0, gate = 1|
	var source = sources[patch].(hertz, gate, \begin.ir), level = if(patch == \dx7) { 1 } { envelope.(gate) } / 128;
	Out.ar(0, if(source.isArray) {
		Balance2.ar(source[0], source[1], pan, level)
	} {
		Pan2.ar(source, pan, level)
	})
});
var notes = numbers.drop(2).clump(3).collect { |note, n|
	[0.0, [\s_new, \voice, 1000 + n, 0, 0,
		\hertz, note[0], \rate, note[0] / 60.midicps, \pan, note[1], \begin, note[2]]]
};
var setUp = [[0.0, [\d_recv, voice.asBytes]], [0.0, [\b_allocRead, 0, sample]]];
Score.write(setUp ++ notes ++ [[numbers[1], [\c_set, 0, 0]]], path);
0.exit;
