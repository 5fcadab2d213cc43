package estimate

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/path"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// Exhibits are what the paths show of each line, treaty, layer and return period.
type Exhibits struct {
	Lines, Treaties, Losses []Result
	// Covers has each treaty's layers, or the treaty itself if it has none.
	Covers [][]Result
	// Correlations are between the lines' gross claims, and NaN where there is none. CorrelationNote then says why.
	Correlations    [][]float64
	CorrelationNote string
	// Each of the Curves has a quantile for each of the CurvePeriods.
	CurvePeriods []float64
	Curves       map[quantity.Name][]float64
}

// place returns a reader of the same paths with nothing read yet.
func (r *reader) place() *reader { return newReader(r.program, r.sums, newResult()) }

// ReadExhibits reads sums that have exhibits. It adds the claims of the whole company to what Read gave.
func ReadExhibits(p *path.Program, all *tally.Sums, returnPeriods []float64, whole Result) *Exhibits {
	r := newReader(p, all, whole)
	layout, sums := tally.NewLayout(r.priced), all.Exhibits
	e := &Exhibits{}
	r.readClaims(priced.AllLines, tally.GrossTotal, tally.NetTotal, &sums.Company[tally.NetTotal])
	contributions := r.newContributions()
	for line := range layout.Lines {
		own := r.place()
		own.readClaims(line, layout.OfLine(line, tally.LineGross), layout.OfLine(line, tally.LineNet), &sums.Lines[line])
		own.readContribution(line, contributions)
		e.Lines = append(e.Lines, own.Result)
	}
	r.readCorrelations(e, &layout)
	for i, contract := range layout.Contracts {
		own := r.place()
		own.readContract(&layout, i)
		switch treaty := r.priced.Covers[contract.First].Treaty; {
		case i >= len(r.priced.Covers):
			e.Treaties[treaty] = own.Result
		case treaty == len(e.Treaties):
			e.Treaties, e.Covers = append(e.Treaties, own.Result), append(e.Covers, []Result{own.Result})
		default:
			e.Covers[treaty] = append(e.Covers[treaty], own.Result)
		}
	}
	r.readLosses(e, returnPeriods)
	return e
}

func (r *reader) readMoments(mean, sd quantity.Name, variable int, tail severity.Tail) {
	r.mean(mean, &r.sums.Exhibits.Moments[variable], r.n, r.frame.Exhibits[variable].Axis, tail)
	if sd != "" {
		r.spread(sd, &r.sums.Exhibits.Moments[variable], r.frame.Exhibits[variable].Axis, tail)
	}
}

// readClaims reads those of a line, or of all. netTail has at least the upper tail of the net claims.
func (r *reader) readClaims(line, gross, net int, netTail *tally.Histogram) {
	const name = quantity.NetClaimsTailMean
	kept := r.priced.TailOf(priced.KeptPart(line))
	r.readMoments(quantity.GrossClaimsMean, quantity.GrossClaimsSD, gross, r.priced.TailOf(priced.GrossPart(line)))
	r.readMoments(quantity.NetClaimsMean, quantity.NetClaimsSD, net, kept)
	netTerms := r.largeTerms(priced.KeptPart(line))
	r.distrustMoments(quantity.GrossClaimsMean, quantity.GrossClaimsSD, r.largeTerms(priced.GrossPart(line)), 1)
	r.distrustMoments(quantity.NetClaimsMean, quantity.NetClaimsSD, netTerms, 1)
	if !r.enoughTail(name) {
		return
	}
	count, on := netTail.Count(), &r.frame.Exhibits[net]
	if allowed, margin := r.tailPaths(); count < min(allowed+margin, r.n) {
		r.Notes[name] = tooFewFell
		return
	}
	claims := netTail.Read(&on.Axis, r.n-count)
	edge, _ := quantileEstimate(claims, r.n, r.priced.Level, on.TailFloor, 0, r.rounding)
	r.tailMean(name, claims, edge.Value, on.Scale, r.rounding, kept)
	r.distrustUnseen(name, netTerms.unseen(1, r.n)/(1-r.priced.Level))
}

