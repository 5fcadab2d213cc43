name: Format 1
currency: EUR
time_unit: year
claims:
  arrivals: {type: piecewise, rates: [12, 4], width: 0.5}
  severity: {type: gamma, shape: 2, scale: 1}
premium: {loading: 0.2, expenses: 0.02}
surplus: {initial: {each: [8]}}
risk_aversion: 0.05
programs:
  - name: tower
    treaties:
      - {type: tower, layers: [{retention: 3, limit: 2, reinstatements: [1], premium: {loading: 0.3}}, {retention: 5, premium: {rate: 0.6}}]}
    dividends: {type: barrier, level: 12, discount: 0.03}
  - name: best
    treaties:
      - {type: excess_of_loss, retention: {between: [1, 8]}, premium: {loading: 0.3}}
    optimize: {maximize: adjustment_coefficient, paths: 1000}
simulation: {horizon: 1, steps: 2, paths: 1024, seed: 3, level: 0.95, ultimate: true}
