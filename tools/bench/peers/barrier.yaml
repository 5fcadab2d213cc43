name: Benchmark, gamma claims under a dividend barrier
claims:
  arrivals: {type: poisson, rate: 10}
  severity: {type: gamma, shape: 2.5, scale: 0.4}
premium: {loading: 0.2}
surplus: {initial: 15}
dividends: {type: barrier, level: 25, discount: 0.03}
simulation: {horizon: 50, steps: 10, paths: 1000000}
