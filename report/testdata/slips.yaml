name: Treaties as they are signed
currency: EUR
time_unit: year
claims: {arrivals: {type: poisson, rate: 20}, severity: {type: exponential, mean: 50}}
premium: {rate: 1500, expenses: 20%}
surplus: {initial: 600}
programs:
  - name: gross
  - name: sliding
    treaties:
      - type: quota_share
        retained: 60%
        period: 1
        premium: {principle: proportional, commission: 25%}
        sliding_commission: [{loss_ratio: 50%, commission: 35%}, {loss_ratio: 75%, commission: 15%}]
        profit_commission: {share: 20%, margin: 5%, carry_forward: true}
        loss_corridor: {from: 80%, to: 90%, retained: 50%}
        loss_ratio_cap: 130%
  - name: swing
    treaties:
      - {type: excess_of_loss, retention: 100, limit: 150, period: 1, swing: {factor: 1.25, min: 4%, max: 16%}, premium: {of_premium: 10%}}
      - {type: excess_of_loss, retention: 100, limit: 100, period: 1, reinstatements: [1], pro_rata_time: true, indexation: 5%, premium: {loading: 40%}}
simulation: {horizon: 2, steps: 8, paths: 4000}
