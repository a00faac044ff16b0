"""Compiles genfun's LaTeX with pdflatex, and fails on an error or an overfull line.

The cases are the commands of the manual, the files in examples/, and results that are hard to fit
on a page. Each is a document of the class article with the amsmath package alone.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SECONDS = 300
DOCUMENT = "\\documentclass{article}\n\\usepackage{amsmath}\n\\begin{document}\n%s\\end{document}\n"
FAULT = re.compile(r"^(?:! |Overfull |Missing character).*", re.MULTILINE)
COMMAND = re.compile(r"^\$ (cat .*<<'EOF'\n(?:.*\n)*?EOF|(?:.*\\\n)*.*)$", re.MULTILINE)

# Stands in for the command in a shell: runs it as it is typed, and keeps its LaTeX as well.
SHIM = """
genfun() {
    case " $* " in *" - "*) cat > stdin.txt;; *) : > stdin.txt;; esac
    "$GENFUN" "$@" < stdin.txt
    for word; do
        shift
        if [ "$word" = --format ]; then skip=1; elif [ -n "$skip" ]; then skip=; else set -- "$@" "$word"; fi
    done
    case "$1" in completions|examples|-*) return;; esac
    "$GENFUN" "$@" --format latex < stdin.txt >> "$LATEX"
    echo >> "$LATEX"
}
"""

HARD = [
    ["quickselect", "--cost", "count", "--rank", "8"],
    ["quickselect", "--cost", "clairvoyant", "--rank", "random", "-n", "40"],
    ["quicksort", "--cost", "a n + b"],
    ["series", "exp(exp(z) - 1)", "-n", "120"],
    ["series", "exp(a z + b z^2)/(c - z)", "-n", "9"],
    ["series", "z^sqrt(2) log(z)/(1-z) + z^a", "-n", "3"],
    ["coeff", "quicksort(count)", "300"],
    ["value", "3^9000"],
    ["value", "pi", "--digits", "1000"],
    ["value", "sqrt(3^200 + pi)"],
    ["formula", "1/(1-z)^30"],
    ["formula", "1/(1-z-z^2-z^17)"],
    ["formula", "1/((1-a z)(1-b z)(1-c z)(1-z)^3)"],
    ["formula", "(1+z)^40/3^150 + 1/(1-z)"],
    ["asymptotics", "n!", "--to", "1/n^12"],
    ["recurrence", "quickselect(count, 2)"],
    ["solve", "y'' + y = z^12 exp(a z)"],
    ["solve", "y' = exp(z^3 + sin(z)) + y/(1 + z^2)"],
    ["solve", "x^2 y'' + x y' + (x^2-4) y = 0; y(1) = 1; y'(1) = 0"],
    ["solve", "u' = v + w; v' = u - w + z^5; w' = u + exp(3z)"],
    ["table", "--cost", "count", "-n", "14"],
    ["table", "--cost", "3^150 n", "-n", "5"],
    ["simulate", "--cost", "count", "--sort", "-n", "8"],
    ["check", 'claim "Erdős–Rényi, Wąs, Đoković, Nguyễn, α ≤ ∞, n², 陈, 5% of $1 & {x_1} ~ #": z = z'],
    ["check", "coeff(1/(1-3z),400)=coeff(1/(1-2z),400)+coeff(1/(1-5z),100)+coeff(1/(1-7z),100)+coeff(1/(1-9z),100)"],
]


@dataclass(frozen=True)
class Case:
    """Shell commands whose LaTeX makes one document."""

    name: str
    commands: list[str]


def cases() -> list[Case]:
    """The pages of the manual, the example files and the hard results."""
    pages = [*sorted((ROOT / "docs").glob("*.md")), ROOT / "README.md"]
    found = [Case(page.stem, COMMAND.findall(page.read_text(encoding="utf-8"))) for page in pages]
    found += [Case(file.stem, [f"genfun check examples/{file.name}"]) for file in sorted(ROOT.glob("examples/*.gf"))]
    found += [Case(f"hard-{at:02}", [shlex.join(["genfun", *words])]) for at, words in enumerate(HARD)]
    return [case for case in found if case.commands]


def latex_of(case: Case, binary: Path, output: Path) -> str:
    """What the commands of a case print as LaTeX."""
    output.write_text("", encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "examples").symlink_to(ROOT / "examples")
        environment = {**os.environ, "GENFUN": str(binary), "LATEX": str(output)}
        for command in case.commands:
            subprocess.run(
                ["sh", "-c", SHIM + command],
                cwd=folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=SECONDS,
                check=False,
            )
    return output.read_text(encoding="utf-8")


def faults(case: Case, binary: Path, folder: Path) -> list[str]:
    """The errors and overfull boxes in the document of a case, which is left in the folder."""
    source = folder / f"{case.name}.tex"
    latex = latex_of(case, binary, source)
    if not latex.strip():
        return [] if case.name == "errors" else ["genfun printed nothing"]
    source.write_text(DOCUMENT % latex, encoding="utf-8")
    command = ["pdflatex", "-interaction=batchmode", "-no-shell-escape", source.name]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=SECONDS, check=False)
    found = FAULT.findall(source.with_suffix(".log").read_text(encoding="utf-8", errors="replace"))
    return found or (["pdflatex failed"] if done.returncode else [])


def main() -> int:
    """Compiles each case, and prints its faults."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="compile only the cases whose names start so")
    parser.add_argument("--binary", type=Path, default=ROOT / "target" / "release" / "genfun")
    parser.add_argument("--folder", type=Path, default=ROOT / "target" / "latex", help="where the pages go")
    arguments = parser.parse_args()
    binary, folder = arguments.binary.resolve(), arguments.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    chosen = [case for case in cases() if case.name.startswith(tuple(arguments.names or [""]))]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda case: faults(case, binary, folder), chosen))
    for case, found in zip(chosen, results, strict=True):
        for fault in found:
            print(f"{case.name}: {fault}")
    commands, count = sum(len(case.commands) for case in chosen), sum(map(len, results))
    print(f"{commands} commands in {len(chosen)} documents: {count} faults. The pages are in {folder}")
    return 1 if count else 0


if __name__ == "__main__":
    sys.exit(main())
