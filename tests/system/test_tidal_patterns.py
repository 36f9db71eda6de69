"""What Tidal's tutorials teach, sent by the real Tidal. A cycle is 2 s; see sample_sets.py."""
import numpy as np
import pytest
from pytest import approx

from live_coding import send_from_tidal
from recorder import hertz
from sample_sets import AMEN_SECONDS, STEPS
from sound import CENTRE, LEFT, RIGHT, decibels

SEND = send_from_tidal
pattern = pytest.mark.pattern


@pattern('s "tone tone:1 [~ tone:2] tone:7"')
def test_a_rhythm_of_numbered_files(sound):
    assert sound.onsets == approx([0, 0.5, 1.25, 1.5], abs=0.001)
    assert sound.lengths == approx([0.2] * 4, abs=0.002)
    assert [sound[time:time + 0.2].pitch for time in sound.onsets] == approx(
        [220, 330, 440, 550], rel=0.002)
    assert sound[0.03:0.18].level == approx(CENTRE, rel=0.02)


@pattern('n (run 4) # s "tone" # nudge "0 0.05"')
def test_n_chooses_the_file_and_nudge_delays_it(sound):
    assert sound.onsets == approx([0, 0.5, 1.05, 1.55], abs=0.001)
    assert sound.pitches(4, start=0.06) == approx([220, 330, 440, 550], rel=0.002)


@pattern('s "tone:2*4" # speed "1 2 0.5 1.5"')
def test_speed_changes_pitch_and_length(sound):
    assert sound.pitches(4, start=0, stop=0.1) == approx([440, 880, 220, 660], rel=0.003)
    assert sound.lengths == approx([0.2, 0.1, 0.4, 0.2 / 1.5], abs=0.002)


@pattern('s "steps" # speed (-1)')
def test_a_negative_speed_plays_backwards(sound):
    assert sound.pitches(8) == approx(STEPS[::-1], rel=0.002)
    assert sound.lengths == approx([2], abs=0.002)


@pattern('s "steps*2" # begin "0.25 0.75" # end "0.5 0.875"')
def test_begin_and_end_take_a_slice(sound):
    assert sound.lengths == approx([0.5, 0.25], abs=0.002)
    assert [sound[time:time + 0.25].pitch for time in (0, 0.25, 1)] == approx(
        [600, 700, 1000], rel=0.002)


@pattern('rev $ chop 4 $ s "steps"')
def test_chop_cuts_a_file_into_pieces(sound):
    assert sound.pitches(8) == approx([1000, 1100, 800, 900, 600, 700, 400, 500], rel=0.002)
    assert sound.lengths == approx([2], abs=0.002)


@pattern('striate 4 $ s "steps drone" # legato 1')
def test_striate_interlaces_files(sound):
    assert sound.pitches(8) == approx([400, 440, 600, 440, 800, 440, 1000, 440], rel=0.002)
    assert sound.levels(8) == approx([CENTRE] * 8, rel=0.02)


@pattern('loopAt 2 $ chop 8 $ s "steps"', cycles=2)
def test_loop_at_stretches_a_file_over_cycles(sound):
    assert sound.pitches(8, seconds=4) == approx(np.array(STEPS) / 2, rel=0.003)
    assert sound.lengths == approx([4], abs=0.003)


@pattern('cat [s "loop_amen", loopAt 1 $ s "loop_amen", loopAt 1 $ chop 16 $ s "loop_amen"]',
         cycles=3)
def test_a_real_break_fits_the_cycle_whole_or_chopped(sound):
    plain, fitted, chopped = sound[0:AMEN_SECONDS], sound[2:4], sound[4:6]
    assert plain.level > 0.05 and sound[AMEN_SECONDS + 0.002:1.99].level == 0
    stretched = np.interp(np.arange(len(fitted.wave)) * AMEN_SECONDS / 2,
                          np.arange(len(plain.wave)), plain.wave)
    assert np.corrcoef(fitted.wave, stretched)[0, 1] > 0.97
    assert chopped.likeness(fitted) > 0.97
    assert sound[6.002:].level == 0


