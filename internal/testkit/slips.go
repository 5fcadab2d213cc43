package testkit

import (
	"math/rand/v2"
	"strings"
)

// RandomSlips returns, for a seed, the items of a list of one or two treaties whose terms hand
// risk back to the insurer. They suit claims of about 2 to 6, and none needs a pilot.
func RandomSlips(seed uint64) string {
	r := rand.New(rand.NewPCG(seed, 17))
	pick := func(from ...string) string { return from[r.IntN(len(from))] }
	period := func() string { return pick("", ", period: 1", ", period: 0.5", ", period: 0.7") }
	share := "{type: quota_share, retained: 0.4, premium: {principle: proportional, commission: 0.25}" + period() +
		pick("", ", sliding_commission: [{loss_ratio: 0.5, commission: 0.4}, {loss_ratio: 1, commission: 0.05}]",
			", sliding_commission: [{loss_ratio: 0.6, commission: 0.3}, {loss_ratio: 0.7, commission: 0.2}, {loss_ratio: 1.2, "+
				"commission: 0}]") +
		pick("", ", profit_commission: {share: 0.3, margin: 0.05}", ", profit_commission: {share: 0.5, carry_forward: true}") +
		pick("", "", "", ", loss_corridor: {from: 0.6, to: 0.9, retained: 0.7}", ", loss_ratio_cap: 0.9") + "}"
	layer := "{type: excess_of_loss, retention: 2, limit: 3, share: 0.8, premium: " + pick("{of_premium: 0.15}",
		"{rate_on_line: 0.4}") + period() +
		pick("", ", swing: {factor: 1.3, min: 0.05, max: 0.5}") +
		pick("", "", ", indexation: 0.3", ", indexation: -0.2, aggregate_deductible: 1",
			", reinstatements: [2, 1], pro_rata_time: true") + "}"
	treaties := []string{share, layer}
	if !strings.Contains(layer, "aggregate") && !strings.Contains(layer, "reinstatements") && r.IntN(2) == 0 {
		treaties = []string{layer, share}
	}
	return strings.Join(treaties[:1+r.IntN(2)], ", ")
}
