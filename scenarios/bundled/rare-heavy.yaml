# Ruin of one in a trillion with Pareto claims, to 1%, by Asmussen and Kroese's estimator.
name: Rare ruin, heavy tail
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: pareto, shape: 3, scale: 2}
premium: {loading: 0.2}
surplus: {initial: 4500000}
simulation:
  horizon: 100
  paths: 10000000   # only a cap
  precision: {quantity: ultimate_ruin_probability, relative_error: 0.01}
