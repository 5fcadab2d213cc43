#!/bin/sh
# Draws the gallery again.   usage: draw.sh RUINSIM DIR
set -eu
ruinsim=$1 gallery=$2 scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# draw NAME ARGUMENTS... runs a command into a folder of that name. Status 3 is a formula that fails.
draw() {
  name=$1
  shift
  "$ruinsim" "$@" --out "$scratch/$name" --size 1120x700 --quiet || [ $? -eq 3 ]
}
keep() { cp "$scratch/$1.png" "$gallery/$2.png"; }

draw motor run motor
keep motor/fan-01-gross fan
keep motor/fans fans
keep motor/ruin-over-time ruin-over-time
keep motor/final-surplus final-surplus
keep motor/risk-and-profit risk-and-profit
draw house report "$scratch/motor" --set charts.color=#00664f --set 'charts.bands=[50%, 80%, 95%]' \
  --set charts.sample_paths=0 --set 'charts.fan={title: Own funds, x_label: Months from the balance date}'
keep house/fan-03-excess-of-3000 house-style

draw classical run classical --paths 20000
keep classical/sweep-1-ultimate-ruin-probability sweep
draw formula run own-formula --paths 20000 --set formulas.0.name=Misprinted \
  --set 'formulas.0.expression=exp(-1.03 * R * u) / (1 + theta)'
keep formula/sweep-1-ultimate-ruin-probability formula

draw dividends run dividends
keep dividends/optimum-1-01-best-barrier optimum
keep dividends/fan-01-best-barrier survivors
draw adjustment run adjustment --paths 5000
keep adjustment/optimum-map-01-best optimum-map

draw catastrophe run catastrophe --paths 50000
keep catastrophe/exceedance exceedance
keep catastrophe/layers-03-three-layers layers
draw composite run composite --paths 50000
keep composite/tail-contribution tail-contribution
draw sliding run motor --paths 5000 --set 'programs=[{name: sliding scale, treaties: [{type: quota_share, retained: 60%,
  premium: {principle: proportional, commission: 10%}, loss_corridor: {from: 105%, to: 120%},
  sliding_commission: [{loss_ratio: 70%, commission: 25%}, {loss_ratio: 95%, commission: 5%}]}]}]'
keep sliding/ceded-result-01-sliding-scale ceded-result

draw fit fit docs/examples/claims.csv
keep fit/tail tail
keep fit/months months
