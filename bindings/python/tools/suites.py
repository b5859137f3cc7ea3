"""Runs another package's installed tests."""

import sys
import tempfile
from pathlib import Path

import pytest


def run_installed(tests: Path, plugin: object) -> int:
    """With the command line's arguments, and with none of this project's settings."""
    with tempfile.TemporaryDirectory() as folder:
        options = ["--rootdir", folder, "-c", "/dev/null", "-p", "no:cacheprovider"]
        return pytest.main(["-q", *options, str(tests), *sys.argv[1:]], [plugin])
