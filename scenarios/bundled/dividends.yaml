# The most valuable dividends: a barrier's level, and the share to keep under a threshold (Li 2008, chapter 5).
name: Dividends
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: erlang, shape: 2, scale: 50}
premium: {loading: 0.1}
surplus: {initial: 100}
programs:
  - name: best barrier
    dividends: {type: barrier, level: {between: [0, 2000]}, discount: 0.005}
    optimize: &most {maximize: ultimate_dividends_value}
  - name: best share   # 5 a unit of time is paid while the surplus is at least 150
    dividends: {type: threshold, level: 150, rate: 5, discount: 0.005}
    treaties:
      - {type: quota_share, retained: {between: [0.6, 1]}, premium: {loading: 0.2}}
    optimize: *most
simulation: {horizon: 100, paths: 100000, ultimate: true}
