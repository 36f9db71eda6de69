"""The Debian release that the guest and the arm64 tests use, and where its build is."""
import os
import platform

from harness import DESCANTD, ROOT

NAME = os.environ.get("TEST_RELEASE", "trixie")
IS_THIS_MACHINES = NAME == platform.freedesktop_os_release().get("VERSION_CODENAME")
BUILD = DESCANTD.parents[1] if IS_THIS_MACHINES else ROOT / "build" / NAME
# Put before a command, this runs it in that build folder, with the paths that the compiler saw.
IN_BUILD = (["env", "-C", BUILD] if IS_THIS_MACHINES
            else [ROOT / ".ci/in-root", NAME, "env", "-C", "build"])
