"""The choice of a sound card and its settings, with a real jackd playing on emulated cards."""
import contextlib
import errno
import os
import signal
import subprocess

import numpy as np
import pytest

from cards import HDMI, HDMI_WITHOUT_SCREEN, HEADPHONES, USB, Cards
from harness import DESCANTD, JACK_NAME, wait_until
from recorder import pitch

BOARD = USB | dict(id="DAC", name="An add-on board", driver="DAC", formats="S16_LE S32_LE")


@pytest.fixture
def cards(tmp_path):
    return Cards(tmp_path)


@pytest.fixture
def probe(cards):
    def run(*settings):
        return subprocess.run([DESCANTD.with_name("descant-cards"), *settings], env=cards.env,
                              capture_output=True, text=True, timeout=30)

    return run


@pytest.fixture
def start_jack(cards, jack_server, tmp_path):
    """Starts the service's script, or a command, on the cards. Returns the path of its log."""
    log_path = tmp_path / "jack.log"

    def stop(process):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.communicate(timeout=20)  # until jackd, too, has let go of its input and output

    with contextlib.ExitStack() as stack:
        def start(*command, **settings):
            jack_server.stop()
            env = cards.env | settings | {"JACK_DEFAULT_SERVER": JACK_NAME,
                                          "JACK_NO_AUDIO_RESERVATION": "1"}
            with open(log_path, "w") as log:
                stack.callback(stop, subprocess.Popen(
                    command or [DESCANTD.with_name("descant-jackd")], env=env, stdout=log,
                    stderr=subprocess.PIPE, start_new_session=True))
            return log_path

        yield start


def names(result):
    return [line.split("\t")[0] for line in result.stdout.splitlines()]


