name: Twelve programs, with names far longer than anyone would want to read in the heading of a chart or of a table
time_unit: year
claims: {arrivals: {type: poisson, rate: 12}, severity: {type: gamma, shape: 0.8, scale: 2}}
premium: {loading: 0.15}
surplus: {initial: 10}
programs:
  - {name: "Catastrophe excess of loss, as renewed in January, option 1", treaties: [{type: excess_of_loss, retention: 1, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 2", treaties: [{type: excess_of_loss, retention: 2, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 3", treaties: [{type: excess_of_loss, retention: 3, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 4", treaties: [{type: excess_of_loss, retention: 4, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 5", treaties: [{type: excess_of_loss, retention: 5, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 6", treaties: [{type: excess_of_loss, retention: 6, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 7", treaties: [{type: excess_of_loss, retention: 7, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 8", treaties: [{type: excess_of_loss, retention: 8, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 9", treaties: [{type: excess_of_loss, retention: 9, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 10", treaties: [{type: excess_of_loss, retention: 10, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 11", treaties: [{type: excess_of_loss, retention: 11, premium: {loading: 0.3}}]}
  - {name: "Catastrophe excess of loss, as renewed in January, option 12", treaties: [{type: excess_of_loss, retention: 12, premium: {loading: 0.3}}]}
simulation: {horizon: 5, steps: 20, paths: 4000}
