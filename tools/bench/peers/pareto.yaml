name: Benchmark, Pareto claims over a long horizon
claims:
  arrivals: {type: poisson, rate: 10}
  severity: {type: pareto, shape: 3, scale: 2}
premium: {loading: 0.1}
surplus: {initial: 50}
simulation: {horizon: 500, steps: 50, paths: 200000}