func (r *reader) variance(variable int) float64 {
	_, central := r.sums.Exhibits.Moments[variable].Central(r.n)
	return central[2] * math.Pow(r.frame.Exhibits[variable].Scale, 2)
}

func (r *reader) readContract(layout *tally.Layout, i int) {
	contract, sums := layout.Contracts[i], r.sums.Exhibits
	covers := r.priced.Covers[contract.First:contract.Next]
	paid, premium := severity.Bounded(0), severity.Bounded(0)
	for cover := contract.First; cover < contract.Next; cover++ {
		if tail := r.priced.TailOf(priced.TakenPart(cover)); tail.Index < paid.Index {
			paid = tail
		}
	}
	r.readMoments(quantity.PaymentsMean, quantity.PaymentsSD, layout.OfContract(i, tally.Payments), paid)
	var payments terms
	for k, c := range covers {
		if c.Fixed() || !c.Capped() && paid.Rate == 0 {
			payments = append(payments, r.largeTerms(priced.TakenPart(contract.First+k).Times(c.Share))...)
		}
	}
	r.distrustMoments(quantity.PaymentsMean, quantity.PaymentsSD, payments, 1)
	r.distrustUnpaid(quantity.PaymentsMean, quantity.PaymentsSD, covers)
	r.share(quantity.AttachmentProbability, sums.Attached[i])
	switch {
	case slices.ContainsFunc(covers, func(c priced.Cover) bool { return !c.Capped() }):
		r.Notes[quantity.ExhaustionProbability] = "it does not exist: what it can pay in a period has no cap"
	case len(covers) > 1 && slices.ContainsFunc(covers, func(c priced.Cover) bool { return len(c.Cap) > 1 }):
		r.Notes[quantity.ExhaustionProbability] = "not estimated: the layers may be used up in different periods; see each layer's"
	default:
		r.share(quantity.ExhaustionProbability, sums.Exhausted[i])
	}
	if r.priced.LossModel && !slices.ContainsFunc(covers, func(c priced.Cover) bool { return c.Premium.Size(r.priced.Horizon) > 0 }) {
		return
	}
	r.readMoments(quantity.PremiumMean, "", layout.OfContract(i, tally.Premium), premium)
	r.readDeficit(layout, i, paid)
}

// readDeficit reads the mean deficit over the mean premium, with the error of a ratio to first order.
func (r *reader) readDeficit(layout *tally.Layout, i int, paid severity.Tail) {
	const name = quantity.ExpectedReinsurerDeficit
	premium, known := r.Estimates[quantity.PremiumMean]
	switch {
	case !known:
		r.Notes[name] = r.Notes[quantity.PremiumMean]
		return
	case premium.Value <= r.program.Slack:
		r.Notes[name] = "it does not exist: the reinsurer receives no premium"
		return
	}
	variable := layout.OfContract(i, tally.Deficit)
	on := r.frame.Exhibits[variable]
	mean, central := r.sums.Exhibits.Moments[variable].Central(r.n)
	ratio := max(on.Centre+on.Scale*mean, 0) / premium.Value
	ofDeficit, ofPremium := r.variance(variable), r.variance(layout.OfContract(i, tally.Premium))
	covariance := (r.variance(layout.OfContract(i, tally.DeficitAndPremium)) - ofDeficit - ofPremium) / 2
	variance := max(ofDeficit-2*ratio*covariance+ratio*ratio*ofPremium, 0)
	e := normalEstimate(ratio, math.Sqrt(variance/(r.n-1))/premium.Value)
	e.Low = max(e.Low, 0)
	r.settle(name, paid, 1, e, meanScorer(e, r.n, skewness(central), r.rounding/premium.Value))
	r.distrustLopsided(name, r.n, skewness(central))
}

