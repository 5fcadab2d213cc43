package scenarios

import "github.com/ruinsim/ruinsim/treaty"

// The terms that hand risk back to the insurer.
var (
	swingForm = &form{keys: []key{
		{"factor", atLeastZero.choosable(), "", "times the claims, such as 100/75"},
		{"min", atLeastZero.choosable(), "", "a share of the subject premium"},
		{"max", atLeastZero.choosable(), "", "likewise"},
	}}
	corridorForm = &form{keys: []key{
		{"from", atLeastZero.choosable(), "", "a loss ratio"}, {"to", atLeastZero.choosable(), "", "a loss ratio"},
		{"retained", fraction.choosable(), "1", "the share of the corridor that the insurer keeps"},
	}}
	scalePointForm = &form{keys: []key{{"loss_ratio", atLeastZero.choosable(), "", ""},
		{"commission", fraction.choosable(), "", ""}}}
	profitForm = &form{keys: []key{
		{"share", fraction.choosable(), "", "of the reinsurer's profit"},
		{"margin", fraction.choosable(), "0", "the reinsurer's, as a share of the ceded premium"},
		{"carry_forward", flag{}, "false", "deficits are earned back first"},
	}}

	layerTermKeys = []key{
		{"pro_rata_time", flag{}, "false", "reinstatement premiums are for the time still to run"},
		{"indexation", numeric{min: -1, max: largest, openMin: true, free: true}, "0",
			"the rate by which its amounts move each period"},
		{"swing", swingForm, optional, "`{factor, min, max}`; `premium` is then the deposit"},
	}
	quotaTermKeys = []key{
		periodKey, {"loss_corridor", corridorForm, optional, "`{from, to, retained}`"},
		{"loss_ratio_cap", limit.choosable(), "inf", "the most that it pays, over the ceded premium"},
		{"sliding_commission", listOf{scalePointForm, 1}, optional, "a list of `{loss_ratio, commission}`"},
		{"profit_commission", profitForm, optional, "`{share, margin, carry_forward}`"},
	}
)

func (f fields) addLayerTerms(x *treaty.ExcessOfLoss) {
	x.ProRataTime = f.text("pro_rata_time") == "true"
	x.Indexation = f.number("indexation")
	if swing := f.child("swing"); swing.node != nil {
		x.Swing = &treaty.Swing{Factor: swing.number("factor"), Min: swing.number("min"), Max: swing.number("max")}
	}
}

func (f fields) addQuotaTerms(q *treaty.QuotaShare) {
	q.Period = f.number("period")
	q.LossRatioCap = f.given("loss_ratio_cap")
	if c := f.child("loss_corridor"); c.node != nil {
		q.Corridor = &treaty.LossCorridor{From: c.number("from"), To: c.number("to"), Retained: c.number("retained")}
	}
	if f.has("sliding_commission") {
		scale := &treaty.SlidingCommission{}
		for _, point := range f.children("sliding_commission") {
			scale.LossRatios = append(scale.LossRatios, point.number("loss_ratio"))
			scale.Commissions = append(scale.Commissions, point.number("commission"))
		}
		q.SlidingCommission = scale
	}
	if p := f.child("profit_commission"); p.node != nil {
		q.ProfitCommission = &treaty.ProfitCommission{
			Share: p.number("share"), Margin: p.number("margin"), CarryForward: p.text("carry_forward") == "true",
		}
	}
}

// SwingTerms are those of a swing-rated layer. Min and Max are shares of the subject premium.
type SwingTerms struct {
	Factor float64 `json:"factor"`
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`
}

// CorridorTerms are those of a loss corridor. Retained is nil for all of it.
type CorridorTerms struct {
	From     float64  `json:"from"`
	To       float64  `json:"to"`
	Retained *float64 `json:"retained,omitempty"`
}

// A ScalePoint is one point of a sliding commission.
type ScalePoint struct {
	LossRatio  float64 `json:"loss_ratio"`
	Commission float64 `json:"commission"`
}

// ProfitTerms are those of a profit commission.
type ProfitTerms struct {
	Share        float64 `json:"share"`
	Margin       float64 `json:"margin"`
	CarryForward bool    `json:"carry_forward,omitempty"`
}
