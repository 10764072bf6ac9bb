"""Time every array routine under gfortran and under Intel's ifx, at the same vector widths.

Run it after tools/need_compilers.sh, with that script's folder on the path.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tools"))

from functions import FUNCTIONS, RHO_LEVEL  # noqa: E402

COMMANDS = {
    "gfortran": ["gfortran", "-O3", "-ffp-contract=off"],
    "ifx": ["ifx", "-O2", "-fp-model", "source"],
}
WIDTHS = {"128 bits": [], "256 bits": ["-mavx2"]}
ROUNDS = 5  # The programs take turns, so that a busy minute slows them alike.
# The array that stands for each argument, where that is not the first word of its name.
STAND_INS = {
    "pt": "ct", "t": "ct", "sp": "sa", "sr": "sa", "phi": "z", "saturation_fraction": "fraction",
    "p_deep": "deep", "p_bottom": "deep", "v_ref": "1.0e-3_wp", "rho_ref": "1035.0_wp",
}  # fmt: skip

PROGRAM = """
program every_array
  use pyeos, wp => eos_wp
  implicit none
  integer, parameter :: n = 4000, repeats = 5
  real(wp), dimension(n) :: sa, ct, p, deep, z, lat, fraction, rho, h, y0, y1, y2, y3, y4
  type(eos_t) :: eos
  integer(selected_int_kind(18)) :: start, finish, rate, best
  integer :: fit, round, k

  fraction = [(mod(7919*k, 1000), k=1, n)]/1000.0_wp
  sa = 30 + 8*fraction
  ct = 2 + 20*cshift(fraction, 17)
  p = 4000*cshift(fraction, 101)
  deep = p + 100
  z = -p
  lat = 80*fraction
  do fit = 1, 2
    eos = merge(eos_teos75, eos_teos48, fit == 1)
    rho = eos_rho(eos, sa, ct, p)
    h = eos_enthalpy(eos, sa, ct, p)
    {timings}
  end do
end program
"""
TIMING = """
    best = huge(best)
    do round = 1, 20
      call system_clock(start, rate)
      do k = 1, repeats
        call {routine}({arguments})
      end do
      call system_clock(finish)
      best = min(best, finish - start)
    end do
    print "(4a, f9.3)", "{routine}, ", eos_name(eos), "|", " ", 1e9_wp*best/rate/(n*repeats)
"""


def program() -> str:
    """Return a program that prints the time of each array routine [ns/point]."""
    timings = []
    for f in [*FUNCTIONS, RHO_LEVEL]:
        inputs = [STAND_INS.get(x, x.split("_")[0]) for x in f.inputs.split()]
        if f is RHO_LEVEL:
            inputs[-1] = "2000.0_wp"
        outputs = [f"y{k}" for k in range(len(f.outputs.split()))]
        arguments = ", ".join(["eos"] * f.takes_eos + ["n", *inputs, *outputs])
        timings.append(TIMING.format(routine=f.array, arguments=arguments))
    return PROGRAM.format(timings="".join(timings))


def times(folder: Path, flags: list[str]) -> dict[str, dict[str, float]]:
    """Return each routine's best time under each compiler [ns/point]."""
    library = subprocess.check_output(["sh", ROOT / "tools" / "export.sh"], text=True)
    for name, command in COMMANDS.items():
        (folder / name).mkdir()
        (folder / name / "pyeos.f90").write_text(library)
        (folder / name / "every.f90").write_text(program())
        subprocess.run([*command, *flags, "pyeos.f90", "every.f90"], cwd=folder / name, check=True)
    best: dict[str, dict[str, float]] = {}
    for name in list(COMMANDS) * ROUNDS:
        for line in subprocess.check_output([folder / name / "a.out"], text=True).splitlines():
            routine, time = line.split("|")
            own = best.setdefault(routine, {})
            own[name] = min(float(time), own.get(name, float("inf")))
    return best


def main() -> None:
    """Print a table for each vector width."""
    if not shutil.which("ifx"):
        sys.exit("ifx is not on the path; tools/need_compilers.sh installs it")
    for width, flags in WIDTHS.items():
        with tempfile.TemporaryDirectory() as folder:
            best = times(Path(folder), flags)
        ratios = {routine: own["ifx"] / own["gfortran"] for routine, own in best.items()}
        print(f"\nVectors of {width}: the median ratio is {median(ratios.values()):.2f}\n")
        print(
            "| Routine | gfortran [ns/point] | ifx [ns/point] | Ratio |\n| --- | --- | --- | --- |"
        )
        for routine, own in best.items():
            print(
                f"| {routine} | {own['gfortran']:.2f} | {own['ifx']:.2f} | {ratios[routine]:.2f} |"
            )


if __name__ == "__main__":
    main()
