package campaign

import (
	"fmt"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/treaty"
)

// describeTreaties gives the entry each treaty's terms, and what they are worth.
func (e *Entry) describeTreaties(model *treaty.Model, terms scenarios.Described) {
	cessions, covers := model.Cessions, priced.Of(model).Covers
	for i, t := range terms.Treaties {
		n := max(len(terms.Layers[i]), 1)
		for _, c := range cessions[:n] {
			e.note(Topic(fmt.Sprintf("treaties.%d.expected_payments", i)), c.Unknown)
			e.note(Topic(fmt.Sprintf("treaties.%d.expected_settlements", i)), c.Unsettled)
		}
		described := worth(t, cessions[:n], covers[:n])
		for k, layer := range terms.Layers[i] {
			own := worth(layer, cessions[k:k+1], covers[k:k+1])
			own.Response = responseOf(&covers[k])
			described.Layers = append(described.Layers, own)
		}
		if described.Layers == nil {
			described.Response = responseOf(&covers[0])
		}
		e.Treaties = append(e.Treaties, described)
		cessions, covers = cessions[n:], covers[n:]
	}
}

// worth adds up the cessions of a treaty or a layer. Their errors add too, which errs on the safe side.
func worth(terms scenarios.Terms, cessions []treaty.Cession, covers []priced.Cover) Treaty {
	t := Treaty{Terms: terms}
	var payments, settlements float64
	var unknown, settles, unsettled bool
	for i, c := range cessions {
		t.Premium += c.Premium
		t.PremiumError += c.PremiumError
		t.PilotPaths = max(t.PilotPaths, c.PilotPaths)
		t.ExpectedPaymentsError += c.Error
		t.ExpectedReinstatementPremium += c.Reinstatements
		payments += c.Payments
		settlements += c.Settlements
		unknown = unknown || c.Unknown != ""
		settles = settles || covers[i].Settles()
		unsettled = unsettled || c.Unsettled != ""
	}
	if !unknown {
		t.ExpectedPayments = &payments
	}
	if settles && !unsettled {
		t.ExpectedSettlements = &settlements
	}
	return t
}

// dropResponses leaves out what only the charts of a few entries show.
func (e *Entry) dropResponses() {
	for i := range e.Treaties {
		e.Treaties[i].Response = nil
		for k := range e.Treaties[i].Layers {
			e.Treaties[i].Layers[k].Response = nil
		}
	}
}