func (r *reader) readCorrelations(e *Exhibits, layout *tally.Layout) {
	means, spreads := make([]float64, layout.Lines), make([]float64, layout.Lines)
	var remarks []string
	for line, name := range r.priced.Book.LineNames()[:layout.Lines] {
		variable := layout.OfLine(line, tally.LineGross)
		mean, central := r.sums.Exhibits.Moments[variable].Central(r.n)
		means[line], spreads[line] = mean, math.Sqrt(central[2])
		switch tail := r.priced.TailOf(priced.GrossPart(line)); {
		case !tail.HasMoment(2):
			spreads[line] = math.NaN()
			remarks = append(remarks, fmt.Sprintf("the line %q has no correlations: its gross claims have no variance", name))
		case spreads[line]*r.frame.Exhibits[variable].Scale <= r.program.Slack:
			spreads[line] = math.NaN()
			remarks = append(remarks, fmt.Sprintf("the line %q has no correlations: its gross claims were the same on every path", name))
		case !tail.HasMoment(4):
			remarks = append(remarks, fmt.Sprintf("the correlations of the line %q converge slowly: its gross claims have no fourth moment", name))
		}
		e.Correlations = append(e.Correlations, make([]float64, layout.Lines))
		e.Correlations[line][line] = 1 + 0*spreads[line]
		for before := range line {
			covariance := r.sums.Exhibits.Product(line, before)/r.n - means[line]*means[before]
			rho := min(max(covariance/spreads[line]/spreads[before], -1), 1)
			e.Correlations[line][before], e.Correlations[before][line] = rho, rho
		}
	}
	if layout.Lines > 1 {
		e.CorrelationNote = strings.Join(remarks, "; ")
	}
}

// lossQuantities go with the company's variables.
var lossQuantities = [...]quantity.Name{
	tally.GrossTotal: quantity.GrossAggregate, tally.NetTotal: quantity.NetAggregate,
	tally.GrossLargest: quantity.GrossOccurrence, tally.NetLargest: quantity.NetOccurrence,
}

func (r *reader) readLosses(e *Exhibits, returnPeriods []float64) {
	places := make([]*reader, len(returnPeriods))
	for i := range places {
		places[i] = r.place()
		e.Losses = append(e.Losses, places[i].Result)
	}
	// The curves begin where all four were kept.
	least := r.n
	for variable := range lossQuantities {
		least = min(least, r.sums.Exhibits.Company[variable].Count())
	}
	for step := 1.0; math.Pow(10, step/12) <= min(r.n/20, 1e5); step++ {
		if period := math.Pow(10, step/12); r.n/period < least {
			e.CurvePeriods = append(e.CurvePeriods, period)
		}
	}
	e.Curves = map[quantity.Name][]float64{}
	for variable, name := range lossQuantities {
		if name == quantity.NetOccurrence && slices.ContainsFunc(r.priced.Covers, func(c priced.Cover) bool { return c.Largest > 0 }) {
			for _, own := range places {
				own.Notes[name] = "not estimated: a cover of the largest claims pays when its period ends, and not for one occurrence"
			}
			continue
		}
		kept, on := r.sums.Exhibits.Company[variable].Count(), &r.frame.Exhibits[variable]
		losses := r.sums.Exhibits.Company[variable].Read(&on.Axis, r.n-kept)
		for i, period := range returnPeriods {
			if least := math.Ceil(5 * max(period, period/(period-1)) * (1 - 1e-12)); r.n < least {
				places[i].Notes[name] = fmt.Sprintf("not estimated: a return period of %g needs at least %.0f paths", period, least)
				continue
			}
			if beyond := r.n / period; kept < min(beyond+z95*math.Sqrt(beyond)+1, r.n) {
				places[i].Notes[name] = tooFewFell
				continue
			}
			estimate, score := quantileEstimate(losses, r.n, 1-1/period, on.Floor, 0, r.rounding)
			places[i].set(name, estimate, score)
		}
		for _, period := range e.CurvePeriods {
			value, _ := losses.Order(math.Ceil(r.n * (1 - 1/period)))
			e.Curves[name] = append(e.Curves[name], value)
		}
	}
}
