name: Half is ceded
currency: EUR
time_unit: year
claims: {arrivals: {type: poisson, rate: 10}, severity: {type: exponential, mean: 2}}
premium: {loading: 0.2}
surplus: {initial: 15}
programs:
  - name: gross
  - {name: half, treaties: [{type: quota_share, retained: 0.5, premium: {loading: 0.3}}]}
simulation: {horizon: 10, steps: 10, paths: 4000}
