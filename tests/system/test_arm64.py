"""The cross build that `./run test system` makes, on an emulated Pi 4 processor."""
import os
import platform
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import release
from harness import DESCANTD, ROOT

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="it compares with x86")

BUILD = release.BUILD / "arm64"
QEMU = ["qemu-aarch64", "-cpu", "cortex-a72", "-L"]  # then the sysroot
# qemu's Cortex-A72 has the crypto extension and a Pi's does not, so running proves nothing of it.
CRYPTO = re.compile(r"aes(e|d|mc|imc)|sha(1|256|512)\w+|sm[34]\w+|eor3|rax1|xar|bcax")


def crypto_instructions(program):
    listing = subprocess.check_output(
        ["aarch64-linux-gnu-objdump", "-d", "--no-show-raw-insn", program], text=True)
    instructions = re.findall(r"^ *[0-9a-f]+:\t(\S+)(.*)", listing, re.M)
    assert any(name == "fmla" and ".4s" in operands for name, operands in instructions), "no NEON"
    return {name for name, operands in instructions
            if CRYPTO.fullmatch(name) or (name.startswith("pmull") and ".1q" in operands)}


def test_the_daemon_has_no_crypto_instruction():
    assert crypto_instructions(BUILD / "bin/descantd") == set()


def test_a_crypto_instruction_would_be_found(tmp_path):
    source = """fmla v0.4s, v1.4s, v2.4s; aese v0.16b, v1.16b; sha256h q0, q1, v2.4s
                pmull2 v0.1q, v1.2d, v2.2d; pmull v0.8h, v1.8b, v2.8b\n"""
    subprocess.run(["aarch64-linux-gnu-as", "-march=armv8-a+crypto", "-o", tmp_path / "a.o"],
                   input=source, text=True, check=True)
    assert crypto_instructions(tmp_path / "a.o") == {"aese", "sha256h", "pmull2"}


def test_the_engine_tests_pass_on_neon(tmp_path):
    count = len(os.sched_getaffinity(0))
    logs = [tmp_path / f"shard{index}.log" for index in range(count)]
    shards = []
    for index, log in enumerate(logs):
        command = [*release.IN_BUILD, "RC_PARAMS=seed=1", f"GTEST_TOTAL_SHARDS={count}",
                   f"GTEST_SHARD_INDEX={index}", *QEMU, "arm64/sysroot", "arm64/bin/engine_tests"]
        with log.open("w") as output:
            shards.append(subprocess.Popen(command, stdout=output))
    codes = [shard.wait() for shard in shards]
    report = "".join(map(Path.read_text, logs))
    assert codes == [0] * count, report
    assert "OK ] Invariance.EverySimdPathMatchesTheScalarOne" in report


def test_every_factory_sound_matches_x86(tmp_path):
    presets = sorted(path.stem for path in (ROOT / "config/presets").glob("*.toml"))
    # As user presets, since a build from another release's root finds its own only in there.
    shutil.copytree(ROOT / "config/presets", tmp_path / "presets")
    slot = 0.12  # seconds for each
    (tmp_path / "score").write_text("".join(
        f"{index * slot} /preset/load {preset}\n{index * slot} /note/play 45 100 0.05\n"
        f"{index * slot + 0.01} /note/play 64 90 0.05\n{index * slot + 0.1} /panic\n"
        for index, preset in enumerate(presets)))

    def render(*command):
        flags = ["score", "-o", "-", "--state-dir", ".", "--duration", str(len(presets) * slot)]
        raw = subprocess.check_output([*command, *flags], cwd=tmp_path)
        return np.frombuffer(raw, "<f4").reshape(len(presets), -1)

    native = render(DESCANTD, "render")
    neon = render(*QEMU, BUILD / "sysroot", BUILD / "bin/descantd", "render", "--simd", "neon")
    decibels = 20 * np.log10(abs(neon - native).max(axis=1) / abs(native).max(axis=1) + 1e-9)
    assert {name: level for name, level in zip(presets, decibels) if not level < -80} == {}
