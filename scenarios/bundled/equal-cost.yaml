# Excess of loss against quota share for the same reinsurance budget (Chen's lecture).
name: Two treaties at equal cost
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: exponential, mean: 1}
premium: {loading: 0.2}
surplus: {initial: 10}
programs:
  - name: quota share
    treaties:
      - {type: quota_share, retained: {between: [0.3, 1]}, premium: {loading: 0.25}}
    optimize: &budget {maximize: adjustment_coefficient, subject_to: {reinsurance_premium: {max: 0.25}}}
  - name: excess of loss
    treaties:
      - {type: excess_of_loss, retention: {between: [0.3, 10]}, premium: {loading: 0.25}}
    optimize: *budget
simulation: {horizon: 100, paths: 100000, ultimate: true}
