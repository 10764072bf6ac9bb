"""What one pass over the data keeps: sums, the worst cells, a sample and a map. All are small."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from math import prod, sqrt

import numpy as np

from .._core.arrays.containers import Array
from .._core.eos import EOS
from .._models.fields import Field
from .._models.state import Block, Settings
from .cells import Cells, highest, joined, subset, wet_cells
from .trial import Change, Trial

_WORST = 32
_SAMPLE = 1 << 14
_MAP_SIDE = 360
_SUPERCOOLING = 0.5  # That models reach routinely, and that costs the fits nothing [K]


@dataclass
class Tally:
    """One trial's statistics over any number of cells."""

    inexact: bool = False
    cells: int = 0
    missing: int = 0  # Cells where the field or an input is not a number
    over: int = 0  # Of the others, those beyond their tolerance
    atypical: int = 0
    impossible: int = 0
    largest: float = 0.0
    squares: float = 0.0
    worst: Cells = field(default_factory=dict)

    @classmethod
    def of(cls, trial: Trial) -> "Tally":
        """Return the statistics of a trial's cells."""
        known = np.isfinite(trial.found + trial.cells["sa"] + trial.cells["temperature"] + trial.p)
        size = np.where(known, np.nan_to_num(abs(trial.residual), nan=1e100, posinf=1e100), 0)
        ratio = np.where(known, np.nan_to_num(size / trial.tolerance, nan=1e100), np.inf)
        tally = cls(bool(trial.inexact), len(size), int((~known).sum()))
        tally.over = int((ratio > 1).sum()) - tally.missing
        if trial.inexact:
            tally.atypical = int(trial.atypical().sum())
            tally.impossible = int((trial.impossible() | (size >= 1e100)).sum())
        size = np.minimum(size, 1e100)
        tally.largest, tally.squares = float(size.max(initial=0)), float(np.square(size).sum())
        rank = np.where(ratio > 1, np.where(known, size, np.inf), ratio - 1)  # Failures first
        at = np.argpartition(-rank, min(_WORST, len(rank)) - 1)[:_WORST]
        details = {"rank": rank, "residual": trial.residual, "tolerance": trial.tolerance}
        tally.worst = subset(trial.cells | details, at)
        return tally

    def add(self, other: "Tally") -> None:
        """Include more cells."""
        self.inexact |= other.inexact
        for name in ("cells", "missing", "over", "atypical", "impossible", "squares"):
            setattr(self, name, getattr(self, name) + getattr(other, name))
        self.largest = max(self.largest, other.largest)
        self.worst = highest(joined(self.worst, other.worst), "rank", _WORST)

    @property
    def rms(self) -> float:
        """The root-mean-square residual."""
        return sqrt(self.squares / max(self.cells - self.missing, 1))

    @property
    def agrees(self) -> bool:
        """Whether the cells that hold numbers bear the trial out."""
        if self.inexact:
            return self.impossible == 0 and 3 * self.atypical <= self.cells
        return self.over == 0


@dataclass(frozen=True)
class Question:
    """A field, a fit, and any changes to the run's own account."""

    name: str
    spec: Field
    fit: str
    changes: tuple[Change, ...] = ()

    def trial(self, cells: Cells, settings: Settings) -> Trial:
        """Return the trial for some cells."""
        trial = Trial.of(cells, settings, self.name, self.spec, EOS(self.fit))
        for change in self.changes:
            trial = trial.changed(change)
        return trial


@dataclass
class Survey:
    """The answers to all the questions of one pass, and what it saw of the water."""

    tallies: dict[Hashable, Tally] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    sample: Cells = field(default_factory=dict)
    maps: dict[Hashable, Array] = field(default_factory=dict)

    def add(self, other: "Survey") -> None:
        """Include more cells."""
        for key, tally in other.tallies.items():
            self.tallies.setdefault(key, Tally()).add(tally)
        for name, count in other.counts.items():
            self.counts[name] = self.counts.get(name, 0) + count
        for key, values in other.maps.items():
            self.maps[key] = np.fmax(self.maps.get(key, values), values)
        self.sample = joined(self.sample, other.sample)
        if len(self.sample.get("index", ())) > 2 * _SAMPLE:
            self.trim()

    def trim(self) -> None:
        """Cut the sample to its size."""
        self.sample = highest(self.sample, "lot", _SAMPLE)


@dataclass(frozen=True)
class Plan:
    """One pass. Calling it surveys a block."""

    questions: Mapping[Hashable, Question]
    sizes: Mapping[str, int]
    map_dims: tuple[str, ...] | None = None  # Given on the first pass, which also sees the water

    def __call__(self, block: Block) -> Survey:
        total = Survey()
        names = list(dict.fromkeys(question.name for question in self.questions.values()))
        for cells in wet_cells(block, self.sizes, names):
            part = Survey()
            trials = {key: q.trial(cells, block.settings) for key, q in self.questions.items()}
            part.tallies = {key: Tally.of(trial) for key, trial in trials.items()}
            if self.map_dims is not None:
                part.counts = _count_water(next(iter(trials.values())))
                part.sample = self._draw(cells)
                bins = self._bins(cells["index"])
                for key in (key for key in trials if self.questions[key].name == names[0]):
                    if key not in total.maps:
                        total.maps[key] = np.full(self.map_shape, np.nan)
                    np.fmax.at(total.maps[key].ravel(), bins, abs(trials[key].residual))
            total.add(part)
        return total

    @property
    def map_shape(self) -> tuple[int, ...]:
        """The shape of the map of the worst residual, which is coarser than a large grid."""
        return tuple(min(self.sizes[dim], _MAP_SIDE) for dim in self.map_dims or ())

    def _bins(self, index: Array) -> Array:
        bins, dims = np.zeros_like(index), list(self.sizes)
        for dim, side in zip(self.map_dims or (), self.map_shape, strict=True):
            along = index // prod(self.sizes[d] for d in dims[dims.index(dim) + 1 :])
            along -= along // self.sizes[dim] * self.sizes[dim]
            bins = bins * side + along * side // self.sizes[dim]
        return bins

    def _draw(self, cells: Cells) -> Cells:
        """Draw by a hash of the place, so that the sample does not depend on blocks or workers."""
        mixed = cells["index"].astype(np.uint64) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        lot = (mixed >> np.uint64(11)).view(np.int64) / 2.0**53
        likely = lot > 1 - 32 * _SAMPLE / prod(self.sizes.values())
        return subset(cells | {"lot": lot}, np.flatnonzero(likely))


def _count_water(trial: Trial) -> dict[str, int]:
    cells = trial.cells
    sa, ct, p = trial.sa, trial.ct, np.maximum(cells["p"], 0)
    outside = ~trial.eos.infunnel(sa, ct, p) & ~np.isnan(sa + ct + p)
    far = ~trial.eos.infunnel(sa[outside], ct[outside] + _SUPERCOOLING, p[outside])
    zeros = (cells["salinity"] == 0) & (cells["temperature"] == 0)
    found = {"outside": outside, "far outside": far, "negative": sa < 0, "zeros": zeros}
    return {name: int(np.count_nonzero(where)) for name, where in found.items()}
