package quantity

import "slices"

// The quantities of the exhibits. The first five are also an entry's own.
const (
	GrossClaimsMean   Name = "gross_claims_mean"
	GrossClaimsSD     Name = "gross_claims_sd"
	NetClaimsMean     Name = "net_claims_mean"
	NetClaimsSD       Name = "net_claims_sd"
	NetClaimsTailMean Name = "net_claims_tail_mean"

	TailContribution Name = "tail_contribution"

	PaymentsMean             Name = "payments_mean"
	PaymentsSD               Name = "payments_sd"
	AttachmentProbability    Name = "attachment_probability"
	ExhaustionProbability    Name = "exhaustion_probability"
	PremiumMean              Name = "premium_mean"
	ExpectedReinsurerDeficit Name = "expected_reinsurer_deficit"

	GrossAggregate  Name = "gross_aggregate"
	NetAggregate    Name = "net_aggregate"
	GrossOccurrence Name = "gross_occurrence"
	NetOccurrence   Name = "net_occurrence"
)

var (
	claimsTable = []Info{
		{GrossClaimsMean, "Mean gross claims", "mean total of gross claims by the horizon, without interest", Money, Neither, true, "", Neither},
		{GrossClaimsSD, "SD of gross claims", "its standard deviation", Money, Neither, true, "", Neither},
		{NetClaimsMean, "Mean net claims", "mean of gross claims less recoveries, without any premium", Money, Lower, true, "", Neither},
		{NetClaimsSD, "SD of net claims", "their standard deviation", Money, Lower, true, "", Neither},
		{NetClaimsTailMean, "Tail mean of net claims", "the mean of their own worst `1 - level`", Money, Lower, true, "", Neither},
	}
	lineTable = []Info{
		{TailContribution, "Tail contribution", "mean of the line's net claims over the company's worst `1 - level` of net claims", Money, Lower, true, "", Neither},
	}
	treatyTable = []Info{
		{PaymentsMean, "Mean payments", "mean of what it pays by the horizon", Money, Neither, true, "", Neither},
		{PaymentsSD, "SD of payments", "its standard deviation", Money, Neither, true, "", Neither},
		{AttachmentProbability, "Attaches", "it pays something by the horizon", Probability, Neither, true, "", Neither},
		{ExhaustionProbability, "Is exhausted", "its cap is used up in some period", Probability, Neither, true, "", Neither},
		{PremiumMean, "Mean premium", "all that it receives by the horizon, after commissions, reinstatements and settlements", Money, Lower, true, "", Neither},
		{ExpectedReinsurerDeficit, "Expected reinsurer deficit", "`E[max(payments - premium, 0)] / premium_mean`", Number, Neither, true, "", Neither},
	}
	lossTable = []Info{
		{GrossAggregate, "Gross aggregate", "the `1 - 1 / return_period` quantile of total gross claims by the horizon", Money, Neither, true, "", Neither},
		{NetAggregate, "Net aggregate", "that of total net claims", Money, Lower, true, "", Neither},
		{GrossOccurrence, "Gross occurrence", "that of the largest claim, or event over all lines; 0 if there is none", Money, Neither, true, "", Neither},
		{NetOccurrence, "Net occurrence", "that of the largest occurrence after its own recoveries", Money, Lower, true, "", Neither},
	}
)

// OfClaims returns the quantities that exhibits add to an entry itself. They are among All.
func OfClaims() []Info { return slices.Clone(claimsTable) }

// OfLine returns the quantities of each line.
func OfLine() []Info { return slices.Concat(claimsTable, lineTable) }

// OfTreaty returns the quantities of each treaty, and of each layer of a tower.
func OfTreaty() []Info { return slices.Clone(treatyTable) }

// OfReturnPeriod returns the quantities of each return period.
func OfReturnPeriod() []Info { return slices.Clone(lossTable) }

// OfLossModel reports whether an entry has a quantity even where there is no premium.
func OfLossModel(name Name) bool {
	return name == CededMean || name == CededSD || slices.ContainsFunc(claimsTable, func(q Info) bool { return q.Name == name })
}
