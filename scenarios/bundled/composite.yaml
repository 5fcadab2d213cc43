# A composite insurer with three dependent lines and storms, gross and under its renewal.
# All figures are synthetic.
name: Composite insurer
currency: EUR
time_unit: year

factors:
  period: 1
  variables:
    - {name: weather, law: {type: gamma, shape: 100, scale: 0.01}}   # mean 1, deviation 10%
    - {name: prices, law: {type: lognormal, mean: 1, sd: 0.04}}
  copula: {type: gaussian, correlation: 0.4}

lines:
  - name: motor
    claims:
      arrivals: {type: poisson, rate: 800}
      severity: {type: lognormal, meanlog: 7.5, sdlog: 1}
      rate_factor: weather
      size_factor: prices
    premium: {loading: 0.3, expenses: 0.15}
  - name: property
    claims:
      arrivals: {type: poisson, rate: 60}
      severity: {type: pareto, shape: 2.2, scale: 30000}
      deductible: 1000
      limit: 5e6
    premium: {rate: 3.2e6, expenses: 0.2}
  - name: liability
    claims:
      arrivals: {type: poisson, rate: 15}
      severity: {type: lognormal, meanlog: 9.5, sdlog: 1.3}
      size_factor: prices
      limit: 2e6
    premium: {loading: 0.45, expenses: 0.15}

events:
  - name: storm
    table:   # a long table would be {file: storms.csv}
      rows:
        - {rate: 0.9, mean: 120000, sd: 100000, exposure: 4e6}
        - {rate: 0.35, mean: 450000, sd: 330000, exposure: 9e6}
        - {rate: 0.12, mean: 1.3e6, sd: 850000, exposure: 15e6}
        - {rate: 0.02, mean: 4e6, sd: 2.2e6, exposure: 25e6}
      seasons: [4, 1, 1, 4]
    losses: [{line: property, share: 0.9}, {line: motor, share: 0.1}]

surplus: {initial: 3e6}

programs:
  - name: gross
  - name: renewal
    treaties:
      - {type: excess_of_loss, covers: [property, liability], excludes: [storm], retention: 250000, limit: 4.75e6, premium: {of_premium: 0.06}}
      - {type: excess_of_loss, per: event, retention: 750000, limit: 8e6, reinstatements: [1], premium: {rate_on_line: 0.03}}

simulation: {horizon: 1, steps: 12, paths: 200000}
