# The largest adjustment coefficient, with expenses and a commission (Li 2008, chapter 6).
name: Largest adjustment coefficient
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: exponential, mean: 1}
premium: {rate: 1.6, expenses: 0.3}
surplus: {initial: 2, volatility: 0.2}
programs:
  - name: best
    treaties:
      # With a commission of 20% it is best to cede no share; try 26%.
      - {type: quota_share, retained: {between: [0.5, 1]}, premium: {principle: proportional, commission: 0.2}}
      - {type: excess_of_loss, retention: {between: [2.5, 20]}, premium: {loading: 0.8}}
    optimize: {maximize: adjustment_coefficient}
simulation: {horizon: 10, paths: 100000, ultimate: true}
