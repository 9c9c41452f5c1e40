"""The Python part of the Pi tutorial works as it is printed."""

import re
import subprocess
import sys
from pathlib import Path

PAGE = (Path(__file__).parents[2] / "docs/tutorial-pi.md").read_text()


def test_the_mistake_is_found_and_its_cure_passes_the_pytest(tmp_path):
    def run(command):
        return subprocess.run(command, shell=True, cwd=tmp_path, capture_output=True, text=True, check=False).stdout

    for name, code in re.findall(r"```python\n# (\w+\.py)\n(.*?)```", PAGE, re.DOTALL):
        (tmp_path / name).write_text(code)
    command, printed = re.search(r"```sh\n(textlcd run .*?)```\s+```text\n(.*?)```", PAGE, re.DOTALL).groups()
    assert run(command).startswith(printed)
    assert "1 failed" in run(f"{sys.executable} -m pytest")

    mistake, cure = re.search(r"Change `(.*?)` to `(.*?)`", PAGE).groups()
    script = tmp_path / "countdown.py"
    script.write_text(script.read_text().replace(mistake, cure))
    assert "1 passed" in run(f"{sys.executable} -m pytest")
