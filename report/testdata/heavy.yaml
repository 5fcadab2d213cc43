name: Zürich & Besançon — δείγμα — Пожары <script>alert(1)</script>
currency: "=CHF"
claims: {arrivals: {type: poisson, rate: 5}, severity: {type: pareto, shape: 1.2, scale: 2e5}}
premium: {loading: 0.2}
surplus: {initial: 3e6}
programs:
  - name: "=SUM(A1:A9)"
  - {name: ../x, treaties: [{type: excess_of_loss, retention: 2e6, premium: {loading: 0.25}}]}
  - {name: ../X, treaties: [{type: largest_claims, count: 1, premium: {rate: 4e6}}]}
  - {name: "<script>alert(2)</script>", treaties: [{type: quota_share, retained: 0.5, premium: {loading: 0.2}}]}
simulation: {horizon: 10, steps: 20, paths: 4000}
