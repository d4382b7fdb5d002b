"""The engine, with every check and cost on, against unchecked code that does the same steps.

python -m tests.benchmarks.engine [JOB…]
"""

import subprocess
import sys
import time
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np

import pramdsl
from pramdsl.limits import Limits
from tests.benchmarks import release
from tests.programs.diagrams import chord_diagram

SUM = "Input: A[1..n]\nOutput: s\ns := 0\nfor i = 1 to n do\n    s := s + A[i]\n"
PRODUCT = """
Input: A[1..n, 1..n], B[1..n, 1..n]
Output: C
Model: CREW
for 1 ≤ i ≤ n, 1 ≤ j ≤ n pardo
    C[i, j] := sum{A[i, k] · B[k, j] : 1 ≤ k ≤ n}
"""
ROOT = Path(__file__).parents[2]


def best_times(*jobs, clock=time.process_time, repeats=5):
    """The least time of each job. They take turns, so that noise hits all of them alike."""
    times = [[] for _ in jobs]
    for _ in range(repeats):
        for job, samples in zip(jobs, times, strict=True):
            start = clock()
            job()
            samples.append(clock() - start)
    return [min(samples) for samples in times]


def report(name, ours, theirs, target, unit="s"):
    verdict = (
        ""
        if target is None
        else f"at most {target}×: {'met' if ours <= target * theirs else 'MISSED'}"
    )
    print(f"{name:<48}{ours:9.3f} {unit}{theirs:9.3f} {unit}{ours / theirs:8.2f}×  {verdict}")


def side_by_side(name, ours, theirs, target):
    assert np.array_equal(ours(), theirs()), f"{name}: the two sides disagree"
    report(name, *best_times(ours, theirs), target)


def list_ranking():
    n = 2**20
    order = np.random.default_rng(0).permutation(n) + 1
    successors = np.zeros(n + 1, dtype=np.int64)
    successors[order[:-1]] = order[1:]
    with_nil = [int(each) or None for each in successors[1:]]
    program = pramdsl.load("textbook/list_ranking")
    output = program.tree.outputs[0].name.text

    def plain():
        after = successors.copy()
        rank = (after != 0).astype(np.int64)
        for _ in range(20):
            active = np.flatnonzero(after)
            ahead = after[active]
            rank[active] += rank[ahead]
            after[active] = after[ahead]
        return rank[1:]

    side_by_side(
        "list ranking, n = 2^20",
        lambda: program.run({"next": with_nil}).outputs[output],
        plain,
        1.5,
    )


def sweep_job(n):
    values = np.random.default_rng(0).integers(0, 1000, n)
    program = pramdsl.load("textbook/prefix_sums_sweep")
    return values, lambda: program.run({"A": values}).outputs["A"]


def sweep():
    values, ours = sweep_job(2**22)

    def plain():
        sums = values.copy()
        for h in range(1, 23):
            sums[2**h - 1 :: 2**h] += sums[2 ** (h - 1) - 1 :: 2**h]
        for h in range(21, 0, -1):
            sums[3 * 2 ** (h - 1) - 1 :: 2**h] += sums[2**h - 1 : -1 : 2**h]
        return sums

    side_by_side("prefix sums by sweeps, n = 2^22", ours, plain, 2)


