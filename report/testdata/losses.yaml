name: A loss model
currency: USD
time_unit: year
lines:
  - {name: Gebäude, claims: {arrivals: {type: poisson, rate: 12}, severity: {type: lognormal, mean: 20, sd: 30}}}
  - {name: contents, claims: {arrivals: {type: poisson, rate: 6}, severity: {type: exponential, mean: 10}}}
events:
  - name: flood
    arrivals: {type: poisson, rate: 0.3}
    losses: [{line: Gebäude, severity: {type: exponential, mean: 200}}, {line: contents, severity: {type: exponential, mean: 80}}]
programs:
  - name: gross
  - name: covered
    treaties:
      - {type: quota_share, retained: 70%, covers: [contents]}
      - {type: tower, per: event, layers: [{retention: 100, limit: 200, reinstatements: [1]}, {retention: 300, limit: 700, share: 80%}]}
simulation: {paths: 4000}
