name: Certain ruin and none, in one step
claims: {arrivals: {type: poisson, rate: 20}, severity: {type: uniform, min: 0, max: 2}}
premium: {rate: 25}
surplus: {initial: 50}
programs:
  - name: never ruined
  - {name: always ruined, treaties: [{type: quota_share, retained: 0.9, premium: {rate: 60}}]}
  - {name: no risk, treaties: [{type: quota_share, retained: 0, premium: {rate: 24}}]}
simulation: {horizon: 4, steps: 1, paths: 4000}
