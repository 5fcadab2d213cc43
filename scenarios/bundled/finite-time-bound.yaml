# The retention with the least martingale bound on ruin by the horizon (Li 2008, section 6.3).
name: Least finite-time bound
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: exponential, mean: 1}
premium: {rate: 1.6, expenses: 0.3}
surplus: {initial: 2, volatility: 0.6325}   # the thesis's D of 0.2
programs:
  - name: best
    treaties:
      - {type: excess_of_loss, retention: {between: [0.1, 10]}, premium: {loading: 0.8}}
    optimize: {minimize: finite_time_bound}   # the result also has the true probability there
simulation: {horizon: 2, paths: 200000}
