"""Times genfun against its peers, as whole processes that print every coefficient in lowest terms.

Peer and genfun run in turn, their outputs must be equal, and medians are reported.
"""

import argparse
import hashlib
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DENSE_TERMS = 1000
GP = ["gp", "--quiet", "--fast", "--stacksize", "64M"]
# The series that PARI/GP expands, to the precision N. The variable that is named first is the main one.
# Its power 1/2 takes a recurrence, and is a hundred times as fast here as its sqrt.
GP_SERIES = {
    "touchard": "z; u; s = exp(u*(exp(z + O(z^N)) - 1))",
    "trees": "z; a; b; s = (1 - a*z - ((1 - a*z)^2 - 4*b*z + O(z^(N+1)))^(1/2))/(2*b*z)",
}


@dataclass(frozen=True)
class Work:
    """One row: the peer's job, genfun's input, and how many times faster genfun should be."""

    job: str
    title: str
    text: str
    order: int
    target: float


@dataclass(frozen=True)
class Run:
    """What one process took and gave."""

    seconds: float
    megabytes: float
    digest: str
    output_bytes: int


def expand(path: Path) -> None:
    """Rewrites the polynomials of a listing as PARI/GP prints them, so that equal ones look alike."""
    values = "".join(f"print({line.split(maxsplit=1)[1]})\n" for line in path.read_text().splitlines())
    path.write_text(subprocess.check_output(GP, input=f"u; a; b;\n{values}", text=True))


def run(command: list[str], folder: Path, *, keep: bool = True, is_symbolic: bool = False) -> Run:
    """Runs a process with its output in a file, or counted through a pipe if it is not kept."""
    path = folder / "output"
    with path.open("wb") as output:
        counter = None if keep else subprocess.Popen(["wc", "-c"], stdin=subprocess.PIPE, stdout=output)
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=counter.stdin if counter else output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if counter:
            counter.communicate()
    if status != 0:
        raise RuntimeError(f"{command[:3]} failed")
    if is_symbolic:
        expand(path)
    with path.open("rb") as output:
        digest = hashlib.file_digest(output, "sha256").hexdigest()
    return Run(seconds, usage.ru_maxrss / 1024, digest, path.stat().st_size if keep else int(path.read_text()))


def works(folder: Path) -> list[Work]:
    """The rows. The dense series are seeded, and written to a file for the peer."""
    c4 = (ROOT / "examples" / "appendix-c.gf").read_text().split("quickselect(count, 4) =")[1]
    seeded = random.Random(1)
    dense = [
        ["0"] + [f"{seeded.randint(-99, 99)}/{seeded.randint(1, 9)}" for _ in range(DENSE_TERMS - 1)] for _ in "ab"
    ]
    (folder / "dense").write_text("\n".join(" ".join(series) for series in dense))
    a, b = (" + ".join(f"({value})*z^{power}" for power, value in enumerate(series)) for series in dense)
    return [
        Work("c4", "Appendix C's C_4, peer factored by hand", c4, 10_000, 10),
        Work("count-20", "`quickselect(count, 20)`", "quickselect(count, 20)", 2000, 10),
        Work("sqrt", "`sqrt(1-4z)`", "sqrt(1-4z)", 20_000, 15),
        Work("coefficient", "one coefficient of `quickselect(count, 1)`", "quickselect(count, 1)", 1_000_000, 3),
        Work("bell", "`exp(exp(z)-1)`", "exp(exp(z)-1)", 3000, 1.5),
        Work("tan", "`tan(z)`", "tan(z)", 3000, 1.5),
        Work("log-square", "`log(2-exp(z))^2`", "log(2-exp(z))^2", 3000, 1.5),
        Work("revert", "`revert(z*exp(-z))`", "revert(z*exp(-z))", 500, 1),
        Work("product", "dense product", f"({a})*({b})", DENSE_TERMS - 1, 1 / 1.5),
        Work("inverse", "dense inverse", f"1/(1 + {a})", DENSE_TERMS - 1, 1 / 1.5),
        Work("exp", "dense exp", f"exp({a})", DENSE_TERMS - 1, 1 / 1.5),
        Work("c4-typed", "Appendix C's C_4, peer as typed", c4, 3000, 1),
        Work("touchard", "`exp(u (exp(z)-1))`, peer PARI/GP", "exp(u (exp(z)-1))", 100, 1),
        Work("trees", "`T = 1 + a z T + b z T^2`, peer PARI/GP", "T = 1 + a z T + b z T^2", 100, 1),
    ]


