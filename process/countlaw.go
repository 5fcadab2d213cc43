package process

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/ruinsim/ruinsim/internal/num"
)

// A CountLaw is that of a unit of time's count, where it is not binomial or
// negative binomial. Make its arrivals with Counts or ZeroModified.
type CountLaw struct {
	// The law is listed, if base is nil. Otherwise it is 0 with the probability zero,
	// and else has the law of base given that this is not 0.
	listed []float64
	zero   float64
	base   *baseCount

	name  string
	fault error
	probs func() []float64
}

// A baseCount is Poisson if trials is 0, and otherwise as in a Pattern.
type baseCount struct{ mean, trials, prob float64 }

// Counts returns arrivals with an independent count in each unit of time, at
// uniform times within it. probs are those of 0, 1, 2, ... claims.
func Counts(probs ...float64) Arrivals {
	l := &CountLaw{listed: slices.Clone(probs), name: fmt.Sprintf("counts (0 to %d claims)", len(probs)-1)}
	l.probs = func() []float64 { return l.listed }
	if sum := floats.Sum(probs); !(math.Abs(sum-1) <= 1e-6) || floats.Min(probs) < 0 {
		l.fault = fmt.Errorf("the probabilities of the counts add up to %.8g; they must be at least 0 and add up to 1", sum)
		return lawful{l}
	}
	floats.Scale(1/floats.Sum(probs), l.listed)
	for l.listed[len(l.listed)-1] == 0 {
		l.listed = l.listed[:len(l.listed)-1]
	}
	return lawful{l}
}

// ZeroModified returns arrivals whose count in each unit of time is 0 with the
// probability zero, and is otherwise that of base given that it is not 0. base
// is a steady Poisson, a Binomial or a NegativeBinomial.
func ZeroModified(zero float64, base Arrivals) Arrivals {
	l := &CountLaw{zero: zero, name: fmt.Sprintf("zero-modified (zero %.6g) %v", zero, base)}
	l.probs = sync.OnceValue(l.tabulate)
	switch b := base.(type) {
	case Poisson:
		if b.Growth == 0 {
			l.base = &baseCount{mean: b.Rate}
		}
	case counted:
		l.base = &baseCount{mean: b.Intensity(0), trials: b.trials, prob: b.prob}
	}
	switch {
	case l.base == nil:
		l.fault = errors.New("only a poisson count without growth, a binomial or a negative_binomial one can be zero-modified")
	case base.validate() != nil:
		l.fault = base.validate()
	case !(zero >= 0 && zero <= 1):
		l.fault = fmt.Errorf("zero is %g; it must be a probability", zero)
	case l.base.mean == 0:
		l.fault = fmt.Errorf("%v never has a claim, so it cannot be zero-modified; raise its mean", base)
	case l.base.mean+50*math.Sqrt(l.base.mean*(1-l.base.prob))-50*l.base.prob > MostClaims:
		l.fault = fmt.Errorf("%v can have more than %g claims in a unit of time, which is the limit", base, MostClaims)
	case zero == 1:
		return Counts(1)
	}
	return lawful{l}
}

// logPGF returns log E[(1 + w)^N], which may be infinite.
func (b *baseCount) logPGF(w float64) float64 {
	if b.trials == 0 {
		return b.mean * w
	}
	return b.trials * math.Log1p(max(b.prob*w, -1))
}

// ratio returns P(N = k + 1) / P(N = k), times 1 - prob.
func (b *baseCount) ratio(k float64) float64 {
	if b.trials == 0 {
		return b.mean / (k + 1)
	}
	return max((b.trials-k)*b.prob/(k+1), 0)
}

// weight is the ratio of the law's probabilities above 0 to those of its base.
func (l *CountLaw) weight() float64 { return (1 - l.zero) / -math.Expm1(l.base.logPGF(-1)) }

// Probs returns those of 0, 1, 2, ... claims, as far as they are not negligible.
// Treat them as read-only.
func (l *CountLaw) Probs() []float64 { return l.probs() }

func (l *CountLaw) tabulate() []float64 {
	b, probs := l.base, []float64{l.zero}
	if b.prob == 1 {
		return append(append(probs, make([]float64, int(b.trials)-1)...), 1-l.zero)
	}
	logP := b.logPGF(-1) + math.Log(l.weight())
	for k := 0.0; k <= b.mean || logP > -70; k++ {
		logP += math.Log(b.ratio(k) / (1 - b.prob))
		probs = append(probs, math.Exp(logP))
	}
	floats.Scale((1-l.zero)/floats.Sum(probs[1:]), probs[1:])
	return probs
}

