# A heavy-tailed property book under a tower with reinstatements, a stop loss and a searched layer.
name: Property book, three years
currency: EUR million
time_unit: year
claims:
  arrivals: {type: sinusoidal, mean: 40, amplitude: 12, period: 1, growth: 0.03}
  severity:
    type: spliced
    body: {type: lognormal, meanlog: -1, sdlog: 1}
    threshold: 2
    tail_probability: 0.05
    tail: {type: generalized_pareto, xi: 0.4, scale: 1.5}
premium: {loading: 0.25}
surplus: {initial: 15}
programs:
  - name: gross
  - name: tower
    treaties:
      - type: tower   # every layer sees the same claim
        layers:
          - {retention: 3, limit: 7, reinstatements: [1, 1], period: 1, premium: {loading: 0.3}}
          - {retention: 10, limit: 40, reinstatements: [1], period: 1, premium: {loading: 0.6}}
  - name: stop loss
    treaties:
      - {type: stop_loss, loss_ratio: 1.1, limit: 50, period: 1, premium: {loading: 0.8}}
  - name: best layer   # reinstatements leave no formula for ruin, so simulation finds it
    treaties:
      - {type: excess_of_loss, retention: {between: [0.5, 12]}, limit: 40, reinstatements: [1], period: 1, premium: {loading: 0.5}}
    optimize: {minimize: ruin_probability, paths: 20000}
simulation: {horizon: 3, steps: 36, paths: 200000}
