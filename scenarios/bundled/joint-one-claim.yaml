# The best chance that insurer and reinsurer both survive one claim, exactly (Li 2008, chapter 2).
name: Joint survival of one claim
claims:
  arrivals: {type: fixed, count: 1}
  severity: {type: exponential, mean: 100}
premium: {loading: 0.19}
programs:
  - name: best   # a whole line of treaties is equally good, and the result says so
    treaties:
      - {type: quota_share, retained: {between: [0.8, 1]}, premium: {loading: 0.2}}
      - {type: excess_of_loss, retention: {between: [2, 60]}, premium: {loading: 0.2}}
    optimize: {maximize: joint_survival_probability}
simulation: {horizon: 1, steps: 10, paths: 200000}
