name: An optimum over two numbers
claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 1}}
premium: {loading: 0.2}
surplus: {initial: 8, volatility: 0.5}
programs:
  - name: best
    treaties:
      - {type: quota_share, retained: {between: [0.5, 1]}, premium: {loading: 0.22}}
      - {type: excess_of_loss, retention: {between: [0.5, 6]}, premium: {loading: 0.5}}
    optimize: {maximize: adjustment_coefficient}
simulation: {horizon: 20, steps: 20, paths: 4000, ultimate: true}
