package quantity

// The quantities of a penalty, a grace and injections, and the capital for ever.
const (
	ExpectedPenalty                 Name = "expected_penalty"
	UltimateExpectedPenalty         Name = "ultimate_expected_penalty"
	ParisianRuinProbability         Name = "parisian_ruin_probability"
	UltimateParisianRuinProbability Name = "ultimate_parisian_ruin_probability"
	InjectionsValue                 Name = "injections_value"
	UltimateInjectionsValue         Name = "ultimate_injections_value"
	ShareholderValue                Name = "shareholder_value"
	UltimateShareholderValue        Name = "ultimate_shareholder_value"
	UltimateRequiredCapital         Name = "ultimate_required_capital"
)

var ruleTable = []Info{
	{ExpectedPenalty, "Expected penalty", "mean of `penalty` at ruin by the horizon, and 0 on the other paths", Number,
		Lower, true, "", Neither},
	{UltimateExpectedPenalty, "Ultimate expected penalty", "the same for ruin ever: Gerber and Shiu's function", Number,
		Lower, true, "", Neither},
	{ParisianRuinProbability, "Parisian ruin probability", "a stay below the ruin level has lasted for `grace` by the " +
		"horizon", Probability, Lower, true, "", Neither},
	{UltimateParisianRuinProbability, "Ultimate Parisian ruin", "such a stay ever", Probability, Lower, true, "", Neither},
	{InjectionsValue, "Injections value", "expected discounted injections by the horizon", Money, Lower, true, "", Neither},
	{UltimateInjectionsValue, "Ultimate injections value", "expected discounted injections ever", Money, Lower, true, "", Neither},
	{ShareholderValue, "Shareholder value", "`dividends_value - cost * injections_value`", Money, Higher, true, "", Neither},
	{UltimateShareholderValue, "Ultimate shareholder value", "the same without a horizon", Money, Higher, true, "", Neither},
	{UltimateRequiredCapital, "Ultimate required capital", "the least initial surplus with ruin ever of at most `1 - level`", Money, Lower, false, "", Neither},
}
