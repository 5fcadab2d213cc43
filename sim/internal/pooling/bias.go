package pooling

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/process/severity"
	"github.com/ruinsim/ruinsim/sim/internal/claims"
	"github.com/ruinsim/ruinsim/sim/internal/path"
)

// A Bias is what pooling does to a program. A flow has the mean and the variance of the claims
// that it stands for, and lacks their third cumulant, so each figure is the first-order effect of that.
type Bias struct {
	// Drawn is the expected number of claims and events left on a path.
	Drawn float64
	// Ruin and Quantile are the sizes of the biases of the ruin probability and of the value at
	// risk, in standard errors of a single path.
	Ruin, Quantile float64
	// ValueAtRisk is Quantile in money.
	ValueAtRisk float64
	// Shallow is the part of Ruin that comes from a start near the ruin level, as a probability.
	Shallow float64
	// Deficit is that of the mean deficit at ruin, in money.
	Deficit float64
	// Lines is Quantile for the worst of a company's lines, each by itself.
	Lines float64
	// Largest bounds a pooled claim, gross and net.
	Largest [2]float64
}

// InErrors returns the larger bias, in the standard errors of so many paths.
func (b Bias) InErrors(paths int64) float64 {
	return max(b.Ruin, b.Quantile, b.Lines) * math.Sqrt(float64(paths))
}

// Estimate returns the bias of pooling below an amount that Check allows.
func Estimate(p *priced.Program, below float64) (Bias, error) { return newRisk(p).bias(below) }

// A risk has the cumulants, by the horizon, of what a program keeps of the lines that can be pooled.
// Factors, events and other lines would add to the variance and so hide the bias: leaving them out overstates it.
type risk struct {
	program                *priced.Program
	drift, variance, third float64
	// lines has the variance of each line, with that which its factors bring.
	lines []float64
}

func newRisk(p *priced.Program) risk {
	r := risk{program: p, variance: p.Surplus.Volatility * p.Surplus.Volatility * p.Horizon}
	r.lines = make([]float64, len(p.Lines))
	if drift, err := p.Drift(); err == nil && num.Finite(drift.Value) {
		r.drift = drift.Value * p.Horizon
	}
	for class, c := range p.Classes {
		s := p.Sources[c.Source]
		count := s.Expected(0, p.Horizon)
		if claims.Poolable(s) != nil || count == 0 {
			continue
		}
		size := 1.0
		if law := s.SizeLaw(); law != nil {
			size = severity.Quantile(law, 0.5)
		}
		gross := s.AmountGiven(0, c.Insured, size)
		// Claims too rare to shape the tail at the level are capped, as are those that an aggregate cover may take.
		bulk := p.Bulk(class)
		most := min(severity.InverseSurvival(gross, min(min(1-p.Level, 0.01)/count, 0.5)), bulk.Below)
		kept := bulk.Keep.Of(gross)
		_, probs := s.Classes()
		cumulant := func(power int) float64 {
			return probs[c.Insured] * claims.Exposure(s, power, p.Horizon) * severity.LimitedMoment(kept, power, bulk.Keep.At(most))
		}
		r.variance += cumulant(2)
		r.third += cumulant(3)
		r.lines[c.Line] += cumulant(2) + cumulant(1)*cumulant(1)*factorVariance(p, s)
	}
	return r
}

// factorVariance returns no more than about the variance that factors give a source's total, over its squared mean.
func factorVariance(p *priced.Program, s *process.Source) (variance float64) {
	factors := p.Book.Factors
	if s.RateFactor >= 0 && s.SizeFactor >= 0 && s.RateFactor != s.SizeFactor && factors.Copula != nil &&
		factors.Copula.Tau(s.RateFactor, s.SizeFactor) < 0 {
		return 0 // they may cancel
	}
	for _, i := range []int{s.RateFactor, s.SizeFactor} {
		if i < 0 {
			continue
		}
		law := factors.Variables[i].Law
		most := severity.InverseSurvival(law, 0.01)
		if mean := severity.LimitedMoment(law, 1, most); mean > 0 {
			variance += max(severity.LimitedMoment(law, 2, most)/(mean*mean)-1, 0)
		}
	}
	if variance > 0 && factors.Period > 0 {
		variance *= min(factors.Period/p.Horizon, 1)
	}
	return variance
}

