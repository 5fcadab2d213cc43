# The motor book's least variance for an expected profit, under each treaty (Tverdostup 2014).
name: Motor book, least variance
currency: EUR
time_unit: month
claims:
  arrivals: {type: piecewise, rates: [69, 66, 60, 60, 60, 60, 73, 74, 60, 60, 93, 96]}
  severity: {type: lognormal, meanlog: 6.5, sdlog: 1}
premium: {loading: 0.1}
programs:
  - name: quota share
    treaties:
      - {type: quota_share, retained: {between: [0.05, 1]}, premium: {loading: 0.15}}
    optimize: &steadiest {minimize: terminal_sd, subject_to: {terminal_mean: {min: 30000}}}
  - name: excess of loss
    treaties:
      - {type: excess_of_loss, retention: {between: [100, 20000]}, premium: {loading: 0.15}}
    optimize: *steadiest
simulation: {horizon: 12, steps: 48, paths: 200000}
