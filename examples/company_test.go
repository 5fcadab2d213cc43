package examples_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

// Two lines, a factor and an event loss table, with the exhibits.
func Example_company() {
	storms, err := severity.NewEventTable([]severity.EventLoss{{Rate: 0.3, Mean: 20}, {Rate: 0.02, Mean: 150}})
	if err != nil {
		log.Fatal(err)
	}
	motor := &process.Book{
		Arrivals: process.Poisson{Rate: 50}, Severity: severity.Exponential{Mean: 1},
		Scaling: process.Scaling{RateFactor: "weather"},
	}
	model, err := treaty.Price(treaty.Plan{
		Book: &process.Book{
			Factors: &process.Factors{Variables: []process.Factor{{Name: "weather", Law: severity.Gamma{Shape: 25, Scale: 0.04}}}},
			Company: &process.Company{
				Lines: []process.Line{{Name: "motor", Claims: motor}, {Name: "homes"}},
				Events: []process.Event{{
					Name: "storm", Table: storms, Losses: []process.Loss{{Line: "homes", Share: 0.9}, {Line: "motor", Share: 0.1}},
				}},
			},
		},
		Lines:   []treaty.LinePremium{{Premium: treaty.ExpectedValue{Loading: 0.2}}, {Premium: treaty.Rate(15)}},
		Surplus: process.Surplus{Initial: 100},
		Horizon: 1,
	})
	if err != nil {
		log.Fatal(err)
	}
	options := sim.Options{Seed: 1, Exhibits: &sim.ExhibitOptions{ReturnPeriods: []float64{100}}}
	results, err := sim.Run(context.Background(), 20000, options, model)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the largest loss of one year in 100 is %.0f\n", results[0].Exhibits.Losses[0].Estimates[quantity.GrossOccurrence].Value)
	// Output: the largest loss of one year in 100 is 150
}