def own_command(binary: Path, work: Work, order: int, folder: Path) -> list[str]:
    """The genfun command of a row."""
    (folder / "input.gf").write_text(work.text)
    verb = ["coeff", str(order)] if work.job == "coefficient" else ["series", "-n", str(order)]
    return [str(binary), *verb, "-f", str(folder / "input.gf")]


def peer_command(work: Work, folder: Path) -> list[str]:
    """The peer's command of a row."""
    if work.job not in GP_SERIES:
        return [sys.executable, str(ROOT / "scripts" / "peers.py"), work.job, str(work.order), str(folder / "dense")]
    listing = 'for(n = 0, N - 1, print(n, " ", polcoef(s, n, z)))'
    (folder / "peer.gp").write_text(f"N = {work.order + 1};\n{GP_SERIES[work.job]};\n{listing};\nquit\n")
    return [*GP, str(folder / "peer.gp")]


def compare(binary: Path, work: Work, rounds: int, folder: Path) -> bool:
    """Prints a row of the table, and tells whether its target holds."""
    own = own_command(binary, work, work.order, folder)
    commands = (peer_command(work, folder), [*own, "--threads", "1"], own)
    runs = [[run(command, folder, is_symbolic=work.job in GP_SERIES) for command in commands] for _ in range(rounds)]
    if len({one.digest for row in runs for one in row}) != 1:
        raise RuntimeError(f"the outputs of {work.job} differ")
    theirs, single, ours = (statistics.median(one.seconds for one in column) for column in zip(*runs, strict=True))
    memory = " / ".join(f"{max(row[column].megabytes for row in runs):.0f}" for column in (0, 2))
    holds = bool(theirs / ours >= work.target)
    cells = [work.title, work.order, f"{theirs:.2f}", f"{single:.2f}", f"{ours:.2f}", f"{theirs / ours:.1f}"]
    print("|", " | ".join(map(str, [*cells, f"{work.target:.2g}" + ("" if holds else ", missed"), memory])), "|")
    return holds


def scaling(binary: Path, rows: list[Work], folder: Path) -> None:
    """Prints how time and memory grow beside the output, and what a small query takes."""
    print("\n| work | order | output, MB | time, s | memory, MB |\n| --- | --- | --- | --- | --- |")
    for work in rows:
        for order in (work.order, 10 * work.order):
            one = run(own_command(binary, work, order, folder), folder, keep=False)
            cells = f"{order} | {one.output_bytes / 1e6:.0f} | {one.seconds:.2f} | {one.megabytes:.0f}"
            print(f"| {work.title.split(', peer')[0]} | {cells} |")
    small, idle = (
        statistics.median(run([str(binary), *words], folder).seconds for _ in range(200))
        for words in (["series", "1/(1-z)", "-n", "5"], ["--version"])
    )
    print(f"\nA small query takes {1000 * small:.1f} ms, {small / idle:.1f} times as long as --version.")


def main() -> int:
    """Fails if a target is missed."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", help="the jobs to run, and `scaling`; by default all")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--binary", type=Path, default=ROOT / "target" / "release" / "genfun")
    args = parser.parse_args()
    probe = "import flint, gmpy2; print('FLINT', flint.__FLINT_VERSION__, 'and', gmpy2.mp_version())"
    libraries = subprocess.check_output([sys.executable, "-c", probe], text=True).strip()
    bindings = f"python-flint {version('python-flint')} and gmpy2 {version('gmpy2')}"
    pari = subprocess.check_output(["gp", "--version-short"], text=True).strip()
    print(f"{libraries}, by {bindings}; PARI/GP {pari}; {os.cpu_count()} cores")
    print("\n| work | order | peer, s | one thread, s | all threads, s | ratio | target | memory, MB: peer / genfun |")
    print("| --- " * 8 + "|", flush=True)
    with tempfile.TemporaryDirectory() as name:
        rows = works(Path(name))
        held = [
            compare(args.binary, work, args.rounds, Path(name))
            for work in rows
            if work.job in (args.jobs or [work.job])
        ]
        if "scaling" in (args.jobs or ["scaling"]):
            scaling(args.binary, rows[:3], Path(name))
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
