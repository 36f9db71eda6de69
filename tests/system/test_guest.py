"""Packs the build as a .deb, and runs the checks of guest/ on it in one boot of a guest.

GUEST_CHECKS holds further arguments for the pytest in there, such as "-k replug".
"""
import os
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

import release
from harness import DESCANTD, ROOT

HERE = Path(__file__).resolve().parent
BUILD = DESCANTD.parents[1]


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    command = [ROOT / "systemd/packaging/make-deb", BUILD, tmp_path_factory.mktemp("package")]
    return Path(subprocess.check_output(command, text=True).strip())


@pytest.fixture
def guest_package(request, tmp_path):
    """Built with the compiler and libraries of the guest's release."""
    if release.IS_THIS_MACHINES:
        return request.getfixturevalue("package")
    script = ".ci/install package && systemd/packaging/make-deb build build"
    made = subprocess.check_output([ROOT / ".ci/in-root", release.NAME, "sh", "-c", script],
                                   text=True)
    return Path(shutil.move(release.BUILD / Path(made.strip()).name, tmp_path))


def test_the_package_is_named_for_its_release(guest_package):
    version, architecture = (
        subprocess.check_output(["dpkg-deb", "--field", guest_package, field], text=True).strip()
        for field in ("Version", "Architecture"))
    number = {"bookworm": 12, "trixie": 13}[release.NAME]
    assert version.endswith(f"+deb{number}.{release.NAME}")
    assert guest_package.name == f"descant_{version}_{architecture}.deb"


def test_lintian_finds_no_error(package):
    subprocess.run(["lintian", "--allow-root", "--fail-on", "error", package], check=True)


def test_an_installation_works_in_any_prefix_and_keeps_its_config(tmp_path):
    prefix = tmp_path / "opt"
    install = ["cmake", "--install", BUILD, "--prefix", prefix]
    subprocess.run(install, check=True, capture_output=True)
    config = prefix / "etc/descant/descant.toml"
    config.write_text(config.read_text().replace("# port = 7770", "port = 9001"))
    subprocess.run(install, check=True, capture_output=True)

    unit = (prefix / "lib/systemd/system/descant.service").read_text()
    command = unit.split("ExecStart=")[1].splitlines()[0].split()
    assert "port: 9001" in subprocess.check_output([*command, "--check-config"], text=True)
    assert (prefix / "share/descant/web/index.html").is_file()


def make_next_version(package, target):
    tree = package.with_name("next")
    subprocess.run(["dpkg-deb", "--raw-extract", package, tree], check=True)
    control = tree / "DEBIAN/control"
    control.write_text(control.read_text().replace("Version: ", "Version: 1:"))
    with open(tree / "etc/descant/descant.toml", "a") as config:
        config.write("# newer\n")
    subprocess.run(["dpkg-deb", "--root-owner-group", "-Znone", "--build", tree, target],
                   check=True, capture_output=True)


def test_the_installed_service_in_a_guest(guest_package, tmp_path):
    shutil.copy(guest_package, tmp_path / "descant.deb")
    make_next_version(guest_package, tmp_path / "next.deb")
    shutil.copy(release.BUILD / "bin/descant-alsa-notes", tmp_path)
    shutil.copytree(HERE / "guest", tmp_path, dirs_exist_ok=True)
    for helper in "harness.py", "osc.py", "recorder.py", "stalls.py":
        shutil.copy(ROOT / "tests/live" / helper, tmp_path)
    command = ["python3", "-B", "-m", "pytest", "-v", "--tb=short", "--durations=5", "-p",
               "no:cacheprovider", "-o", "python_files=check_*.py",
               *shlex.split(os.environ.get("GUEST_CHECKS", ""))]
    result = subprocess.run([HERE / "run-in-vm", tmp_path, *command],
                            env={"VM_TIMEOUT": "1500"} | os.environ)
    assert result.returncode == 0
