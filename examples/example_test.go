package examples_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/report"
	"github.com/ruinsim/ruinsim/scenarios"
	"github.com/ruinsim/ruinsim/sim"
	"github.com/ruinsim/ruinsim/treaty"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// Build a model, then simulate and solve it.
func Example() {
	model := must(treaty.Price(treaty.Plan{
		Book:     &process.Book{Arrivals: process.Poisson{Rate: 10}, Severity: severity.Gamma{Shape: 2, Scale: 500}},
		Premium:  treaty.ExpectedValue{Loading: 0.2},
		Treaties: []treaty.Contract{treaty.NewExcessOfLoss(2000, treaty.ExpectedValue{Loading: 0.3})},
		Surplus:  process.Surplus{Initial: 5000},
		Horizon:  5,
	}))
	simulated := must(sim.Run(context.Background(), 200_000, sim.Options{Seed: 1}, model))[0].Estimates[quantity.RuinProbability]
	solved := analytic.Solve(analytic.Options{}, model)[0].Values[quantity.RuinProbability]
	fmt.Printf("simulated %.4f ± %.4f, %s %.4f\n", simulated.Value, simulated.Stderr, solved.Kind, solved.Value)
	// Output: simulated 0.2010 ± 0.0009, exact 0.2021
}

// burr is a law that ruinsim does not have. A survival function and a tail class are enough.
type burr struct{ c, k float64 }

func (b burr) Survival(x float64) float64 { return math.Pow(1+math.Pow(x, b.c), -b.k) }
func (b burr) Tail() severity.Tail        { return severity.Heavy(b.c * b.k) }
func (b burr) String() string             { return fmt.Sprintf("Burr (%g, %g)", b.c, b.k) }

// Bring a claim law of your own.
func Example_ownLaw() {
	model := must(treaty.Price(treaty.Plan{
		Book:    &process.Book{Arrivals: process.Poisson{Rate: 1}, Severity: burr{2, 2}},
		Premium: treaty.ExpectedValue{Loading: 0.25}, Surplus: process.Surplus{Initial: 10}, Horizon: 1,
	}))
	const ever = quantity.UltimateRuinProbability
	simulated := must(sim.Run(context.Background(), 200_000, sim.Options{Ultimate: true}, model))[0].Estimates[ever]
	solved := analytic.Solve(analytic.Options{Only: []quantity.Name{ever}}, model)[0].Values[ever]
	fmt.Printf("the mean claim is %.4f, which is π/4\n", severity.Mean(burr{2, 2}))
	fmt.Printf("ruin ever: simulated %.5f ± %.5f, solved %.5f\n", simulated.Value, simulated.Stderr, solved.Value)
	// Output:
	// the mean claim is 0.7854, which is π/4
	// ruin ever: simulated 0.03657 ± 0.00035, solved 0.03686
}

// Run a scenario, and draw its charts and reports.
func Example_draw() {
	scenario := must(scenarios.Load("motor", "simulation.paths=10000"))
	ctx := context.Background()
	result := must(must(campaign.Prepare(ctx, scenario, campaign.Options{})).Run(ctx))
	dir := must(os.MkdirTemp("", "motor"))
	fmt.Println(must(report.Write(dir, result, report.Options{Width: 800, Height: 500}))[:3])
	must(0, os.RemoveAll(dir))
	// Output: [fan-01-gross.png fan-02-half-share.png fan-03-excess-of-3000.png]
}
