"""What Strudel's workshop teaches, sent by its real packages. A cycle is 2 s; see sample_sets.py.

A pattern should sound as it does in Strudel's own player.
"""
import numpy as np
import pytest
from pytest import approx

from live_coding import Pattern, send_from_strudel
from recorder import Recorder, hertz
from relay import Relay
from sample_sets import AMEN_SECONDS, STEPS
from sound import CENTRE, LEFT, RIGHT, Sound, decibels

SEND = send_from_strudel
pattern = pytest.mark.pattern


@pattern('s("tone:0 [tone:1 tone:2] ~ tone:3")')
def test_a_rhythm_of_numbered_files(sound):
    assert sound.onsets == approx([0, 0.5, 0.75, 1.5], abs=0.001)
    assert sound.lengths == approx([0.2] * 4, abs=0.002)
    assert [sound[time:time + 0.2].pitch for time in sound.onsets] == approx(
        [220, 330, 440, 550], rel=0.002)


@pattern('s("bd hh sd oh")')
def test_drum_names_play_without_any_files(sound):
    kick, hat, snare, open_hat = sound.steps(4, start=0, stop=0.2)
    assert min(drum.level for drum in (kick, hat, snare, open_hat)) > 0.02
    assert kick.centroid < 150 < snare.centroid < 5000 < min(hat.centroid, open_hat.centroid)
    assert sound[1.65:1.75].level > 3 * sound[0.65:0.75].level


@pattern('s("sd sd:1 bd ~").bank("RolandTR909")')
def test_a_bank_plays_its_files_or_else_the_plain_drum(sound):
    assert [sound[0:0.2].pitch, sound[0.5:0.7].pitch] == approx([700, 900], rel=0.002)
    assert sound[1:1.2].centroid < 150 and sound[1:1.2].level > 0.1


@pattern('note("48 eb3 g4 69.5").s("sine")')
def test_notes_are_midi_numbers_or_names(sound):
    assert sound.pitches(4, start=0.2, stop=0.45) == approx(
        hertz(np.array([48, 51, 67, 69.5])), rel=0.002)


@pattern('note("c e g b")')
def test_notes_need_neither_a_sound_nor_an_octave(sound):
    assert sound.pitches(4, start=0.2, stop=0.45) == approx(
        hertz(np.array([48, 52, 55, 59])), rel=0.002)


@pattern('s("sine sawtooth square triangle").note("a3")')
def test_the_plain_waves(sound):
    harmonics = [[wave.partial(220 * n) / wave.partial(220) for n in (2, 3)]
                 for wave in sound.steps(4, start=0.2, stop=0.45)]
    assert np.array(harmonics) == approx(
        np.array([[0, 0], [1 / 2, 1 / 3], [0, 1 / 3], [0, 1 / 9]]), abs=0.02)


@pattern('s("white pink brown").clip(0.8)')
def test_the_noises(sound):
    slopes = [decibels(noise.band(3200, 6400) / noise.band(400, 800)) / 3
              for noise in sound.steps(3, stop=0.5)]
    assert slopes == approx([0, -3, -6], abs=0.7)


@pattern('n("0 2 4 7").scale("A3:minor").s("gm_flute")')
def test_a_scale_on_a_general_midi_sound(sound):
    assert sound.pitches(4, start=0.25, stop=0.48) == approx(
        hertz(np.array([57, 60, 64, 69])), rel=0.01)
    assert sound[0.25:0.48].partial(440) > 0.01 * sound[0.25:0.48].partial(220)  # no plain sine


@pattern('chord("C Am").voicing().s("sine").gain(0.5)')
def test_voiced_chords(sound):
    for chord, classes in zip(sound.steps(2, start=0.3, stop=0.95), [{0, 4, 7}, {9, 0, 4}]):
        assert {note % 12 for note in range(45, 90) if chord.partial(hertz(note)) > 0.1} == classes


@pattern('note("c2 c3 g1 43").s("drone").clip(0.5)')
def test_a_file_has_its_own_pitch_at_c2(sound):
    assert sound.pitches(4) == approx(440 * 2 ** (np.array([0, 12, -5, 7]) / 12), rel=0.002)


@pattern('s("steps").speed("<2 -1>")', cycles=2)
def test_speed_and_reverse(sound):
    assert sound.pitches(8, seconds=1, stop=0.12) == approx(np.array(STEPS) * 2, rel=0.003)
    assert sound[2:].pitches(8) == approx(STEPS[::-1], rel=0.002)
    assert sound.lengths == approx([1, 2], abs=0.012)


@pattern('s("steps*2").begin("0.25 0.75").end("0.5 0.875")')
def test_begin_and_end_take_a_slice(sound):
    assert sound.lengths == approx([0.5, 0.25], abs=0.012)
    assert sound.pitches(2) == approx([600, 1000], rel=0.002)


@pattern('s("steps").chop(4).rev()')
def test_chop_cuts_a_file_into_pieces(sound):
    assert sound.pitches(8) == approx([1000, 1100, 800, 900, 600, 700, 400, 500], rel=0.002)


@pattern('s("steps").loopAt(2).chop(8)', cycles=2)
def test_loop_at_stretches_a_file_over_cycles(sound):
    assert sound.pitches(8, seconds=4) == approx(np.array(STEPS) / 2, rel=0.003)
    assert sound.lengths == approx([4], abs=0.012)


@pattern('s("steps").splice(8, "7 0 3 5")')
def test_splice_fits_each_slice_to_its_step(sound):
    assert sound.pitches(4, stop=0.47) == approx([550, 200, 350, 450], rel=0.003)


