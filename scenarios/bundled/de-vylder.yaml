# Least ruin ever with interest, by De Vylder's approximation (Li 2008, Table 4.2).
name: De Vylder with interest
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: exponential, mean: 100}
premium: {loading: 0.1}
surplus: {initial: 100, interest: 0.05}
programs:
  - name: gross   # here the approximation is Segerdahl's exact formula
  - name: best
    treaties:
      - {type: excess_of_loss, retention: {between: [20, 1000]}, premium: {loading: 0.2}}
    optimize: {minimize: de_vylder_ruin_probability}
simulation: {horizon: 20, paths: 50000, ultimate: true}
