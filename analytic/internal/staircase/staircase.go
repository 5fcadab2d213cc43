// Package staircase gives the probability of ruin by a time exactly, where
// Poisson claims lie on a lattice and nothing but premium raises the surplus.
//
// The claims that capital and premium can pay are then a staircase in time. The
// total of claims only rises, so it stays under a stair if it is under it at the
// stair's end. The law of the total on the surviving paths is carried from one
// stair's end to the next, by a convolution of positive terms.
package staircase

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// Method names the method.
const Method = "recursion between the times at which capital and premium reach the claims' lattice"

// A Process has claims that are multiples of Span.
type Process struct {
	Claim severity.Law
	Span  float64
	// Income is the premium by a time, and does not fall. Claims is the expected number by a time.
	Income, Claims func(t float64) float64
	// Proportional is set if the one is a multiple of the other.
	Proportional bool
	// Negligible is a probability that may be dropped at each stair.
	Negligible float64
}

// A kernel is the law of the claims of one stair, in spans.
type kernel struct {
	claims float64
	// reversed holds the probabilities, the largest total first. beyond[k] is P(total > k).
	reversed, beyond []float64
}

// sizes returns the probabilities of the claims up to a number of spans.
func (p Process) sizes(most int) []float64 {
	var above []float64
	for k := 0; k <= most && (k == 0 || above[k-1] > p.Negligible*1e-6); k++ {
		above = append(above, p.Claim.Survival((float64(k)+0.5)*p.Span))
	}
	return lattice.Spread(above)
}

// reach returns a total, in spans and up to most, that a number of claims all but never exceed.
func (p Process) reach(claims float64, most int) int {
	largest := severity.InverseSurvival(p.Claim, min(p.Negligible/claims, p.Claim.Survival(0)/2)) / p.Span
	best := float64(most)
	if largest >= best {
		return most
	}
	for r := 100 / largest; r > 0.01/largest; r /= 2 { // Chernoff's bound
		growth := severity.LimitedMGF(p.Claim, r/p.Span, largest*p.Span) - 1
		best = min(best, (claims*growth-math.Log(p.Negligible))/r)
	}
	return int(min(best+1, float64(most)))
}

func newKernel(claims float64, sizes []float64, length int, complete bool) *kernel {
	probs := lattice.Panjer(lattice.Count{Poisson: claims}, sizes, length+1)
	k := &kernel{claims: claims, beyond: make([]float64, len(probs))}
	if !complete {
		k.beyond[length] = max(1-floats.Sum(probs), 0)
	}
	for i := length; i > 0; i-- {
		k.beyond[i-1] = k.beyond[i] + probs[i]
	}
	slices.Reverse(probs)
	k.reversed = probs
	return k
}

// A walk is the law of the total on the paths not yet ruined, from first spans on.
type walk struct {
	first        int
	probs, spare []float64
	ruined       float64
}

// advance adds a kernel's claims, and ruins the paths whose total then exceeds the stair.
func (w *walk) advance(k *kernel, stair int, negligible float64) {
	length := len(k.reversed) - 1
	for i, p := range w.probs {
		w.ruined += p * k.beyond[min(stair-w.first-i, length)]
	}
	next := w.spare[:0]
	for j := range min(len(w.probs)+length, stair-w.first+1) {
		from, to := max(j-length, 0), min(j+1, len(w.probs))
		next = append(next, floats.Dot(w.probs[from:to], k.reversed[from+length-j:to+length-j]))
	}
	for len(next) > 1 && next[len(next)-1] < negligible {
		next = next[:len(next)-1]
	}
	// The least totals are the safest, so dropping them costs no relative accuracy.
	least := slices.IndexFunc(next, func(p float64) bool { return p > 1e-20 })
	least = min(max(least, 0), len(next)-1)
	w.first += least
	next = append(next[:0], next[least:]...)
	w.probs, w.spare = next, w.probs
}

// stairs returns the height of the first and the last stair, in spans.
func (p Process) stairs(u, horizon float64) (first, last int) {
	return int(u / p.Span * (1 + 1e-12)), int((u + p.Income(horizon)) / p.Span * (1 + 1e-12))
}

