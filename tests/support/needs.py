"""What a test needs of the machine."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
_REFERENCE = Path(os.environ.get("SWD_HUB_REFERENCE", ROOT.parent / "shared"))


def lacking(what):
    if os.environ.get("SWD_HUB_TESTS_MUST_RUN"):
        pytest.fail(f"needs {what}, which .ci/run should have installed")
    pytest.skip(f"needs {what}")


def program(name, package):
    path = shutil.which(name, path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")
    return path or lacking(f"{name}, from the system package {package}")


def reference(relative):
    """The specification's samples and third-party data, which are not ours to ship."""
    path = _REFERENCE / relative
    if not path.exists():
        pytest.skip("needs the specification's reference material (SWD_HUB_REFERENCE)")
    return path
