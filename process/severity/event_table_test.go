package severity

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// randomEvents returns rows of every form, from narrow ones to some that pile up at their exposure.
func randomEvents(n int) []EventLoss {
	random := rand.New(rand.NewPCG(5, 5))
	rows := make([]EventLoss, n)
	for i := range rows {
		mean := 1e5 * math.Exp(2*random.NormFloat64())
		rows[i] = EventLoss{Rate: random.Float64() / float64(n), Mean: mean, SD: mean * math.Exp(random.NormFloat64()-0.5)}
		if i%4 > 0 {
			rows[i].Exposure = mean * (1 + math.Exp(6*random.Float64()-1))
		}
		if i%50 == 0 {
			rows[i].SD = mean * math.Pow(10, -8*random.Float64())
		}
	}
	return rows
}

func mustTable(t testing.TB, rows []EventLoss) *EventTable {
	t.Helper()
	table, err := NewEventTable(rows)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestAnEventHasItsMeanAndDeviation(t *testing.T) {
	for _, e := range []struct {
		row EventLoss
		sd  float64
	}{
		{EventLoss{1, 40, 0, 400}, 0}, {EventLoss{1, 40, 60, 0}, 60}, {EventLoss{1, 40, 32, 400}, 32}, {EventLoss{1, 40, 117, 400}, 117},
		{EventLoss{1, 40, 210, 400}, 120}, // all or nothing: 400 √(0.1 × 0.9)
	} {
		table := mustTable(t, []EventLoss{e.row})
		// A limit just inside the support makes these integrals of the survival function.
		limit := min(table.Tail().Max*(1-1e-12), 1e5)
		for _, second := range []float64{Moment(table, 2), LimitedMoment(table, 2, limit)} {
			if mean := LimitedMoment(table, 1, limit); math.Abs(mean-40) > 1e-6 || math.Abs(second-40*40-e.sd*e.sd) > 1e-3 {
				t.Errorf("%+v has the moments %v and %v", e.row, mean, second)
			}
		}
		source, draws := rand.NewPCG(1, 1), make([]float64, 40000)
		for i := range draws {
			draws[i] = Draw(table, source)
		}
		if mean, sd := stat.MeanStdDev(draws, nil); math.Abs(mean-40) > 4*e.sd/200 || math.Abs(sd-e.sd) > 0.04*e.sd {
			t.Errorf("%+v draws a mean of %v and a deviation of %v", e.row, mean, sd)
		}
		if want := e.row.SD > e.sd; (table.TooWide() == 1) != want {
			t.Errorf("%+v counts %d rows as too wide", e.row, table.TooWide())
		}
	}
}

func TestALongEventTableIsTheSumOfItsRows(t *testing.T) {
	rows := randomEvents(600)
	table, sum := mustTable(t, rows), Mixture{}
	for _, row := range rows {
		sum.Weights, sum.Components = append(sum.Weights, row.Rate), append(sum.Components, mustTable(t, []EventLoss{row}))
	}
	for x := 1000.0; x < 3e8; x *= 1.21 {
		if got, want := table.Survival(x), sum.Survival(x); !(math.Abs(got-want) <= 1e-5*want+1e-9) {
			t.Errorf("P(X > %g) is %v, want %v", x, got, want)
		}
	}
	for _, layer := range [][2]float64{{0, 1e5}, {2e6, 1e7}, {3e7, math.Inf(1)}} {
		got, want := Integral(table, 0, 0, layer[0], layer[1]), Integral(sum, 0, 0, layer[0], layer[1])
		if !(math.Abs(got-want) <= 1e-5*want) {
			t.Errorf("the layer %v has a mean of %v, want %v", layer, got, want)
		}
	}
}

func TestALongEventTableHasTheTiltedMomentsOfItsRows(t *testing.T) {
	rows := randomEvents(100)
	table := mustTable(t, rows)
	for _, r := range []float64{-1e-4, 0, 3e-6} {
		want := 0.0
		for _, row := range rows {
			want += row.Rate / table.Rate() * Integral(mustTable(t, []EventLoss{row}), 2, r, 5e3, 4e6)
		}
		if got := Integral(table, 2, r, 5e3, 4e6); !(math.Abs(got-want) <= 1e-5*want) {
			t.Errorf("with a tilt of %g the integral is %v, want %v", r, got, want)
		}
	}
}

func BenchmarkLongEventTable(b *testing.B) {
	rows := randomEvents(100000)
	for b.Loop() {
		mustTable(b, rows).Survival(1)
	}
}

func TestAProductOfLognormalsIsLognormal(t *testing.T) {
	got, want := Product(Lognormal{1, 0.8}, Lognormal{0.2, 0.6}), Lognormal{1.2, 1}
	for _, x := range []float64{0.1, 3, 40, 3000} {
		if math.Abs(got.Survival(x)/want.Survival(x)-1) > 1e-8 || math.Abs(Integral(got, 1, 0, x, 2*x)/Integral(want, 1, 0, x, 2*x)-1) > 1e-8 {
			t.Errorf("at %g the survival is %v, want %v", x, got.Survival(x), want.Survival(x))
		}
	}
	if math.Abs(Moment(got, 2)/Moment(want, 2)-1) > 1e-12 || Product(Exponential{1}, Pareto{1.5, 1}).Tail() != Heavy(1.5) {
		t.Error("the product's moments are wrong")
	}
}