@pattern('splice 8 "7 0 3 5" $ s "steps"')
def test_splice_fits_each_slice_to_its_step(sound):
    assert sound.pitches(4, stop=0.47) == approx([550, 200, 350, 450], rel=0.003)
    assert sound.lengths == approx([2], abs=0.003)


@pattern('fastcat [s "drone*2" # legato "0.5 0.2", s "drone" # sustain 0.3]')
def test_legato_and_sustain_set_the_length(sound):
    assert sound.lengths == approx([0.25, 0.1, 0.3], abs=0.002)


@pattern('s "drone tone ~ ~" # cut 1')
def test_cut_stops_the_sound_before(sound):
    assert sound[0.51:0.69].partial(440) < 0.001
    assert sound[0.51:0.69].partial(220) == approx(CENTRE, rel=0.02)
    assert sound.lengths == approx([0.7], abs=0.002)


@pattern('jux rev $ n "0 1 2 3" # s "tone"')
def test_jux_plays_another_version_on_the_right(sound):
    assert sound.side(LEFT).pitches(4) == approx([220, 330, 440, 550], rel=0.002)
    assert sound.side(RIGHT).pitches(4) == approx([550, 440, 330, 220], rel=0.002)


@pattern('s "wide*4" # pan "0 0.25 0.5 1"')
def test_pan_balances_a_stereo_file(sound):
    angles = np.array([0, 0.25, 0.5, 1]) * np.pi / 2
    assert sound.side(LEFT).levels(4) == approx(np.cos(angles), abs=0.01)
    assert sound.side(RIGHT).levels(4) == approx(np.sin(angles), abs=0.01)
    assert sound.side(LEFT).partial(500) < 1e-3 and sound.side(RIGHT).partial(300) < 1e-3


@pattern('s "tone:2*4" # gain "1 0.8 1.2 1" # amp "0.4!3 0.1"')
def test_gain_is_a_fourth_power_and_amp_a_factor(sound):
    assert sound.levels(4) == approx(CENTRE * np.array([1, 0.8**4, 1.2**4, 0.25]), rel=0.02)


@pattern('s "drone" # accelerate 1 # sustain 1')
def test_accelerate_glides(sound):
    assert [sound[time - 0.02:time + 0.02].pitch for time in (0.1, 0.5, 0.9)] == approx(
        [484, 660, 836], rel=0.01)


@pattern('s "hiss*4" # vowel "a e i o"')
def test_vowel_puts_formants_in_noise(sound):
    a, e, i, o = sound.steps(4, stop=0.38)
    for vowel, formant, valley in (a, 660, 1850), (e, 440, 1120), (i, 270, 900), (o, 430, 1850):
        assert vowel.band(formant - 25, formant + 25) > 4 * vowel.band(valley - 50, valley + 50)
    assert a.band(1080, 1160) > 3 * e.band(1080, 1160)


@pattern('fastcat [s "hiss", s "hiss" # lpf 500, s "hiss" # hpf 4000, '
         's "hiss" # lpf 2000 # lpq 0.3, s "hiss" # bpf 1000 # bpq 4]')
def test_filters_shape_noise(sound):
    plain, low, high, resonant, band = sound.steps(5, stop=0.38)

    def gain(filtered, centre):
        edges = centre - 25, centre + 25
        return decibels(filtered.band(*edges) / plain.band(*edges))

    assert [gain(low, 100), gain(low, 2000)] == approx([0, -24], abs=1.5)
    assert [gain(high, 1000), gain(high, 15000)] == approx([-24, 0], abs=1.5)
    assert gain(resonant, 2000) == approx(18, abs=1.5)
    assert [gain(band, 1000), gain(band, 4000)] == approx([12, -12], abs=1.5)


@pattern('fastcat [s "tone:2" # crush 3, s "tone:2" # coarse 16, s "tone:2" # shape 0.8]')
def test_crush_coarse_and_shape_distort(sound):
    crushed, coarse, shaped = sound.steps(3)
    assert np.unique(crushed.wave.round(2)) == approx(np.arange(-3, 4) / 4)
    assert coarse.partial(3000 - 440) / coarse.partial(440) == approx(440 / 2560, rel=0.05)
    sine = CENTRE * np.sin(np.linspace(0, np.pi, 1000))
    assert shaped.level == approx(np.sqrt(2 * np.mean((9 * sine / (1 + 8 * sine)) ** 2)), rel=0.02)


