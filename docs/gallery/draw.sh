#!/bin/sh
# Draws the gallery again.   usage: draw.sh RUINSIM DIR
set -eu
ruinsim=$1 gallery=$2 scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
for name in motor classical dividends adjustment; do
  "$ruinsim" run $name --out "$scratch/$name" --size 1120x700 --quiet
done
"$ruinsim" fit docs/examples/claims.csv --out "$scratch/fit" --size 1120x700 --quiet
keep() { cp "$scratch/$1.png" "$gallery/$2.png"; }
keep motor/fan-01-gross fan
keep motor/fans fans
keep motor/ruin-over-time ruin-over-time
keep motor/final-surplus final-surplus
keep motor/risk-and-profit risk-and-profit
keep classical/sweep-1-ultimate-ruin-probability sweep
keep dividends/optimum-1-01-best-barrier optimum
keep adjustment/optimum-map-01-best optimum-map
keep fit/tail tail
keep fit/months months