func (r risk) bias(below float64) (Bias, error) {
	p := r.program
	large, pools, err := claims.Split(p.Book, p.Sources, p.Horizon, below)
	if err != nil {
		return Bias{}, err
	}
	b := Bias{Drawn: large.Expected(0, p.Horizon)}
	var lost, pooledVariance float64
	lostByLine := make([]float64, len(r.lines))
	for i := range pools {
		share := path.ShareOf(p, &pools[i])
		keep := share.Keep
		third := math.Pow(keep, 3) * pools[i].Cumulant(3, p.Horizon)
		lost += third
		lostByLine[share.Line] += third
		b.Largest = [2]float64{max(b.Largest[0], pools[i].Largest), max(b.Largest[1], keep*pools[i].Largest)}
		pooledVariance += keep * keep * pools[i].Cumulant(2, p.Horizon)
	}
	if lost == 0 {
		return b, nil
	}
	r.variance, r.third = max(r.variance, pooledVariance), max(r.third, lost)
	// The first term of Cornish and Fisher. Where that vanishes, the next does not.
	z := num.NormalTailInverse(1 - p.Level)
	shift := max(math.Abs(z*z-1), 1) / 6
	b.ValueAtRisk = shift * lost / r.variance
	perSkewness := shift * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi*p.Level*(1-p.Level))
	b.Quantile = perSkewness * lost / math.Pow(r.variance, 1.5)
	for line, third := range lostByLine {
		if third > 0 && p.Book.Company != nil {
			b.Lines = max(b.Lines, perSkewness*third/math.Pow(r.lines[line], 1.5))
		}
	}
	b.Deficit = lost / (3 * r.variance)
	if p.LossModel {
		return b, nil
	}
	// Within a few pooled claims of the ruin level, a flow is ruined where they would not be.
	headroom := p.Surplus.Headroom()
	if p.Dividends.IsBarrier() {
		headroom = min(headroom, p.Dividends.Level-p.Surplus.RuinLevel)
	}
	shallow := math.Exp(-2 * max(headroom, 0) / b.Largest[1])
	for _, drift := range r.drifts() {
		third := r.third
		if drift < 0 { // the approximation then bears little skewness, and the difference hardly depends on it
			third = lost
		}
		whole, pooled := r.ruin(drift, third), r.ruin(drift, third-lost)
		b.Shallow = max(b.Shallow, shallow*(1-whole))
		if middle := (whole + pooled) / 2; middle > 0 && middle < 1 {
			b.Ruin = max(b.Ruin, (math.Abs(whole-pooled)+shallow*(1-whole))/math.Sqrt(middle*(1-middle)))
		}
	}
	return b, nil
}

// drifts returns the program's, or a range of them where something that ruin does not know moves the surplus.
func (r risk) drifts() []float64 {
	p := r.program
	even := p.Net.FollowsClaims() || p.Pattern().Steady
	if p.Book.Plain() && even && p.Surplus.Interest == 0 && p.Surplus.ReturnVolatility == 0 && !p.Dividends.Active {
		return []float64{r.drift}
	}
	sd, headroom := math.Sqrt(r.variance), p.Surplus.Headroom()
	drifts := []float64{r.drift}
	for z := -1.0; z <= 4; z += 0.5 { // from ruin at the horizon that is likely to ruin that is rare
		drifts = append(drifts, min(z*sd-headroom, r.drift+sd))
	}
	return drifts
}

// ruin approximates the probability of ruin by the horizon. Under a barrier the surplus
// starts again from it about once in each time that a fall takes to be made good.
func (r risk) ruin(drift, third float64) float64 {
	p := r.program
	headroom := p.Surplus.Headroom()
	if !p.Dividends.IsBarrier() {
		return correctedDiffusion(headroom, drift, r.variance, third)
	}
	height := p.Dividends.Level - p.Surplus.RuinLevel
	tries := 2 * max(drift, 0) * drift / r.variance
	first := correctedDiffusion(min(headroom, height), drift, r.variance, third)
	return -math.Expm1(math.Log1p(-first) + tries*math.Log1p(-min(correctedDiffusion(height, drift, r.variance, third), 1-1e-12)))
}

// correctedDiffusion is Siegmund's approximation of ruin by the horizon, as Asmussen gave it for
// this process, from the first three cumulants of the loss by then.
func correctedDiffusion(headroom, drift, variance, third float64) float64 {
	if headroom < 0 {
		return 1
	}
	// It needs a small drift. Under a steep fall the lowest point is about the last, whose law is Edgeworth's.
	if sd := math.Sqrt(variance); drift < -3*sd {
		z := (headroom + drift) / sd
		density := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi)
		return min(max(num.NormalTail(z)+third/(6*sd*variance)*(z*z-1)*density, 0), 1)
	}
	overshoot := third / (3 * variance)
	root := 4 * drift / (variance + math.Sqrt(max(variance*variance+8*third*drift/3, 0)))
	tilted := max(variance+third*root/2, variance/2) // under the tilt that leaves no drift
	u, v := headroom+overshoot, tilted+overshoot*headroom
	direct := num.NormalTail((u + root*v/2) / math.Sqrt(v))
	reflected := math.Exp(math.Log(num.NormalTail((u-root*v/2)/math.Sqrt(v))) - root*u)
	return min(direct+reflected, 1)
}
