package fit

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/parallel"
	"github.com/ruinsim/ruinsim/process/severity"
)

// A tail is a generalised Pareto law for the excesses over a threshold.
type tail struct {
	Fit
	threshold float64
	// chance is that of a claim above the threshold.
	chance float64
	over   *claims
}

func fitTail(c *claims, threshold float64) (*tail, error) {
	t := &tail{threshold: threshold, chance: c.survival(threshold), over: c.excess(threshold)}
	full, condensed := newEvidence(t.over, window{to: num.Inf})
	var err error
	if t.Fit, err = maximize(excesses, full, condensed); err != nil {
		return nil, fmt.Errorf("for the excesses over the threshold, %w; try a lower threshold", err)
	}
	return t, nil
}

// onFittedBody splices the tail to the best family for the claims up to its threshold.
func (t *tail) onFittedBody(c *claims, truncation float64) (Fit, error) {
	below := c.body(t.threshold)
	bodies, _ := fitFamilies(below, window{truncation, t.threshold, t.chance})
	if rank(bodies); len(bodies) == 0 {
		return Fit{}, fmt.Errorf("for the claims up to the threshold, %w; try a higher threshold", errNoMaximum)
	}
	f, err := t.on(bodies[0], c)
	f.LogLikelihood = bodies[0].LogLikelihood + t.LogLikelihood +
		float64(t.over.count())*math.Log(t.chance) + float64(len(below.exact))*math.Log1p(-t.chance)
	return f, err
}

// onClaims splices the tail to the claims themselves, given as weighted amounts, and judges the whole.
func (t *tail) onClaims(c *claims, amounts, weights []float64, form Form) (Fit, error) {
	body, err := severity.NewWeightedEmpirical(amounts, weights)
	if err != nil {
		return Fit{}, err
	}
	f, err := t.on(Fit{Severity: form, Law: body, stepped: true}, c)
	if err != nil {
		return f, err
	}
	n := upTo(amounts, t.threshold)
	if body, err = severity.NewWeightedEmpirical(grouped(amounts[:n], weights[:n])); err != nil {
		return f, err
	}
	coarse, err := t.on(Fit{Law: body}, c)
	if err != nil {
		return f, err
	}
	f.measure(c)
	f.checkMoments()
	f.checkTail(c)
	f.checkMean(c, coarse.Law)
	return f, nil
}

// grouped replaces runs of weighted amounts by their means, so that about a thousand are left.
func grouped(amounts, weights []float64) (means, totals []float64) {
	size := len(amounts)/1000 + 1
	for from := 0; from < len(amounts); from += size {
		to := min(from+size, len(amounts))
		total := floats.Sum(weights[from:to])
		means = append(means, min(floats.Dot(amounts[from:to], weights[from:to])/total, amounts[to-1]))
		totals = append(totals, total)
	}
	return means, totals
}

// on splices the tail to a body.
func (t *tail) on(body Fit, c *claims) (f Fit, err error) {
	chance := rounded(t.chance)
	f = Fit{
		Name: "spliced", Warnings: body.Warnings, stepped: body.stepped, threshold: t.threshold,
		Severity: Form{"spliced", []term{
			{key: "body", form: &body.Severity}, number("threshold", t.threshold), number("tail_probability", chance), {key: "tail", form: &t.Severity},
		}},
	}
	for _, p := range body.Parameters {
		f.Parameters = append(f.Parameters, Parameter{"body." + p.Name, p.Value, p.Stderr})
	}
	// The claims that were capped below the threshold say little of who passes it.
	informed := float64(c.count()) * max(c.exposed(t.threshold), 1/float64(c.count()))
	f.Parameters = append(f.Parameters, Parameter{"tail_probability", chance, math.Sqrt(chance * (1 - chance) / informed)})
	for _, p := range t.Parameters {
		f.Parameters = append(f.Parameters, Parameter{"tail." + p.Name, p.Value, p.Stderr})
	}
	if t.Parameters[0].Value <= -0.5 {
		f.warn(0, "its xi is below -0.5, where the standard errors of the tail do not hold")
	}
	f.Law, err = severity.NewSpliced(body.Law, t.threshold, chance, t.Law)
	return f, err
}

// leastExcesses is the fewest claims above a threshold that is not the user's.
const leastExcesses = 20

// thresholds returns round amounts with ever fewer claims above them.
func (c *claims) thresholds() (found []float64) {
	n := float64(len(c.exact))
	for _, share := range []float64{0.5, 0.35, 0.25, 0.15, 0.1, 0.07, 0.05, 0.03, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0003, 0.0001} {
		if share > 0.25 && n > 200 { // with enough claims, a tail is the largest quarter at most
			continue
		}
		x, _ := strconv.ParseFloat(strconv.FormatFloat(c.exact[int((1-share)*n)], 'g', 2, 64), 64)
		body := upTo(c.exact, x)
		if body >= leastClaims && len(c.exact)-body >= leastExcesses && c.exact[body-1] > c.exact[0] {
			found = append(found, x)
		}
	}
	return slices.Compact(found)
}

// chooseTail returns the tail at the lowest threshold where it fits best, or nil.
// A low threshold has more claims above it, so its tail is better known.
func chooseTail(c *claims) *tail {
	thresholds := c.thresholds()
	tails, doubts := make([]*tail, len(thresholds)), make([]float64, len(thresholds))
	mean, _ := c.mean()
	parallel.Each(0, len(thresholds), func(i int) {
		doubts[i] = num.Inf
		if t, err := fitTail(c, thresholds[i]); err == nil {
			tails[i], doubts[i] = t, t.doubt(mean)
		}
	})
	if len(tails) == 0 {
		return nil
	}
	return tails[slices.Index(doubts, slices.Min(doubts))]
}

// doubt is 0 for a tail that fits its claims well and keeps the mean of all
// claims, below 1 for one that is adequate, and else about its faults.
func (t *tail) doubt(meanClaim float64) float64 {
	trial := t.Fit
	trial.judge(t.over)
	listed, _ := t.over.mean()
	gap := t.chance * math.Abs(trial.mean-listed) / meanClaim
	doubt := float64(trial.faults &^ missesMean)
	if gap > meanGap {
		doubt += float64(missesMean) * (1 - meanGap/gap/2)
	}
	if gap > 0.03 {
		doubt += min(gap, 0.4)
	}
	if trial.tailChance < 0.05 {
		doubt += 0.5
	}
	return doubt
}
