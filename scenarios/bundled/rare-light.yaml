# Ruin of one in a trillion with Erlang claims, to 1%, by exponential tilting.
name: Rare ruin, light tail
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: erlang, shape: 2, rate: 2}
premium: {loading: 0.2}
surplus: {initial: 122}
simulation:
  horizon: 100
  paths: 10000000   # only a cap
  precision: {quantity: ultimate_ruin_probability, relative_error: 0.01}
