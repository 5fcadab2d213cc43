# Least ruin in the diffusion approximation: quota share, retention, limit, and both.
# The model is the third case of the diffusion thesis's Table 2.
name: Least ruin in the diffusion
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: gamma, shape: 2, scale: 3}
premium: {loading: 0.6}
surplus: {initial: 1}
programs:
  - name: quota share   # the best share is 2 (1 - 0.6 / 0.8)
    treaties:
      - {type: quota_share, retained: {between: [0.3, 1]}, premium: {loading: 0.8}}
    optimize: &least {minimize: diffusion_ultimate_ruin_probability}
  - name: retention
    treaties:
      - {type: excess_of_loss, retention: {between: [1.8, 30]}, premium: {loading: 0.8}}
    optimize: *least
  - name: limit   # a layer from the ground up is never worth buying
    treaties:
      - {type: excess_of_loss, retention: 0, limit: {between: [0, 4]}, premium: {loading: 0.8}}
    optimize: *least
  - name: both   # the higher the limit the better
    treaties:
      - {type: excess_of_loss, retention: {between: [1.8, 30]}, limit: {between: [0, 45]}, premium: {loading: 0.8}}
    optimize: *least
simulation: {horizon: 10, paths: 100000, ultimate: true}
