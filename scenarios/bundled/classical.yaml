# The Cramér-Lundberg model, whose ruin has a closed form, against initial surplus.
name: Classical model
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: exponential, mean: 1}
premium: {loading: 0.2}
surplus:
  initial: {from: 0, to: 40, step: 4}   # a sweep: every point sees the same claims
# ultimate also estimates ruin ever, by importance sampling.
simulation: {horizon: 50, paths: 100000, ultimate: true}
