// Package quantity names what ruinsim computes. A name means one thing, whether
// its value is simulated or analytic.
package quantity

import "slices"

// A Name is a quantity's name in scenarios and results.
type Name string

// The quantities. Describe gives the meaning of each.
const (
	RuinProbability                  Name = "ruin_probability"
	RuinProbabilityAtSteps           Name = "ruin_probability_at_steps"
	UltimateRuinProbability          Name = "ultimate_ruin_probability"
	RuinTimeMean                     Name = "ruin_time_mean"
	DeficitMean                      Name = "deficit_mean"
	TerminalMean                     Name = "terminal_mean"
	TerminalSD                       Name = "terminal_sd"
	TerminalSkewness                 Name = "terminal_skewness"
	TerminalNegativeProbability      Name = "terminal_negative_probability"
	ValueAtRisk                      Name = "value_at_risk"
	TailValueAtRisk                  Name = "tail_value_at_risk"
	RequiredCapital                  Name = "required_capital"
	CertaintyEquivalent              Name = "certainty_equivalent"
	DividendsValue                   Name = "dividends_value"
	UltimateDividendsValue           Name = "ultimate_dividends_value"
	CededMean                        Name = "ceded_mean"
	CededSD                          Name = "ceded_sd"
	ReinsurerSurvivalProbability     Name = "reinsurer_survival_probability"
	JointSurvivalProbability         Name = "joint_survival_probability"
	NetPremium                       Name = "net_premium"
	ReinsurancePremium               Name = "reinsurance_premium"
	Drift                            Name = "drift"
	VarianceRate                     Name = "variance_rate"
	AdjustmentCoefficient            Name = "adjustment_coefficient"
	LundbergBound                    Name = "lundberg_bound"
	AdjustmentCoefficientBound       Name = "adjustment_coefficient_bound"
	FiniteTimeBound                  Name = "finite_time_bound"
	DiffusionRuinProbability         Name = "diffusion_ruin_probability"
	DiffusionUltimateRuinProbability Name = "diffusion_ultimate_ruin_probability"
	DeVylderRuinProbability          Name = "de_vylder_ruin_probability"
	HeavyTailRuinProbability         Name = "heavy_tail_ruin_probability"
	JointSurvivalLowerBound          Name = "joint_survival_lower_bound"
	JointSurvivalBivariateGamma      Name = "joint_survival_bivariate_gamma"
)

// A Unit is what a quantity is measured in.
type Unit string

// The units.
const (
	Probability  Unit = "probability"
	Money        Unit = "money"
	MoneyRate    Unit = "money per time"
	MoneySquared Unit = "money squared per time"
	PerMoney     Unit = "per money"
	Time         Unit = "time"
	Number       Unit = "number"
)

// A Direction is the way in which a quantity is better for the insurer, or the
// side on which a bound lies.
type Direction int

// The directions.
const (
	Lower   Direction = -1
	Neither Direction = 0
	Higher  Direction = 1
)

// Info describes a quantity.
type Info struct {
	Name Name
	// Label is a short name for tables and charts.
	Label   string
	Meaning string
	Unit    Unit
	Better  Direction
	// Simulated is set for the quantities that a simulation estimates.
	Simulated bool
	// Proxy is the quantity that this one bounds, approximates or is chosen in place of.
	Proxy Name
	// Side is where a bound lies from its Proxy.
	Side Direction
}

