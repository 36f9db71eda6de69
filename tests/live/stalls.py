"""Usage: stalls.py PROCESSOR PID

Prints an empty line, watches until its input ends, and prints the longest stall in seconds: a time
that the processor was not to be had, or that the kernel kept that process waiting for one.
"""
import os
import select
import sys
import time
from pathlib import Path

STEP = 0.004  # seconds


def seconds_kept_waiting(pid):
    """Time that the main thread spent asleep or at work is not in this."""
    path = Path(f"/proc/{pid}/schedstat")
    return int(path.read_text().split()[1]) / 1e9 if path.exists() else 0


def main(processor, pid):
    os.sched_setaffinity(0, {processor})
    longest, is_over = 0, False
    before = time.monotonic(), seconds_kept_waiting(pid)
    print(flush=True)
    while not is_over:
        is_over = select.select([sys.stdin], [], [], STEP)[0]
        after = time.monotonic(), seconds_kept_waiting(pid)
        longest = max(longest, after[0] - before[0] - STEP, after[1] - before[1])
        before = after
    print(longest)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
