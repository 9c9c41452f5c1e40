"""Runs programs under the `textlcd` that is on the path."""

import json
import subprocess
import sys
import textwrap

import pytest


class Run:
    def __init__(self, *command, options=""):
        done = subprocess.run(
            ["textlcd", "run", "--format", "json", *options.split(), "--", *command],
            capture_output=True,
            text=True,
            timeout=300,
            check=False,
        )
        assert done.stdout, done.stderr
        self.status, self.printed, self.report = done.returncode, done.stderr, json.loads(done.stdout)
        self.rows = [row.rstrip() for row in self.report["rows"]]
        self.causes = [cause["cause"] for cause in self.report["diagnosis"]]
        self.notes = " ".join(note["message"] for note in self.report["notes"])

    def assert_shows(self, *rows):
        errors = [finding for finding in self.report["findings"] if finding["severity"] == "error"]
        assert (self.rows, self.report["diagnosis"], errors, self.status) == (list(rows), [], [], 0), self.printed


@pytest.fixture
def run():
    return Run


@pytest.fixture
def python():
    """Runs pieces of Python, one after the other."""
    return lambda *pieces, options="": Run(
        sys.executable, "-c", "\n".join(map(textwrap.dedent, pieces)), options=options
    )
