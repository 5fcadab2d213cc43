# The best dividend barrier for owners who must also pay in, at a cost, whenever the surplus falls below 0.
name: Best barrier with injections
claims:
  arrivals: {type: poisson, rate: 2}
  severity: {type: erlang, shape: 2, rate: 2}
premium: {loading: 0.3}
surplus: {initial: 1}
injections:
  discount: 0.08
  cost: {each: [1.2, 1.6, 2.4]}   # the dearer the capital, the higher the barrier
programs:
  - name: best barrier
    dividends: {type: barrier, level: {between: [0, 12]}, discount: 0.08}
    optimize: {maximize: ultimate_shareholder_value, paths: 10000}
simulation: {horizon: 10, paths: 20000, ultimate: true}
