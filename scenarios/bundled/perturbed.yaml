# Least ruin ever with a Brownian perturbation, under a quota share and an excess of loss.
# After Kasumo, Kasozi and Kuznetsov (2018), with a reinsurer dearer than the insurer.
name: Perturbed process
claims:
  arrivals: {type: poisson, rate: 2}
  severity: {type: exponential, rate: 0.5}
premium: {loading: 0.5}
surplus: {initial: 6, volatility: 1}   # treaties do not scale the volatility
programs:
  - name: gross
  - name: share and layer
    treaties:
      - {type: quota_share, retained: {between: [0.5, 1]}, premium: {loading: 0.7}}
      - {type: excess_of_loss, retention: {between: [0.8, 8]}, premium: {loading: 0.7}}
    optimize: {minimize: ultimate_ruin_probability}
simulation: {horizon: 10, paths: 100000, ultimate: true}
