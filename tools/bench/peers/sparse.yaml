name: Benchmark, half a claim a path
claims:
  arrivals: {type: poisson, rate: 0.5}
  severity: {type: lognormal, meanlog: 0, sdlog: 1}
premium: {loading: 0.3}
surplus: {initial: 5}
simulation: {horizon: 1, steps: 12, paths: 200000000}
