import json

import pytest

from tests.support import run_command


@pytest.fixture
def batch(capsys, tmp_path):
    def run(content, *options, name="readings.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        status, out, err = run_command(capsys, "batch", "venturi", tmp_path / name, "--json", *options)
        return json.loads(out)["rows"] if status == 0 else err

    return run
