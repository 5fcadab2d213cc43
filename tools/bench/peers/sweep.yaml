name: Benchmark, 50 retentions on the motor book
claims:
  arrivals: {type: piecewise, rates: [69, 66, 60, 60, 60, 60, 73, 74, 60, 60, 93, 96]}
  severity: {type: lognormal, meanlog: 6.5, sdlog: 1}
premium: {loading: 0.1}
surplus: {initial: 30000}
programs:
  - name: layer
    treaties: [{type: excess_of_loss, retention: {from: 1000, to: 25500, step: 500}, premium: {loading: 0.15}}]
simulation: {horizon: 12, steps: 12, paths: 300000}
