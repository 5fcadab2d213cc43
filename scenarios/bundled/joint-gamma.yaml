# The best joint survival by the translated bivariate gamma approximation (Li 2008, Table 3.5).
name: Joint survival, by a gamma fit
claims:
  arrivals: {type: poisson, rate: 100}
  severity: {type: exponential, mean: 100}
premium: {loading: 0.1}
programs:
  - name: best
    treaties:
      - {type: quota_share, retained: {between: [0.4, 1]}, premium: {loading: 0.2}}
      - {type: excess_of_loss, retention: {between: [100, 1000]}, premium: {loading: 0.2}}
    optimize: {maximize: joint_survival_bivariate_gamma}
simulation: {horizon: 1, steps: 10, paths: 200000}