var table = []Info{
	{RuinProbability, "Ruin probability", "ruin by the horizon, in continuous time", Probability, Lower, true, "", Neither},
	{RuinProbabilityAtSteps, "Ruin on a reporting date", "below the ruin level on some reporting date", Probability, Lower, true, "", Neither},
	{UltimateRuinProbability, "Ultimate ruin probability", "ruin ever", Probability, Lower, true, "", Neither},
	{RuinTimeMean, "Mean time of ruin", "time of ruin, given ruin by the horizon", Time, Neither, true, "", Neither},
	{DeficitMean, "Mean deficit at ruin", "shortfall at ruin, given ruin by the horizon", Money, Neither, true, "", Neither},
	{TerminalMean, "Mean final surplus", "mean surplus at the horizon; paths go on after ruin", Money, Higher, true, "", Neither},
	{TerminalSD, "SD of final surplus", "its standard deviation", Money, Lower, true, "", Neither},
	{TerminalSkewness, "Skewness of final surplus", "its skewness", Number, Neither, true, "", Neither},
	{TerminalNegativeProbability, "Ends below ruin level", "below the ruin level at the horizon", Probability, Lower, true, "", Neither},
	{ValueAtRisk, "Value at risk", "the `level` quantile of the loss, initial less final surplus", Money, Lower, true, "", Neither},
	{TailValueAtRisk, "Tail value at risk", "the mean of the worst `1 - level` of that loss", Money, Lower, true, "", Neither},
	{RequiredCapital, "Required capital", "the least initial surplus with a ruin probability of at most `1 - level`", Money, Lower, true, "", Neither},
	{CertaintyEquivalent, "Certainty equivalent", "the sure amount worth the final surplus under exponential utility", Money, Higher, true, "", Neither},
	{DividendsValue, "Dividends value", "expected discounted dividends until ruin or the horizon", Money, Higher, true, "", Neither},
	{UltimateDividendsValue, "Ultimate dividends value", "expected discounted dividends until ruin", Money, Higher, true, "", Neither},
	{CededMean, "Mean ceded", "mean of the reinsurers' payments by the horizon", Money, Neither, true, "", Neither},
	{CededSD, "SD of ceded", "their standard deviation", Money, Neither, true, "", Neither},
	{ReinsurerSurvivalProbability, "Reinsurer survives", "the reinsurer ends with a surplus of at least 0", Probability, Neither, true, "", Neither},
	{JointSurvivalProbability, "Both survive", "insurer and reinsurer both end solvent", Probability, Higher, true, "", Neither},
	{NetPremium, "Net premium", "average premium rate after expenses and reinsurance", MoneyRate, Neither, false, "", Neither},
	{ReinsurancePremium, "Reinsurance premium", "average rate paid to reinsurers, less commission", MoneyRate, Neither, false, "", Neither},
	{Drift, "Drift", "mean change of the surplus per unit of time, before interest and dividends", MoneyRate, Higher, false, TerminalMean, Neither},
	{VarianceRate, "Variance rate", "variance of that change, volatility included", MoneySquared, Lower, false, TerminalSD, Neither},
	{AdjustmentCoefficient, "Adjustment coefficient", "Lundberg's exponent R", PerMoney, Higher, false, UltimateRuinProbability, Neither},
	{LundbergBound, "Lundberg bound", "`exp(-R (initial - ruin_level))`, above ultimate ruin", Probability, Lower, false, UltimateRuinProbability, Higher},
	{AdjustmentCoefficientBound, "Bound on the coefficient", "`2 drift / variance_rate`, above R", PerMoney, Higher, false, AdjustmentCoefficient, Higher},
	{FiniteTimeBound, "Finite-time bound", "the martingale bound, above ruin by the horizon", Probability, Lower, false, RuinProbability, Higher},
	{DiffusionRuinProbability, "Diffusion ruin", "ruin by the horizon of a Brownian motion with that drift and variance rate", Probability, Lower, false, RuinProbability, Neither},
	{DiffusionUltimateRuinProbability, "Diffusion ultimate ruin", "its ruin ever", Probability, Lower, false, UltimateRuinProbability, Neither},
	{DeVylderRuinProbability, "De Vylder ultimate ruin", "ultimate ruin of the exponential model with the same three moments", Probability, Lower, false, UltimateRuinProbability, Neither},
	{HeavyTailRuinProbability, "Heavy-tail asymptote", "`rate E[(retained claim - initial + ruin_level)+] / drift`", Probability, Lower, false, UltimateRuinProbability, Neither},
	{JointSurvivalLowerBound, "Both survive, lower bound", "the product of the two parties' own survival probabilities", Probability, Higher, false, JointSurvivalProbability, Lower},
	{JointSurvivalBivariateGamma, "Both survive, gamma fit", "the translated bivariate gamma approximation of joint survival", Probability, Higher, false, JointSurvivalProbability, Neither},
}

// All returns every quantity, in the order in which reports list them.
// Those that only a line, a treaty or a return period has are not among them.
func All() []Info { return slices.Concat(table, ruleTable, claimsTable) }

// Describe returns what is known of a name, and whether it is a quantity.
func Describe(name Name) (Info, bool) {
	for _, part := range [][]Info{table, ruleTable, claimsTable, lineTable, treatyTable, lossTable} {
		if i := slices.IndexFunc(part, func(q Info) bool { return q.Name == name }); i >= 0 {
			return part[i], true
		}
	}
	return Info{Name: name, Label: string(name), Unit: Number}, false
}