@pattern('cat(s("loop_amen"), s("loop_amen").fit(), s("loop_amen").fit().slice(4, "2 3 0 1"))',
         cycles=3)
def test_a_real_break_is_fitted_and_rearranged(sound):
    assert sound[0:AMEN_SECONDS].level > 0.05 and sound[AMEN_SECONDS + 0.012:1.99].level == 0
    assert sound[3.9:4].level > 0.01
    assert sound[4:5].likeness(sound[3:4]) > 0.97 and sound[5:6].likeness(sound[2:3]) > 0.97


@pattern('cat(s("drone*2").clip("0.5 0.2"), s("drone tone ~ ~").cut(1))', cycles=2)
def test_clip_and_cut_shorten_a_file(sound):
    assert sound.lengths == approx([0.5, 0.2, 0.7], abs=0.012)
    assert sound[2.51:2.69].partial(440) < 0.001


@pattern('s("steps").loop(1).loopBegin(0.125).loopEnd(0.375)')
def test_a_loop_repeats_until_the_event_ends(sound):
    assert sound.pitches(8) == approx([400] + [500, 600] * 3 + [500], rel=0.002)
    assert sound.lengths == approx([2], abs=0.012)


@pattern('n("0 1 2 3").s("tone").jux(rev)')
def test_jux_plays_another_version_on_the_right(sound):
    assert sound.side(LEFT).pitches(4) == approx([220, 330, 440, 550], rel=0.002)
    assert sound.side(RIGHT).pitches(4) == approx([550, 440, 330, 220], rel=0.002)


@pattern('s("tone:2*4").gain("1 0.5 0.25 1").velocity("1!3 0.5").postgain("1 1.5")')
def test_gain_velocity_and_postgain_are_plain_factors(sound):
    assert sound.levels(4) == approx(CENTRE * np.array([1, 0.5, 0.375, 0.75]), rel=0.02)


@pattern('note("<69 36>").s("<sine drone>").adsr(".2:.4:.5:.4").clip(0.5)', cycles=2)
def test_an_adsr_on_a_synth_and_on_a_file(sound):
    for note in sound[0:2], sound[2:4]:
        levels = [note[time - 0.01:time + 0.01].level for time in (0.1, 0.4, 0.8, 1.2, 1.5)]
        assert levels == approx(CENTRE * np.array([0.5, 0.75, 0.5, 0.25, 0]), abs=0.03)


@pattern('note("a2*4").s("sawtooth").lpf("20000 440 880 880").lpq("0 0 0 12")')
def test_a_low_pass_with_resonance_in_decibels(sound):
    plain, dull, flat, resonant = sound.steps(4, start=0.2, stop=0.45)
    gains = [decibels(each.partial(at) / plain.partial(at))
             for each, at in [(dull, 110), (dull, 1760), (flat, 880), (resonant, 880)]]
    assert gains == approx([0, -24, 0, 12], abs=1)


@pattern('seq(s("hiss"), s("hiss").hpf(4000), s("hiss").bpf(1000).bpq(4), s("hiss").vowel("a"))')
def test_high_pass_band_pass_and_vowel(sound):
    plain, high, band, vowel = sound.steps(4, stop=0.38)
    assert decibels(high.band(975, 1025) / plain.band(975, 1025)) == approx(-24, abs=1.5)
    assert decibels(band.band(975, 1025) / plain.band(975, 1025)) == approx(0, abs=1.5)
    assert vowel.band(635, 685) > 4 * vowel.band(1800, 1900)


@pattern('seq(s("tone:2").crush(3), s("tone:2").coarse(16), s("tone:2").shape(0.8))')
def test_crush_coarse_and_shape_distort(sound):
    crushed, coarse, shaped = sound.steps(3)
    assert np.unique(crushed.wave.round(2)) == approx(np.arange(-3, 4) / 4)
    assert coarse.partial(3000 - 440) / coarse.partial(440) == approx(440 / 2560, rel=0.05)
    assert shaped.partial(1320) > 0.15 * shaped.partial(440)


@pattern('s("blip").delay("0.5:0.25:0.4")')
def test_delay_with_its_time_and_feedback(sound):
    assert sound.onsets[:4] == approx([0, 0.25, 0.5, 0.75], abs=0.001)
    assert sound.levels(8, start=0.005, stop=0.015)[:4] == approx(
        CENTRE * np.array([1, 0.5, 0.2, 0.08]), rel=0.05)


@pattern('s("hiss").room(0.5).roomsize(3)')
def test_a_room_has_its_size_in_seconds(sound):
    fall = decibels(sound[0.6:0.9].band(300, 2000) / sound[1.6:1.9].band(300, 2000))
    assert 60 / fall == approx(3, rel=0.25)


@pattern('note("a4*4").s("sawtoth")')
def test_an_unknown_name_is_reported_once(sound_with_warnings):
    [line] = sound_with_warnings.warnings.splitlines()
    assert "sawtoth" in line and "sawtooth" in line
    assert sound_with_warnings.pitches(4) == approx([440] * 4, rel=0.002)


def test_files_play_on_time_on_a_running_daemon(start_daemon, samples):
    daemon = start_daemon("--samples", samples)
    with Recorder(daemon.name) as recorder, Relay(daemon.port) as relay:
        def take():
            send_from_strudel(relay.port, [Pattern('s("tone*4").n(2).speed("1 2")')], [None])
            return Sound(recorder.take(3.2))

        take()  # loads the file, which may make its first note late
        sound = daemon.undisturbed(recorder, take, relay)
    assert np.diff(sound.onsets) == approx([0.5] * 3, abs=0.001)
    assert sound[sound.onsets[0]:].pitches(4, stop=0.1) == approx([440, 440, 880, 880], rel=0.003)
