#!/bin/sh
# Draws the plots of the manual, with the commands that its pages show.
set -eu
cd "$(dirname "$0")/../docs"
sed -n '/^\$ genfun plot/,/-o extra-comparisons.svg/p' errata.md | sed 's/^\$ //' | sh
sed -n 's/^\$ \(genfun plot --profile .*\)/\1/p' commands.md | sh
