"""The grammar of namelists and configs, with values as the Fortran standard gives them.

The vast inputs would take hours if the work grew with the square of their size.
"""

import pytest

from pyeos import InputError
from pyeos._core.config import read_config
from pyeos._files.variables.namelist import read_group


@pytest.fixture
def read(tmp_path):
    def values_of(text):
        (tmp_path / "data").write_text(f"&one\n{text}\n/\n&two y='b' /\n")
        return read_group(tmp_path / "data", "one").values

    return values_of


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("X = 1.5D3, .5e+1 -2. 1.0-3 +7", [1500.0, 5.0, -2.0, 0.001, 7]),
        ("x = .TRUE., f, 'T', TEOS10", [True, False, "T", "TEOS10"]),
        ("x = 2*1., 2*'a', 2*, 3", [1.0, 1.0, "a", "a", None, None, 3]),
        ("x = ,1,,3,", [None, 1, None, 3]),
        ("x = 1, 2, 3, x = , 5", [1, 5, 3]),
        ("x =", None),
        ("x(3) = 1, 2", [None, None, 1, 2]),
        ("x(1:5:2) = 1, 2, 3", [1, None, 2, None, 3]),
        ("x(3:1:-1) = 1, 2, 3", [3, 2, 1]),
        ("x(1:2, 1:2) = 1, 2, 3, 4", [[1, 2], [3, 4]]),
        ("x ( 2, 2 ) = 1, 2, x(:,1) = 3", [[3], [None, 1, 2]]),
        ("x = 1, a%b = 2, a % c(1) = 3", 1),
        ("x = 'a/b=\nc!'", "a/b=c!"),
    ],
)
def test_values_go_where_fortran_puts_them(read, text, expected):
    assert repr(read(text)["x"]) == repr(expected)  # This also tells 1 from 1.0 and from True.


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x='TEOS10,", "quote ' on line 2, in &one, is not closed"),
        ("a=1,\nx='TEOS10,\nz='/a/b',", "quote ' on line 3"),
        ('a=1,\nx=TEOS10"', 'quote " on line 3'),
        ("x(1:2)=1,2,3", "too many values"),
        ("x(1:3:0)=1", "stride of 0"),
        ("x(a)=1", "wrong subscript"),
        ("x=1 y(1) z=2", "the values of x have"),
        ("x(1,500)=900000*1", "over the limit"),
        ("x=600000*1 x=600000*1", "over the limit"),
    ],
)
def test_a_fault_is_named_and_nothing_is_printed(read, capsys, text, words):
    with pytest.raises(InputError, match=words):
        read(text)
    assert capsys.readouterr().out == ""


def test_a_group_of_many_assignments_is_read(read):
    values = read("x=200000*0," + "".join(f"x({k})={k}, a{k}=1," for k in range(1, 1001)) * 10)
    assert (len(values), len(values["x"]), sum(values["x"])) == (1001, 200_000, 500_500)


@pytest.mark.parametrize("unit", ['"\\', '"""\\', "'''a"])
def test_a_config_of_unclosed_quotes_is_refused(tmp_path, unit):
    (tmp_path / "a.toml").write_text(unit * 300_000)
    with pytest.raises(InputError, match="not valid TOML"):
        read_config(tmp_path / "a.toml")


def test_brackets_in_a_string_of_several_lines_do_not_nest(tmp_path):
    (tmp_path / "a.toml").write_text(f'a = """\n{"[" * 20}\n"""')
    assert read_config(tmp_path / "a.toml") == {"a": "[" * 20 + "\n"}
