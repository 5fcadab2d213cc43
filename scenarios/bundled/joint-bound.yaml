# The best lower bound on joint survival, over whole retentions (Li 2008, Table 3.2).
name: Joint survival, by its lower bound
claims:
  arrivals: {type: binomial, trials: 200, prob: 0.5}
  severity: {type: discrete_uniform, max: 99}
premium: {loading: 0.1}
programs:
  - name: best
    treaties:
      - {type: excess_of_loss, retention: {between: [30, 98], whole: true}, premium: {loading: 0.2}}
    optimize: {maximize: joint_survival_lower_bound}
simulation: {horizon: 1, steps: 10, paths: 200000}
