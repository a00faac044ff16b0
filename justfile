# Recipes for development. Using genfun needs none of them.

python := "target/venv/bin/python"

# Runs the tests.
test:
    cargo test --workspace

# Runs everything that CI runs.
ci:
    .ci/run

# Rewrites the output that the manual shows, and its plots.
bless: build
    BLESS=1 cargo test --workspace docs::the_manual
    PATH="$PWD/target/release:$PATH" sh scripts/figures.sh

# Times genfun against FLINT, GMP and PARI/GP, whose gp must be installed.
bench *jobs: build (venv "python-flint gmpy2")
    {{python}} scripts/bench.py {{jobs}}

# Counts right, refused and wrong rows in a folder of OEIS tables.
oeis folder: build
    python3 scripts/oeis.py {{quote(folder)}}

# Counts the same in a folder of generating functions as Maple prints them.
ecs folder: build
    python3 scripts/ecs.py {{quote(folder)}}

# Tests recurrences and expansions on the rational and square-root rows of such a folder.
oeis-structure folder: build (venv "mpmath")
    {{python}} scripts/oeis_structure.py {{quote(folder)}}

# Checks the solutions of a folder of differential equations, and times SymPy beside them.
odes folder: build (venv "mpmath sympy")
    {{python}} scripts/odes.py {{quote(folder)}} --sympy

# Compiles the LaTeX of the manual's examples into target/latex. Needs pdflatex.
latex *names: build
    python3 scripts/latex.py {{names}}

# Fuzzes the parser and the verbs. Needs a C++ compiler, for libFuzzer.
fuzz seconds="900":
    .fuzz/run {{seconds}}

[private]
build:
    cargo build --release

[private]
venv packages:
    python3 -m venv target/venv
    {{python}} -m pip install --quiet {{packages}}
