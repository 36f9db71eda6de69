// sclang score.scd PATH PATCH DECAY SECONDS (HERTZ PAN)...: writes a workload for scsynth -N.
var path = thisProcess.argv[0], patch = thisProcess.argv[1].asSymbol;
var numbers = thisProcess.argv.drop(2).collect(_.asFloat);
var envelope = { |gate| EnvGen.kr(Env.adsr(0.01, numbers[0], 0.6, 0.3, curve: \lin), gate) };
var sources = (
	fm: { |hertz, gate|
		var phase = [3, 2, 1].inject(0, { |input, ratio|
			SinOsc.ar(hertz * ratio, input) * (envelope.(gate) * 1.5)
		});
		SinOsc.ar(hertz, phase)
	},
	sub: { |hertz, gate| RLPF.ar(Saw.ar(hertz), 300 * (2 ** (4 * envelope.(gate))), 0.5) }
);
var voice = SynthDef(\voice, { |hertz = 440, pan = 0, gate = 1|
	Out.ar(0, Pan2.ar(sources[patch].(hertz, gate), pan, envelope.(gate) / 128))
});
var notes = numbers.drop(2).clump(2).collect { |note, n|
	[0.0, [\s_new, \voice, 1000 + n, 0, 0, \hertz, note[0], \pan, note[1]]]
};
Score.write([[0.0, [\d_recv, voice.asBytes]]] ++ notes ++ [[numbers[1], [\c_set, 0, 0]]], path);
0.exit;
