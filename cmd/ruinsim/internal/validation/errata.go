package validation

// errata gives the reason for each known fault in a printed figure.
var errata = map[string]string{
	"D1":  "the quota share figures use a claim's variance where the diffusion needs its second moment",
	"D3":  "the retained share 0.125 is misprinted as 1.25",
	"D4":  "the printed layer is worse than no reinsurance; the best is an unlimited layer from 60.99",
	"D5":  "the drift is printed as 0.30, where the thesis's own formula gives 0.288",
	"K1":  "the last digit is off by one",
	"K2":  "the equation was started from the exponential case's value at 0, which is not the Pareto's",
	"K3":  "the step is 300 times as wide as the diffusion's boundary layer at 0",
	"K4":  "the step is again too coarse for the boundary layer; one column even rises with the surplus",
	"K5":  "the figures are those of Pareto(2, 1) claims, not of the paper's Pareto(3, 2)",
	"L1":  "the formulas put unconditional probabilities where conditional ones belong",
	"L2":  "the printed treaty is no maximum; buying no reinsurance is best",
	"L3":  "one digit is misprinted",
	"L4":  "the reinsurer's claims were cut off at 1000",
	"L5":  "the row repeats a column, so it holds figures of other models",
	"L6":  "the figures do not follow from the stated approximation, for a reason not known",
	"L7":  "De Vylder's fit uses central moments for raw ones, and Segerdahl's formula has a wrong rate",
	"L9":  "one digit is misprinted",
	"L11": "the printed treaty is where the gamma function overflows, not an optimum",
	"T1":  "the printed retentions are the formula's times the mean claim",
	"T3":  "the share was chosen under one reinsurance premium and simulated under another",
	"T4":  "the multipliers are too large by one factor in each table, which cancels in the share",
	"T5":  "the printed means are not those of the printed treaties",
	"T6":  "the figure is rounded down, not to the nearest",
	"T7":  "the printed figure is a simulation's, and noisier than its stated 100,000 paths allow",
}
