# What clustered claims do to ruin: Hawkes arrivals, in which each claim sets off jump / decay others.
name: Clustered claims
claims:
  arrivals:
    type: hawkes
    baseline: 2
    jump: {each: [0, 1, 2]}   # 0 is Poisson; at 2, half of all claims are set off by earlier ones
    decay: 4
  severity: {type: exponential, mean: 1}
# The loading is on the long-run claim rate, so under Poisson arrivals ruin ever would not change at all.
premium: {loading: 0.3}
surplus:
  initial: {from: 0, to: 40, step: 10}
simulation: {horizon: 20, paths: 20000, ultimate: true}