def csf_job(n):
    # Two halves, so that the processors of Step 3 diverge at every size.
    a, b = (np.concatenate([x, x + n]) for x in chord_diagram(n // 2, np.random.default_rng(0)))
    program = pramdsl.load("csf")
    return a, b, lambda: program.run({"a": a, "b": b})


def plain_csf(a, b):
    chords = np.arange(1, len(a) + 1)
    points = np.zeros(2 * len(a) + 1, dtype=np.int64)
    points[a] = chords
    points[b] = chords
    last = np.maximum.accumulate(points)[b]
    joined = chords < last
    return last, np.column_stack([chords[joined], last[joined]])


def csf():
    n = 2**20
    a, b, ours = csf_job(n)

    def plain():
        return plain_csf(a, b)

    def plain_set():
        return set(zip(*plain()[1].T.tolist(), strict=True))

    side_by_side("CSF, n = 2^20", lambda: ours().outputs["M"], lambda: plain()[0], 2.5)
    side_by_side(
        "  with F as a Python set on both sides", lambda: ours().outputs["F"], plain_set, 10
    )
    report(
        "  with F as a Python set on ours alone",
        *best_times(lambda: ours().outputs["F"], plain),
        None,
    )


def sequential():
    values = list(range(200_000))
    program = pramdsl.parse(SUM)

    def plain():
        total = 0
        for i in range(len(values)):
            total = total + values[i]
        return total

    side_by_side(
        "sequential sum of 200,000 cells",
        lambda: program.run({"A": values}).outputs["s"],
        plain,
        25,
    )


def narrow():
    with release.checkout() as old, release.Worker(ROOT) as ours, release.Worker(old) as theirs:
        for job, name in release.JOBS.items():
            assert ours.do(job) == theirs.do(job), f"{name}: the two sides disagree"
            turns = [[side.time(job) for side in (ours, theirs)] for _ in range(7)]
            report(name, *np.min(turns, axis=0), 0.5 if job == "narrow" else None)
        turns = [[release.verify(side) for side in (ROOT, old)] for _ in range(3)]
        report("verify algorithm_3 --trials 50, all processes", *np.min(turns, axis=0), 0.5)


def product():
    a, b = np.random.default_rng(0).integers(0, 1000, (2, 512, 512))
    program, limits = pramdsl.parse(PRODUCT), Limits(processors=512**3)

    def ours():
        return program.run({"A": a, "B": b}, limits=limits).outputs["C"]

    side_by_side("512 × 512 product by sum{…}", ours, lambda: a @ b, None)
    report("  its peak, against 2 GB", peak(ours), 2000, 1, "MB")


def start_up():
    table = ROOT / "programs" / "inputs" / "d.json"
    ours = [Path(sys.executable).with_name("pram"), "run", "csf", "--input", table]
    theirs = [sys.executable, "-c", "import numpy, lark"]
    jobs = [lambda c=c: subprocess.run(c, check=True, capture_output=True) for c in (ours, theirs)]
    report(
        "pram run csf, whole process", *best_times(*jobs, clock=time.perf_counter, repeats=10), 3
    )


def peak(job):
    """The most memory, in MB, that a job takes beyond what it starts with."""
    tracemalloc.start()
    job()
    highest = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return highest / 1e6


def memory():
    values, ours = sweep_job(2**24)
    size = values.nbytes / 1e6
    report("peak of sweeps at 2^24, its input included", peak(ours) + size, size, 6, "MB")
    report(
        "peak of CSF at 2^20, against 1 GB",
        peak(lambda: csf_job(2**20)[-1]().outputs["F"]),
        1000,
        1,
        "MB",
    )


def growth():
    """Ten times the input. The larger pair leaves the processor's cache, for NumPy as for us."""
    for n in 10**5, 4 * 10**5:
        sizes = f"{10 * n:,} against {n:,}"
        for name, job in ("sweeps", sweep_job), ("CSF", csf_job):
            large, small = job(10 * n)[-1], job(n)[-1]
            report(f"{name}, time, {sizes}", *best_times(large, small), 12)
            report(f"{name}, memory, {sizes}", peak(large), peak(small), 12, "MB")
        plain = [partial(plain_csf, *csf_job(size)[:2]) for size in (10 * n, n)]
        report(f"NumPy's CSF, time, {sizes}", *best_times(*plain), None)


def flatness():
    """Work over n, and Brent's time on n/log n processors over log n."""
    for name, inputs in ("csf", "ab"), ("algorithm_a", "abcd"):
        program, figures = pramdsl.load(name), []
        for log_n in range(8, 21, 4):
            n, random = 2**log_n, np.random.default_rng(log_n)
            corners = [*chord_diagram(n, random), *chord_diagram(n, random)]
            cost = program.run(dict(zip(inputs, corners, strict=False))).cost
            figures.append(f"2^{log_n}: {cost.work / n:.1f}, {cost.brent(n // log_n) / log_n:.1f}")
        print(f"{name:<12}", "   ".join(figures))


JOBS = [list_ranking, sweep, csf, sequential, narrow, product, start_up, memory, growth, flatness]

if __name__ == "__main__":
    for job in JOBS:
        if job.__name__ in sys.argv[1:] or not sys.argv[1:]:
            job()