def assert_plays_a_note(daemon, cards, card):
    _, rate, channels, _, _ = cards.setup(card)
    daemon.osc.send("/note/on", 69)
    wait_until(lambda: np.count_nonzero(cards.audio(card)[:, 0]) > rate // 4, what="sound")
    audio = cards.audio(card)[-rate // 5:]
    for channel in range(channels):
        if channel < 2:
            assert pitch(audio[:, channel], rate) == pytest.approx(440, rel=0.02)
        else:
            assert not audio[:, channel].any()


@pytest.mark.parametrize("plugged, settings, card, setup", [
    pytest.param([HDMI, HEADPHONES], {}, "Headphones", ("S16_LE", 48000, 2, 480, 3), id="pi4"),
    pytest.param([HDMI_WITHOUT_SCREEN, HDMI], {}, "vc4hdmi1",
                 ("IEC958_SUBFRAME_LE", 48000, 2, 128, 3), id="pi5"),
    pytest.param([HEADPHONES, USB | dict(rates="44100")], {}, "USB",
                 ("S16_LE", 44100, 2, 128, 3), id="only 44.1 kHz"),
    pytest.param([USB | dict(formats="S16_LE S32_LE", channels="2 8", max_frame_bits=128)], {},
                 "USB", ("S16_LE", 48000, 8, 128, 3), id="eight channels only in 16 bits"),
    pytest.param([BOARD | dict(periods="2", min_period_ms=4)], {}, "DAC",
                 ("S32_LE", 48000, 2, 256, 2), id="refuses what it offers"),
    pytest.param([USB, HEADPHONES], dict(CARD="headphones", RATE="22050", PERIOD="1024",
                                         PERIODS="2"),
                 "Headphones", ("S16_LE", 22050, 2, 1024, 2), id="jack.conf"),
])
def test_the_service_plays_and_says_where(cards, start_jack, start_daemon, plugged, settings, card,
                                          setup):
    cards.plug(*plugged)
    log = start_jack(**settings)
    daemon = start_daemon()
    status = daemon.wait_for(card=card, connected=2)
    assert cards.setup(card) == setup
    _, rate, _, period, periods = setup
    latency = period * periods / rate
    assert (status["rate"], status["period"]) == (rate, period)
    assert status["latency"] == pytest.approx(latency)
    assert f"the card {card}, with a latency of {1000 * latency:.1f} ms" in daemon.log()
    assert f"starting JACK on the sound card {card} " in log.read_text()
    assert f"latency {1000 * latency:.1f} ms" in log.read_text()
    assert_plays_a_note(daemon, cards, card)


@pytest.mark.parametrize("card", [HEADPHONES, HDMI], ids=lambda card: card["id"])
def test_jackd_alone_cannot_play_on_the_pis_outputs(cards, jack_server, card):
    cards.plug(card)
    jack_server.stop()
    result = subprocess.run(
        ["jackd", "-n", JACK_NAME, "-d", "alsa", "-d", f"hw:{card['id']}", "-P", "-p", "256"],
        env=cards.env | {"JACK_NO_AUDIO_RESERVATION": "1"}, capture_output=True, text=True,
        timeout=30)
    assert "cannot configure playback channel" in result.stderr


def test_a_screen_is_awaited_and_told_the_true_rate(cards, start_jack, start_daemon):
    cards.plug(HDMI_WITHOUT_SCREEN)
    log = start_jack()
    daemon = start_daemon(audio="waiting")
    wait_until(lambda: "waiting for a sound card" in log.read_text())
    assert daemon.osc.status()["card"] == "none"
    cards.plug(HDMI_WITHOUT_SCREEN | dict(open_error=0, rates="44100"))
    daemon.wait_for(card="vc4hdmi0", rate=44100)
    assert log.read_text().count("vc4hdmi0 cannot play: no screen") == 1
    assert_plays_a_note(daemon, cards, "vc4hdmi0")
    # Bit 30 of a block's 192 subframes is the channel status. Its bits 24 to 27 give the rate.
    channel_status = cards.words("vc4hdmi0")[:192, 0] >> 30 & 1
    assert list(channel_status[:3]) == [0, 0, 1]
    assert list(channel_status[24:28]) == [0, 0, 0, 0]


def test_the_status_follows_a_server_that_someone_else_started(cards, start_jack, start_daemon,
                                                               jack_server):
    cards.plug(USB)
    start_jack("jackd", "-n", JACK_NAME, "-d", "alsa", "-P", "hw:0", "-p", "512", "-n", "2")
    daemon = start_daemon()
    assert daemon.wait_for(card="hw:0")["latency"] == pytest.approx(1024 / 48000)
    jack_server.tool("jack_bufsize", "1024")
    wait_until(lambda: daemon.osc.status()["latency"] == pytest.approx(2048 / 48000))
    for n in 1, 2:
        jack_server.tool("jack_disconnect", f"descant:out_{n}", f"system:playback_{n}")
    daemon.wait_for(card="none", latency=0)


def test_the_status_makes_no_card_up(daemon, jack_server, request):
    daemon.wait_for(connected=2, card="none", latency=0)  # the dummy driver
    request.getfixturevalue("recorder")  # a program, which may pass the sound on
    daemon.wait_for(card="unknown", latency=0)


def test_cards_come_best_first(cards, probe):
    keyboard = USB | dict(id="Keys", open_error=errno.ENOENT)
    cards.plug(HDMI, HEADPHONES, keyboard, BOARD, USB)
    assert (names(probe()), probe().stderr) == (["USB", "DAC", "Headphones", "vc4hdmi1"], "")
    assert names(probe("BETTER_THAN=Headphones")) == ["USB", "DAC"]
    assert names(probe("CARD=dac", "BETTER_THAN=DAC")) == []


@pytest.mark.parametrize("card, settings, cause", [
    (USB | dict(open_error=errno.EBUSY), [], "another program is using it"),
    (USB | dict(open_error=errno.EACCES), [], "Permission denied"),
    (USB | dict(access="write"), [], "no mmap"),
    (USB | dict(formats="U8"), [], "no sample format"),
    (USB | dict(min_period_ms=1000), [], "refuses every rate and period"),
    (USB | dict(periods="2"), ["PERIODS=3"], "refuses PERIODS=3, but takes PERIOD=128 PERIODS=2"),
    (USB, ["CARD=Other"], "there is no sound card Other, only USB"),
    (HDMI | dict(open_error=errno.ENODEV), [], "no screen"),
    (HEADPHONES, ["PERIOD=128"], "refuses PERIOD=128, but takes PERIOD=480"),
])
def test_a_card_that_cannot_play_says_why(cards, probe, card, settings, cause):
    cards.plug(card)
    result = probe(*settings)
    assert (result.returncode, names(result)) == (0, [])
    assert cause in result.stderr


@pytest.mark.parametrize("limits, settings, arguments", [
    (dict(rates="44100"), ["RATE=48000"], "--rate 44100 "),
    (dict(rates="32000 96000"), [], "--rate 32000 "),
    (dict(rates="8000 64000"), [], "--rate 64000 "),
    (dict(rates="96000"), [], "--rate 96000 "),
    (dict(period_bytes="64 256"), [], "--period 64 "),
    (dict(channels="1"), [], "--outchannels 1"),
    ({}, ["PERIOD=32"], "--period 32 "),
    ({}, ["PERIOD= 512 # for the stage\r"], "--period 512 "),
    ({}, ["MIN_PERIOD=256"], "--period 256 "),
])
def test_the_settings_suit_the_card(cards, probe, limits, settings, arguments):
    cards.plug(USB | limits)
    assert arguments in probe(*settings).stdout


@pytest.mark.parametrize("name, value", [("RATE", "44.1k"), ("PERIOD", "0"), ("PERIODS", "-3")])
def test_a_bad_setting_stops_the_service_with_its_name(cards, name, value):
    result = subprocess.run([DESCANTD.with_name("descant-jackd")], env=cards.env | {name: value},
                            capture_output=True, text=True, timeout=30)
    assert result.returncode == 2
    assert f"{name} must be a whole number" in result.stdout