@pattern('s "tone" # squiz 2')
def test_squiz_packs_each_wave_into_less_time(sound):
    squeezed = sound[0.03:0.18]
    assert np.mean(np.abs(squeezed.wave) < 1e-3) == approx(0.5, abs=0.03)
    assert squeezed.partial(440) == approx(CENTRE / 2, rel=0.05)


@pattern('s "drone" # attack 0.4 # hold 0.2 # release 0.8')
def test_an_envelope_of_attack_hold_and_release(sound):
    assert [sound[time - 0.02:time + 0.02].level for time in (0.2, 0.5, 1, 1.5)] == approx(
        [CENTRE / 2, CENTRE, CENTRE / 2, 0], abs=0.02)


@pattern('stack [s "blip" # pan 0 # delay 0.5 # delaytime 0.125 # delayfeedback 0.4 # lock 1, '
         's "~ blip" # pan 1]')
def test_delay_repeats_only_the_event_that_has_it(sound):
    echoes = sound.side(LEFT)
    assert echoes.onsets[:4] == approx([0, 0.25, 0.5, 0.75], abs=0.001)
    assert echoes.levels(8, start=0.005, stop=0.015)[:4] == approx([1, 0.5, 0.2, 0.08], rel=0.05)
    assert sound.side(RIGHT).onsets == approx([1], abs=0.001)


@pattern('s "hiss ~ ~ hiss" # room "0 0.5" # size 0.5')
def test_room_adds_a_tail(sound):
    assert sound[0.41:1.49].level < 1e-4
    assert sound[2:2.2].level > 0.02 * sound[0:0.4].level
    fall = decibels(sound[2.1:2.3].band(300, 2000) / sound[2.6:2.8].band(300, 2000))
    assert 0.5 * 60 / fall == approx(0.3 * 40**0.5, rel=0.25)


@pattern('s "drone" # legato 1 # panbus 1 (segment 4 "0 1 0.5 0")')
def test_a_control_bus_moves_a_sounding_event(sound):
    assert sound.side(LEFT).levels(4, start=0.1, stop=0.4) == approx([1, 0, CENTRE, 1], abs=0.02)
    assert sound.side(RIGHT).levels(4, start=0.1, stop=0.4) == approx([0, 1, CENTRE, 0], abs=0.02)


@pattern('note "c e7 <g4> 7" # s "drone" # legato 0.4')
def test_note_tunes_a_file(sound):
    assert sound.pitches(4) == approx(440 * 2 ** (np.array([0, 28, -5, 7]) / 12), rel=0.002)


@pattern('n "c\'maj a4\'min" # s "superpiano"')
def test_chords_on_a_synth(sound, render):
    c_major, a_minor = sound.steps(2, stop=0.6)
    for chord, notes, absent in (c_major, [60, 64, 67], 63), (a_minor, [57, 60, 64], 61):
        assert min(chord.partial(hertz(note)) for note in notes) > 10 * chord.partial(hertz(absent))
    piano = render("".join(f"0 /dirt/play s piano note {n} delta 1\n" for n in (0, 4, 7)), 1)
    assert sound[0:0.9].likeness(piano[0:0.9]) > 0.99


@pattern('s "kick hc snare clap"')
def test_drum_names_play_without_any_files(sound):
    kick, hat, snare, clap = sound.steps(4, start=0, stop=0.2)
    assert min(drum.level for drum in (kick, hat, snare, clap)) > 0.02
    assert kick.centroid < 150 < snare.centroid < 5000 < hat.centroid
    assert 700 < clap.centroid < 5000


@pattern('s "dron*4" # pF "wobble" 1')
def test_an_unknown_name_and_key_are_each_reported_once(sound_with_warnings):
    lines = sound_with_warnings.warnings.splitlines()
    assert len(lines) == 2
    assert any(line.count("dron") >= 2 and "drone" in line for line in lines)
    assert any("wobble" in line for line in lines)
    assert sound_with_warnings.pitches(4) == approx([hertz(60)] * 4, rel=0.002)
