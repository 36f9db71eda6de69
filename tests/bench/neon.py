#!/usr/bin/python3
"""Estimates how many voices one core of a Raspberry Pi can play, without a Pi.

qemu traces the arm64 daemon through a workload of compare.py, and llvm-mca schedules the
instructions of one period on its model of the processor. That model never misses a cache or
mispredicts a branch, and lets a load pass any store, so a real Pi is slower.
"""
import argparse
import collections
import re
import subprocess
import tempfile
from pathlib import Path

from engines import Descant
from workloads import BLOCK, RATE, WORKLOADS, Workload

SECONDS = 0.03  # past the envelopes' attack
# LLVM has no model of the Cortex-A76 itself, but has one of its twin for servers.
BOARDS = {"Pi 4": ("cortex-a72", 1.8e9), "Pi 5": ("neoverse-n1", 2.4e9)}
PERIOD_FUNCTION = "_ZN7descant12EngineHandle6renderESt4spanIKPfLm18446744073709551615EEm"
LONGEST_PERIOD = 100_000  # blocks
BRANCH = re.compile(r"(b|bl|br|blr|ret|b\.\w+|[ct]bn?z|svc)\b")
PAGE, LONGEST_BLOCK = 4096, 512  # where qemu ends a block that has no branch


def disassemble(program: Path) -> tuple[dict[int, str], int]:
    """Its instructions by address, as llvm-mca takes them, and the address of PERIOD_FUNCTION."""
    listing = subprocess.check_output(
        ["llvm-objdump-19", "-d", "--no-show-raw-insn", program], text=True)
    instructions = {}
    for address, text in re.findall(r"^ *([0-9a-f]+): +\t(.*)", listing, re.M):
        text = re.sub(r"0x[0-9a-f]+ <.*", ".", text.partition("//")[0])
        # llvm-mca gives a call 100 cycles for the callee, whose instructions are in the trace.
        instructions[int(address, 16)] = "b ." if re.match(r"blr?\b", text) else text
    start = re.search(rf"^([0-9a-f]+) <{PERIOD_FUNCTION}>:", listing, re.M)
    assert start, f"{program} has no symbols"
    return instructions, int(start[1], 16)


def trace(command: list[str], sysroot: Path) -> list[tuple[int, str]]:
    """The address and the function of each block of instructions that the last periods ran."""
    qemu = ["qemu-aarch64", "-cpu", "cortex-a72", "-L", str(sysroot), "-d", "exec,nochain"]
    keep = f"grep -F -A {LONGEST_PERIOD} {PERIOD_FUNCTION} | tail -n {4 * LONGEST_PERIOD}"
    with subprocess.Popen(qemu + command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as run:
        tail = subprocess.check_output(keep, shell=True, stdin=run.stderr, text=True)
    assert run.returncode == 0, f"this failed: {' '.join(command)}"
    return [(int(address, 16), function)
            for address, function in re.findall(r"\[\w+/(\w+)/\w+/\w+\] ?(.*)", tail)]


def last_period(blocks: list[tuple[int, str]], code: dict[int, str], start: int) -> list[str]:
    """What ran between two calls of PERIOD_FUNCTION, but for shared libraries."""
    entry = min(address for address, function in blocks if function == PERIOD_FUNCTION)
    calls = [n for n, (address, _) in enumerate(blocks) if address == entry]
    instructions = []
    for address, _ in blocks[calls[-2]:calls[-1]]:
        first = address - entry + start
        for at in range(first, first + 4 * LONGEST_BLOCK, 4) if first in code else ():
            instructions.append(code[at])
            if BRANCH.match(code[at]) or (at + 4) % PAGE == 0:
                break
    return instructions


def cycles(instructions: list[str], processor: str) -> int:
    report = subprocess.check_output(
        ["llvm-mca-19", "-mtriple=aarch64", f"-mcpu={processor}", "-iterations=1",
         "-instruction-info=false", "-resource-pressure=false"],
        input="\n".join(instructions), text=True, stderr=subprocess.DEVNULL)
    return int(re.findall(r"Total Cycles: +(\d+)", report)[0])


def describe(workload: Workload, instructions: list[str]) -> str:
    kinds = collections.Counter(
        "memory" if text.startswith(("ld", "st")) else "vector" if re.search(r"\bv\d", text)
        else "other" for text in instructions)
    frames = BLOCK * workload.voices
    cells = [f"{kinds[kind] / frames:8.1f}" for kind in ("vector", "memory", "other")]
    for processor, hertz in BOARDS.values():
        each = cycles(instructions, processor) / frames
        cells.append(f"{each:8.1f}{hertz / RATE / each:8.0f}")
    return "".join(cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help="of ./run build arm64")
    build = parser.parse_args().build
    code, start = disassemble(build / "bin/descantd")
    print(f"{'':10}{'instructions':>24}" + "".join(f"{board:>16}" for board in BOARDS))
    print(f"{'':10}  vector  memory   other" + "  cycles  voices" * len(BOARDS))
    with tempfile.TemporaryDirectory() as folder:
        descant = Descant(Path(folder), build / "bin/descantd", "neon")
        for name in "fm", "sub":
            blocks = trace(descant.command(WORKLOADS[name], SECONDS), build / "sysroot")
            period = last_period(blocks, code, start)
            print(f"{name:10}{describe(WORKLOADS[name], period)}", flush=True)
    print("Instructions and cycles are for one frame of one voice.")


if __name__ == "__main__":
    main()
