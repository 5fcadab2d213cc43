package company

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/priced"
	"github.com/ruinsim/ruinsim/process/copula"
)

// farthest is the highest normal score at which a uniform still has a few digits.
const farthest = 7.5

// A rule integrates over a normal score, with so many Gauss-Legendre points a panel, as far as an end.
type rule struct {
	points int
	end    float64
}

// integrate returns what a rule gives. Its error is judged by a coarser rule and by a
// shorter one: under a power tail, what lies beyond the end is some times the last panel.
func integrate(by func(rule) float64) priced.Figure {
	value := by(rule{6, farthest})
	coarse := by(rule{4, farthest})
	short := by(rule{4, farthest - panelWidth})
	return priced.Figure{Value: value, Error: 2*math.Abs(value-coarse) + 5*math.Abs(coarse-short)}
}

const panelWidth = 1.25

type node struct{ score, weight float64 }

// nodes returns the rule's, on panels of a width that also end at some breaks. The weights add up to 1.
func (r rule) nodes(width float64, breaks []float64) (all []node) {
	var cuts []float64
	for z := -farthest; z < r.end; z += width {
		cuts = append(cuts, z)
	}
	cuts = num.Cuts(-farthest, r.end, append(cuts, breaks...)...)
	scores, weights := make([]float64, r.points), make([]float64, r.points)
	total := 0.0
	for i := 1; i < len(cuts); i++ {
		quad.Legendre{}.FixedLocations(scores, weights, cuts[i-1], cuts[i])
		for k, z := range scores {
			all = append(all, node{z, weights[k] * math.Exp(-z*z/2)})
			total += all[len(all)-1].weight
		}
	}
	for i := range all {
		all[i].weight /= total
	}
	return all
}

func (r rule) mean(breaks []float64, f scored) (mean float64) {
	for _, n := range r.nodes(panelWidth/4, breaks) {
		mean += n.weight * f(n.score)
	}
	return mean
}

// An outerNode is one of the first variable of a pair, with the nodes of the second given it.
type outerNode struct {
	node
	given []node
}

// pairRules keeps the nodes of recent pairs, which every program and point of a sweep asks for again.
var pairRules struct {
	sync.Mutex
	known map[string]func() []outerNode
}

// pairNodes returns a rule's for two variables. Within a copula, Kendall's tau tells one pair's law from another's.
func (j joint) pairNodes(r rule, a, b int) []outerNode {
	first, second := breakScores(j.law(a)), breakScores(j.law(b))
	const u, v = 0.3, 0.9 // where two copulas with the same tau differ
	key := fmt.Sprintf("%T %v %v %v %v %v", j.copula, j.copula.Tau(a, b), j.copula.Conditional(a, b, u, v), r, first, second)
	pairRules.Lock()
	if len(pairRules.known) == 0 || len(pairRules.known) > 64 {
		pairRules.known = map[string]func() []outerNode{}
	}
	if pairRules.known[key] == nil {
		pairRules.known[key] = sync.OnceValue(func() []outerNode { return j.newPairNodes(r, a, b, first, second) })
	}
	nodes := pairRules.known[key]
	pairRules.Unlock()
	return nodes()
}

func (j joint) newPairNodes(r rule, a, b int, first, second []float64) (all []outerNode) {
	for _, n := range r.nodes(panelWidth, append(first, second...)) {
		u := num.NormalTail(-n.score)
		var breaks []float64
		for _, z := range second {
			if at := -num.NormalTailInverse(j.copula.Conditional(a, b, u, num.NormalTail(-z))); num.Finite(at) {
				breaks = append(breaks, at)
			}
		}
		given := r.nodes(1.5*panelWidth, breaks)
		for k := range given {
			z := -num.NormalTailInverse(j.copula.Given(a, b, u, num.NormalTail(-given[k].score)))
			given[k].score = min(max(z, -farthest), farthest)
		}
		all = append(all, outerNode{n, given})
	}
	return all
}

// pairCost is the size of the work of one mean over a pair, given its nodes.
const pairCost = 1e6

// ruleCost returns that of the nodes for every pair among some of a copula's variables.
func ruleCost(c copula.Copula, variables int) float64 {
	if (joint{copula: c}).independent() {
		return 0
	}
	taus := map[float64]bool{}
	for a := range variables {
		for b := range a {
			taus[c.Tau(a, b)] = true
		}
	}
	if _, gaussian := c.(copula.Gaussian); gaussian {
		return 3e6 * float64(len(taus))
	}
	return 6e7 * float64(len(taus))
}
