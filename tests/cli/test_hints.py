"""The hint of a conflict fits the options of its run."""

import pytest

from tests.cli.helper import pram

READS = "A[1] := 1\nfor 1 ≤ i ≤ 2 pardo B[i] := A[1]"
WRITES = "for 1 ≤ i ≤ 2 pardo A[1] := i"


@pytest.mark.parametrize("command", ["run", "trace"])
@pytest.mark.parametrize(
    ("text", "option", "ending"),
    [
        (f"Model: CREW\n{READS}", "--model=erew", "overrides the program's CREW"),
        (f"Model: CRCW max\n{WRITES}", "--model=crcw", "overrides the program's CRCW max"),
        (f"Model: CREW\n{WRITES}", "--model=erew", "declare Model: CRCW and who wins"),
        (WRITES, "--simulate", "only the writes of the program's model, here EREW"),
    ],
)
def test_a_conflict(command, text, option, ending, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "p.pram").write_text(text, "utf-8")
    assert pram(command, "p.pram", option, "--json").json["error"]["hint"].endswith(ending)
