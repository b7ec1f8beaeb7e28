import re
import shutil


def test_the_code_in_the_manual_runs(fluids, tmp_path, monkeypatch):
    page = (fluids.parents[1] / "docs" / "python.md").read_text()
    shutil.copytree(fluids, tmp_path / "examples" / "fluids")
    monkeypatch.chdir(tmp_path)
    exec("\n".join(re.findall(r"^```python\n(.*?)^```", page, re.M | re.S)), {})
    assert (tmp_path / "dropout.png").stat().st_size > 0
