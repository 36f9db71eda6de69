// Four bars for electric piano, bass, bell and drums. Needs Descant.sc and a running descantd.
(
var synth = Descant.default;
var roots = [0, -2, -4, -3];
var voice = { |part ... pairs| Pbind(\type, \descant, \part, part, \scale, Scale.minor, *pairs) };

[\epiano, \bass, \bell].do { |name, index| synth.preset(name, index + 1) };

Ppar([
	voice.(1,
		\degree, Pseq(roots).dupEach(2) + [0, 2, 4, 6],
		\dur, Pseq([1.5, 2.5], inf),
		\strum, 0.03,
		\velocity, Pwhite(55, 75)
	),
	voice.(2,
		\octave, 3,
		\degree, Pseq(roots).dupEach(4) + Pseq([0, 0, 7, 4], inf),
		\dur, Pseq([1.5, 1, 0.5, 1], inf),
		\legato, 0.6,
		\velocity, 100
	),
	voice.(3,
		\octave, 6,
		\degree, Pseq([Rest(), 4, 6, 7, Rest(), 6, 4, 2], 2),
		\velocity, 60,
		\pan, Pwhite(-0.7, 0.7),
		'env/1/release', Pseries(0.3, 0.05)
	),
	voice.(4,
		\preset, Pseq([[\bd, \hh], \hh, [\sn, \hh], \hh], 8),
		\dur, 0.5,
		\velocity, Pseq([100, 60], inf)
	)
]).play(TempoClock(132 / 60))
)
