name: A sweep over two numbers
currency: USD
claims: {arrivals: {type: poisson, rate: 1}, severity: {type: exponential, mean: 100}}
premium: {loading: 0.2}
surplus: {initial: {each: [100, 400, 1000]}}
dividends: {type: threshold, level: {from: 0, to: 2000, step: 100}, rate: 10, discount: 0.02}
simulation: {horizon: 50, steps: 5, paths: 1000, ultimate: true}
