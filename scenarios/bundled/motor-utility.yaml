# The motor book's retention with the greatest exponential utility (Tverdostup 2014, Table 5).
name: Motor book, greatest utility
currency: EUR
time_unit: month
claims:
  arrivals: {type: piecewise, rates: [69, 66, 60, 60, 60, 60, 73, 74, 60, 60, 93, 96]}
  severity: {type: lognormal, meanlog: 6.5, sdlog: 1}
premium: {loading: 0.1}
risk_aversion: 0.00005   # the best retention is log(1.15) over this
programs:
  # Lognormal claims have no exponential moments, so only a cap gives a finite utility.
  - name: excess of loss
    treaties:
      - {type: excess_of_loss, retention: {between: [200, 10000]}, premium: {loading: 0.15}}
    optimize: {maximize: certainty_equivalent}
simulation: {horizon: 12, steps: 48, paths: 200000}