// FactorialMoment returns E[N (N - 1) ... (N - k + 1)], for k from 1.
func (l *CountLaw) FactorialMoment(k int) (moment float64) {
	if l.base != nil {
		moment = l.weight()
		for i := range k {
			moment *= l.base.ratio(float64(i)) * float64(i+1)
		}
		return moment
	}
	for n, p := range l.listed {
		for i := range k {
			p *= float64(n - i)
		}
		moment += p
	}
	return moment
}

// LogPGF returns log E[(1 + w)^N] for w >= -1. It may be infinite.
func (l *CountLaw) LogPGF(w float64) float64 {
	if l.base == nil {
		return l.listedLogPGF(w)
	}
	own, none := l.base.logPGF(w), l.base.logPGF(-1)
	switch {
	case math.Abs(own) < 1 && w > -0.5:
		return math.Log1p(l.weight() * math.Expm1(own))
	case own == -num.Inf:
		return math.Log(l.zero)
	}
	some := math.Log(l.weight()) + own + math.Log(-math.Expm1(none-own))
	if l.zero == 0 || some > 700 {
		return some
	}
	return math.Log(l.zero + math.Exp(some))
}

func (l *CountLaw) listedLogPGF(w float64) float64 {
	step := math.Log1p(max(w, -1))
	switch {
	case len(l.listed) == 1 || step == -num.Inf:
		return math.Log(l.listed[0])
	case step == num.Inf:
		return step
	case math.Abs(step)*float64(len(l.listed)) < 1:
		sum := 0.0
		for n, p := range l.listed {
			sum += p * math.Expm1(float64(n)*step)
		}
		return math.Log1p(sum)
	}
	terms := make([]float64, len(l.listed))
	for n, p := range l.listed {
		terms[n] = math.Log(p) + float64(n)*step
	}
	return floats.LogSumExp(terms)
}

// ComplexLogPGF returns a logarithm of E[(1 + w)^N], for |1 + w| <= 1.
func (l *CountLaw) ComplexLogPGF(w complex128) complex128 {
	if l.base == nil || l.base.mean < 0.01 && l.base.prob > -0.01 { // the closed form would then cancel
		var sum complex128
		for _, p := range slices.Backward(l.Probs()) {
			sum = sum*(1+w) + complex(p, 0)
		}
		return cmplx.Log(sum)
	}
	own := complex(l.base.mean, 0) * w
	if l.base.trials != 0 {
		log := cmplx.Log(1 + complex(l.base.prob, 0)*w)
		own = complex(l.base.trials*real(log), l.base.trials*imag(log))
	}
	weight := l.weight()
	rest := l.zero - weight*math.Exp(l.base.logPGF(-1))
	if rest == 0 {
		return own + complex(math.Log(weight), 0)
	}
	return cmplx.Log(complex(rest, 0) + complex(weight, 0)*cmplx.Exp(own))
}

// Tilted returns the law weighted by (1 + w)^N, for a w > -1 with a finite LogPGF.
func (l *CountLaw) Tilted(w float64) *CountLaw {
	tilted, logTotal := &CountLaw{name: "tilted " + l.name}, l.LogPGF(w)
	if b := l.base; b != nil {
		scale := (1 + w) / (1 + b.prob*w)
		tilted.base = &baseCount{mean: b.mean * scale, trials: b.trials, prob: min(b.prob*scale, 1)}
		tilted.zero = l.zero * math.Exp(-logTotal)
		tilted.probs = sync.OnceValue(tilted.tabulate)
		return tilted
	}
	for n, p := range l.listed {
		tilted.listed = append(tilted.listed, math.Exp(math.Log(p)+float64(n)*math.Log1p(w)-logTotal))
	}
	tilted.probs = func() []float64 { return tilted.listed }
	return tilted
}

// lawful arrivals have a count with a CountLaw in each unit of time.
type lawful struct{ law *CountLaw }

func (a lawful) Intensity(float64) float64 { return a.law.FactorialMoment(1) }

func (a lawful) Expected(from, to float64) float64 { return a.Intensity(0) * (to - from) }

func (a lawful) Pattern() Pattern {
	p := Pattern{Steady: true, Stepwise: true, Width: 1, Cycle: 1, Counted: true, Law: a.law, Trials: float64(len(a.law.listed) - 1)}
	if a.law.base != nil {
		p.Trials = max(a.law.base.trials, 0)
	}
	return p
}

func (a lawful) String() string { return a.law.name }

func (a lawful) validate() error { return a.law.fault }
