# Your own formulas, held against the simulation: Cramér's exact ruin, and Lundberg's bound.
name: Your own formula
claims:
  arrivals: {type: poisson, rate: 1}
  severity: {type: exponential, mean: 2}
premium: {loading: 0.2}
surplus:
  initial: {from: 0, to: 40, step: 5}
simulation: {ultimate: true}
formulas:
  - name: Cramér
    quantity: ultimate_ruin_probability
    # Each name is a path into this scenario, a number, or an expression. Case matters.
    where: &names
      u: surplus.initial
      theta: premium.loading
      mu: claims.severity.mean
      R: theta / ((1 + theta) * mu)
    expression: exp(-R * u) / (1 + theta)
  - name: Lundberg
    quantity: ultimate_ruin_probability
    kind: upper_bound
    where: *names
    expression: exp(-R * u)
