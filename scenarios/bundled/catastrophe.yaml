# A catastrophe tower on a small synthetic event loss table, with two and with three layers.
name: Catastrophe tower
currency: EUR m
time_unit: year

lines:
  - name: homes
    claims: {arrivals: {type: poisson, rate: 400}, severity: {type: gamma, shape: 0.8, scale: 0.05}}
    premium: {rate: 42, expenses: 0.2}
  - name: commercial
    premium: {rate: 12, expenses: 0.2}

events:
  - name: windstorm
    table:   # a vendor's table would be {file: windstorm.csv}
      rows:
        - {rate: 0.8, mean: 2, sd: 1.5, exposure: 60}
        - {rate: 0.4, mean: 5, sd: 3.5, exposure: 120}
        - {rate: 0.15, mean: 14, sd: 8, exposure: 250}
        - {rate: 0.05, mean: 35, sd: 17, exposure: 400}
        - {rate: 0.015, mean: 70, sd: 30, exposure: 600}
        - {rate: 0.004, mean: 140, sd: 50, exposure: 900}
      seasons: [5, 1, 0, 4]   # by quarter
    losses: [{line: homes, share: 0.7}, {line: commercial, share: 0.3}]
  - name: flood
    table:
      rows:
        - {rate: 0.2, mean: 4, sd: 4, exposure: 80}
        - {rate: 0.03, mean: 25, sd: 18, exposure: 200}
        - {rate: 0.005, mean: 80, sd: 40, exposure: 350}
    losses: [{line: homes, share: 0.4}, {line: commercial, share: 0.6}]

surplus: {initial: 50}

programs:
  - name: gross
  - name: two layers
    treaties:
      - type: tower
        per: event
        layers:
          - &first {retention: 15, limit: 25, reinstatements: [1, 1], premium: {rate_on_line: 0.12}}
          - &second {retention: 40, limit: 60, reinstatements: [1], premium: {rate_on_line: 0.035}}
  - name: three layers
    treaties:
      - type: tower
        per: event
        layers: [*first, *second, {retention: 100, limit: 100, reinstatements: [1], premium: {rate_on_line: 0.01}}]

simulation: {horizon: 1, steps: 12, paths: 200000, return_periods: [10, 50, 100, 200, 500]}
