package estimate

import (
	"math"

	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/sim/internal/tally"
)

// A tailBin is a bin of the company's net claims, as far as it is among the worst paths.
type tailBin struct {
	// weight is how many of its count paths are in the tail, and net their mean.
	count, weight, net float64
	shares             []tally.ShareSums
	// shared is the number of paths behind the shares.
	shared float64
}

func (r *reader) newTailBin(used tally.UsedBin) tailBin {
	b := tailBin{count: used.Count, net: (used.Min + used.Max) / 2}
	b.shares = r.sums.Exhibits.SharesAt(&r.frame.Exhibits[tally.NetTotal].Axis, b.net)
	for line := range b.shares {
		b.shared += b.shares[line].Power(1)
	}
	return b
}

// mean returns that of a power of a line's net claims in the bin.
func (b *tailBin) mean(line, power int) float64 {
	if len(b.shares) == 0 { // the company had no net claims
		return 0
	}
	return b.shares[line].Power(power) / b.shared * math.Pow(b.net, float64(power))
}

// contributions hold the company's tail, weighted just as its tail mean is.
type contributions struct {
	tail []tailBin
	// near are the bins around the tail's edge.
	near []tailBin
}

// newContributions returns nil where the paths do not give them.
func (r *reader) newContributions() *contributions {
	if least := 5 / min(r.priced.Level, 1-r.priced.Level); r.n < least*(1-1e-12) {
		return nil
	}
	on := &r.frame.Exhibits[tally.NetTotal]
	kept := &r.sums.Exhibits.Company[tally.NetTotal]
	claims := kept.Read(&on.Axis, r.n-kept.Count())
	edge, _ := quantileEstimate(claims, r.n, r.priced.Level, on.Floor, 0, r.rounding)
	allowed, margin := r.tailPaths()
	c, rest := &contributions{}, allowed
	var atEdge tailBin
	for i, used := range claims {
		if used.Max < min(on.TailFloor, edge.Value) {
			continue
		}
		bin := r.newTailBin(used)
		if used.Min <= edge.Value {
			if atEdge = bin; used.Max < on.TailFloor {
				atEdge.count = 0
			}
		}
		if used.Below <= r.n-allowed+2*margin && used.Below+used.Count >= r.n-allowed-2*margin {
			c.near = append(c.near, bin)
		}
		if excess := claims[i : i+1].Excess(edge.Value); excess[0] > 0 {
			over := excess[1] / excess[0]
			bin.weight, bin.net = excess[0]/over, edge.Value+over
			if !(over > 0) { // its square underflowed
				continue
			}
			c.tail, rest = append(c.tail, bin), rest-bin.weight
		}
	}
	if atEdge.count == 0 {
		return nil
	}
	atEdge.weight, atEdge.net = rest, edge.Value
	c.tail = append(c.tail, atEdge)
	return c
}

// readContribution reads a line's mean over the company's tail. To first order its error is
// that of the mean of the line's claims in the tail less their mean at the tail's edge.
func (r *reader) readContribution(line int, c *contributions) {
	const name = quantity.TailContribution
	if c == nil {
		if r.enoughTail(name) {
			r.Notes[name] = tooFewFell
		}
		return
	}
	var atEdge, nearby float64
	for i := range c.near {
		atEdge += c.near[i].count * c.near[i].mean(line, 1)
		nearby += c.near[i].count
	}
	atEdge /= nearby
	var total float64
	var sums [3]float64 // of the powers of each path's weight times the difference
	for i := range c.tail {
		b := &c.tail[i]
		m1, m2, m3, weight := b.mean(line, 1), b.mean(line, 2), b.mean(line, 3), b.weight/b.count
		total += b.weight * m1
		sums[0] += b.weight * (m1 - atEdge)
		sums[1] += b.weight * weight * (m2 - 2*atEdge*m1 + atEdge*atEdge)
		sums[2] += b.weight * weight * weight * (m3 - 3*atEdge*m2 + 3*atEdge*atEdge*m1 - atEdge*atEdge*atEdge)
	}
	tail, scale := 1-r.priced.Level, r.frame.Exhibits[tally.NetTotal].Scale
	variance := max(sums[1]/r.n-math.Pow(sums[0]/r.n, 2), 0)
	e := normalEstimate(total/r.n/tail, max(math.Sqrt(variance/r.n)/tail, scale*1e-9))
	skew := sums[2] / r.n / math.Pow(variance, 1.5)
	r.settle(name, r.priced.TailOf(priced.KeptPart(line)), 1, e, meanScorer(e, r.n, skew, r.rounding+1e-5*scale))
	if variance > r.rounding*r.rounding {
		r.distrustLopsided(name, r.n, skew)
	}
}
