name: Benchmark, a tower with reinstatements on the motor book
claims:
  arrivals: {type: piecewise, rates: [69, 66, 60, 60, 60, 60, 73, 74, 60, 60, 93, 96]}
  severity: {type: lognormal, meanlog: 6.5, sdlog: 1}
premium: {loading: 0.1}
surplus: {initial: 30000}
programs:
  - name: tower
    treaties:
      - type: tower
        layers:
          - {retention: 8000, limit: 4000, reinstatements: [1, 1, 1], premium: {rate: 350}}
          - {retention: 12000, limit: 8000, reinstatements: [1, 0.5], premium: {rate: 300}}
          - {retention: 20000, limit: 30000, reinstatements: [1], premium: {rate: 200}}
simulation: {horizon: 12, steps: 12, paths: 1000000}
