"""The first seconds of `./run soak`."""
from soak import soak


def test_a_short_soak_hangs_no_note_and_stays_small(start_daemon):
    soak(start_daemon(config="save_state = true"), seconds=3)
