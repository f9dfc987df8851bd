import os

import pytest

os.environ["MPLBACKEND"] = "agg"
pytest.register_assert_rewrite("support")


@pytest.fixture
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
