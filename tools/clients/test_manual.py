"""The manual's script and its test work as they are printed."""

import re
import subprocess
import sys
from pathlib import Path


def test_the_pytest_of_the_manual(tmp_path):
    page = (Path(__file__).parents[2] / "docs/run.md").read_text()
    for name, code in re.findall(r"```python\n# (\w+\.py)\n(.*?)```", page, re.DOTALL):
        (tmp_path / name).write_text(code)
    done = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert "1 passed" in done.stdout, done.stdout