// busiest returns the most claims that are expected on one stair.
func (p Process) busiest(horizon float64) float64 {
	if p.Proportional {
		return p.Claims(horizon) * min(p.Span/p.Income(horizon), 1)
	}
	const looks = 512
	most, piece := 0.0, horizon/looks
	for i := range looks {
		from, to := float64(i)*piece, float64(i+1)*piece
		most = max(most, (p.Claims(to)-p.Claims(from))*p.Span/(p.Income(to)-p.Income(from)))
	}
	if !(2*most < p.Claims(horizon)) {
		return p.Claims(horizon)
	}
	return 2 * most
}

// Ruin returns the probability of ruin from the surplus u >= 0 by each of some
// ascending times, and a bound on the error of any of them.
func (p Process) Ruin(u float64, times []float64) (probabilities []float64, err float64) {
	horizon := times[len(times)-1]
	stair, last := p.stairs(u, horizon)
	sizes, busiest := p.sizes(last), p.busiest(horizon)
	usual := p.reach(busiest, last)
	w := walk{probs: []float64{1}}
	var k *kernel
	steps, rounding, now, claimsNow := 0.0, 0.0, 0.0, 0.0
	for _, date := range times {
		income, claimsThen := p.Income(date), p.Claims(date)
		for ended := false; !ended; {
			needed, claims := float64(stair+1)*p.Span-u, claimsThen
			switch ended = needed >= income; {
			case ended:
				now = date
			case p.Proportional:
				claims = claimsThen * needed / income
			default:
				if p.Income(now) < needed {
					now = num.Root(func(t float64) float64 { return p.Income(t) - needed }, now, date)
				}
				claims = p.Claims(now)
			}
			if mean := claims - claimsNow; mean > 0 {
				if k == nil || math.Abs(mean-k.claims) > 1e-14*claimsThen {
					length := usual
					if mean > busiest*(1+1e-9) {
						length = p.reach(mean, last)
					}
					if k = newKernel(mean, sizes, length, length < last); length == last {
						rounding = 1e-15
					}
				}
				w.advance(k, stair, p.Negligible)
				steps++
			}
			if claimsNow = claims; !ended {
				stair++
			}
		}
		probabilities = append(probabilities, min(w.ruined, 1))
	}
	return probabilities, steps*(100*p.Negligible+rounding) + 1e-13*(steps+100)*w.ruined
}

// Cost returns the size of the work of Ruin by a number of times, in units of about a nanosecond.
func (p Process) Cost(u, horizon float64, times int) float64 {
	if (u+p.Income(horizon))/p.Span > 1e7 {
		return num.Inf
	}
	first, last := p.stairs(u, horizon)
	length := float64(p.reach(p.busiest(horizon), last))
	spread := math.Sqrt(p.Claims(horizon)*severity.LimitedMoment(p.Claim, 2, float64(last)*p.Span)) / p.Span
	width := min(float64(last+first)/2, 16*spread+length) + 1
	each, kernel := width*(min(length, width)/4+12), length*(min(length, p.Claim.Tail().Max/p.Span)/2+60)
	if !p.Proportional {
		each += kernel + 5e3
	}
	return float64(last-first+times)*each + 3*float64(times)*kernel
}

// CapitalSearches is about how many times Capital calls Ruin.
const CapitalSearches = 10

// Capital returns the least surplus from which ruin by the horizon has at most a
// chance, and its error. The search starts from a guess above 0.
func (p Process) Capital(horizon, chance, guess float64) (u, err float64, failure error) {
	gap := func(u float64) float64 {
		ruin, _ := p.Ruin(u, []float64{horizon})
		return math.Log(max(ruin[0], 1e-300) / chance)
	}
	if gap(0) <= 0 {
		return 0, 0, nil
	}
	low := 0.0
	for range 12 {
		if gap(guess) <= 0 {
			return num.RootTo(gap, low, guess, 1e-10*guess), 1e-8 * guess, nil
		}
		low, guess = guess, 1.5*guess
	}
	return 0, 0, errors.New("no capital was found that is enough")
}
