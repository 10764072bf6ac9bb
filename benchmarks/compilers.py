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
from interfaces import eos_argument  # noqa: E402

COMMANDS = {
    "gfortran": ["gfortran", "-O3", "-ffp-contract=off"],
    "ifx": ["ifx", "-O2", "-fp-model", "source"],
}
WIDTHS = {"128 bits": [], "256 bits": ["-mavx2"]}
ROUNDS = 5  # The programs take turns, so that a busy minute slows them alike.
# An argument takes the array named by the first word of its name, unless it is listed here.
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
    for function in [*FUNCTIONS, RHO_LEVEL]:
        inputs = [STAND_INS.get(name, name.split("_")[0]) for name in function.inputs.split()]
        if function is RHO_LEVEL:
            inputs[-1] = "2000.0_wp"  # This routine takes one pressure for all points.
        outputs = [f"y{k}" for k in range(len(function.outputs.split()))]
        arguments = ", ".join([*eos_argument(function), "n", *inputs, *outputs])
        timings.append(TIMING.format(routine=function.array_name, arguments=arguments))
    return PROGRAM.format(timings="".join(timings))


def best_times(folder: Path, flags: list[str]) -> dict[str, dict[str, float]]:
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
            times = best.setdefault(routine, {})
            times[name] = min(float(time), times.get(name, float("inf")))
    return best


def main() -> None:
    """Print a table for each vector width."""
    if not shutil.which("ifx"):
        sys.exit("ifx is not on the path; tools/need_compilers.sh installs it")
    for width, flags in WIDTHS.items():
        with tempfile.TemporaryDirectory() as folder:
            best = best_times(Path(folder), flags)
        ratios = {routine: times["ifx"] / times["gfortran"] for routine, times in best.items()}
        print(f"\nVectors of {width}: the median ratio is {median(ratios.values()):.2f}\n")
        print(
            "| Routine | gfortran [ns/point] | ifx [ns/point] | Ratio |\n| --- | --- | --- | --- |"
        )
        for routine, times in best.items():
            gfortran, ifx = times["gfortran"], times["ifx"]
            print(f"| {routine} | {gfortran:.2f} | {ifx:.2f} | {ratios[routine]:.2f} |")


if __name__ == "__main__":
    main()
