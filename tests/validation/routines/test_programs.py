"""A program is checked as sharply as it prints, and one that misbehaves gets a clear error."""

import json
import sys

import pytest
from commands import refusal

# This prints the reduced Wright equation, with {b0} for the constant of p0.
WRIGHT = """
import sys
for line in sys.stdin:
    s, t, p = map(float, line.split())
    alpha0 = 7.057924e-4 + 3.480336e-7 * t - 1.112733e-7 * s
    p0 = {b0} + t * (3.516535e6 + t * (-4.002714e4 + 2.084372e2 * t)) + s * (5.944068e5 - 9.643486e3 * t)
    lam = 1.704853e5 + t * (7.904722e2 + t * (-7.984422 + 5.140652e-2 * t)) - s * (2.302158e2 + 3.079464 * t)
    rho = 1 / (alpha0 + lam / (1e4 * p + p0))
    print({text})
"""  # noqa: E501


def python(source):
    return "--", sys.executable, "-S", "-c", source


@pytest.mark.parametrize(
    "text", ["rho", "f'{rho:.5f}'", "f'{rho:.9g},'", "f'{rho:.16E}'.replace('E', 'D')"]
)
def test_a_sound_program_matches_and_a_slip_is_named_in_any_format(cli, text):
    def report(b0):
        program = python(WRIGHT.format(b0=b0, text=text))
        code, out, _ = cli("routine", "--eos", "wright_reduced", "--json", *program)
        return code, json.loads(out)["findings"]

    assert report("5.790749e8") == (0, [])
    code, (finding,) = report("5.709749e8")
    assert (code, finding["terms"][0]["name"], finding["terms"][0]["found"]) == (
        1,
        "b0",
        5.709749e8,
    )


def test_the_picture_of_a_routine_is_saved(cli, tmp_path):
    pytest.importorskip("matplotlib")
    program = python(WRIGHT.format(b0="5.709749e8", text="rho"))
    code, out, _ = cli("routine", "--plot", tmp_path / "slip.png", *program)
    assert (code, (tmp_path / "slip.png").stat().st_size > 0) == (1, True)
    assert out.startswith("mismatch: the routine does not match wright_reduced (4,000 points)")


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import sys; sys.exit('no \\x1b[31mtable')", "exit code 1; its standard error ends: no "),
        ("import os; os.kill(os.getpid(), 9)", "killed by a signal"),
        ("print(1027.0)", "printed 1 numbers in 1 lines. It was given 4,000 lines"),
        ("for _ in range(4000): print(1027.0, 2e-4)", "printed 8,000 numbers in 4,000 lines"),
        ("print(1027.0); print('*****')", "its line 2 is '*****'"),
        ("while True: print(1027.0)", "printed far more"),
    ],
)
def test_a_program_that_fails_is_refused(cli, source, words):
    message = refusal(cli, "routine", *python(source))
    assert words in message
    assert "\x1b" not in message


def test_a_program_that_hangs_is_stopped(cli):
    program = python("import time; time.sleep(600)")
    assert "did not end within 0.2 s" in refusal(cli, "routine", "--timeout", "0.2", *program)


def test_a_program_that_is_not_on_the_path_gets_a_hint(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "driver").touch()
    assert "try ./driver" in refusal(cli, "routine", "driver")
