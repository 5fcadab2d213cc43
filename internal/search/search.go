// Package search finds the least value of a function over a box. It knows
// nothing of what the function means, and assumes no smoothness: corners, jumps,
// flat stretches, whole numbers and infeasible regions are all allowed.
package search

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/ruinsim/ruinsim/internal/parallel"
)

// A Range is one side of the box.
type Range struct {
	Low, High float64
	Whole     bool
}

// A Score is what the function gives. Scores rank by Violation, which is 0 at a
// feasible point and infinite where there is no value, and then by Value.
type Score struct{ Violation, Value float64 }

// Undefined is the score of a point with no value.
var Undefined = Score{Violation: math.Inf(1)}

// Feasible reports whether the point meets the constraints.
func (s Score) Feasible() bool { return s.Violation == 0 }

func (s Score) compare(t Score) int {
	return cmp.Or(cmp.Compare(s.Violation, t.Violation), cmp.Compare(s.Value, t.Value))
}

// ties reports whether two scores are feasible and equal to a relative tolerance.
func (s Score) ties(t Score, tolerance float64) bool {
	return s.Feasible() && t.Feasible() && math.Abs(s.Value-t.Value) <= tolerance*math.Abs(s.Value)
}

// A Sample is a point with its score.
type Sample struct {
	At []float64
	Score
}

// An Outcome is the best point found, and what was seen on the way.
type Outcome struct {
	Sample
	// Rival, if not nil, is a distant point that is as good.
	Rival []float64
	// Grid has every combination of the Axes, the last varying fastest.
	Axes [][]float64
	Grid []Sample
}

// A searcher remembers each point that it has scored.
type searcher struct {
	ranges []Range
	f      func([]float64) Score
	mu     sync.Mutex
	seen   map[string]Sample
}

func (s *searcher) score(at []float64) Sample {
	key := fmt.Sprint(at)
	s.mu.Lock()
	sample, ok := s.seen[key]
	s.mu.Unlock()
	if !ok {
		sample = Sample{at, s.f(at)}
		s.mu.Lock()
		s.seen[key] = sample
		s.mu.Unlock()
	}
	return sample
}

// starts is how many of the grid's valleys are searched to the bottom.
const starts = 4

// Minimize scores a grid, then descends from its best valleys. The function may
// be called from several goroutines; the outcome does not depend on their number.
func Minimize(ranges []Range, workers int, f func(at []float64) Score) Outcome {
	s := &searcher{ranges: ranges, f: f, seen: map[string]Sample{}}
	o := Outcome{Axes: axes(ranges, [...]int{49, 13, 6, 4, 3, 3})}
	points := combinations(o.Axes)
	o.Grid = make([]Sample, len(points))
	parallel.Each(workers, len(points), func(i int) { o.Grid[i] = s.score(points[i]) })
	bottoms := valleys(o.Axes, o.Grid)
	bottoms = bottoms[:min(len(bottoms), starts)]
	parallel.Each(workers, len(bottoms), func(i int) { bottoms[i] = s.refine(bottoms[i], o.Axes) })
	o.Sample = s.snap(best(bottoms))
	var all []Sample
	for _, sample := range s.seen {
		all = append(all, sample)
	}
	o.Rival = rival(ranges, o.Sample, all)
	return o
}

// best returns the first of the best samples.
func best(samples []Sample) Sample {
	return slices.MinFunc(samples, func(a, b Sample) int { return a.compare(b.Score) })
}

// with returns a copy of a point with one coordinate changed.
func with(at []float64, dimension int, x float64) []float64 {
	at = slices.Clone(at)
	at[dimension] = x
	return at
}

// snap moves each coordinate to an end of its range where that is as good.
func (s *searcher) snap(found Sample) Sample {
	for d, r := range s.ranges {
		for _, end := range [2]float64{r.High, r.Low} {
			if there := s.score(with(found.At, d, end)); there.compare(found.Score) <= 0 || there.ties(found.Score, 1e-13) {
				found = there
				break
			}
		}
	}
	return found
}

// rival returns the farthest of the samples that tie with the best, if it is
// too far away to be the same optimum.
func rival(ranges []Range, found Sample, samples []Sample) (at []float64) {
	farthest := 0.02
	for _, sample := range samples {
		distance := 0.0
		for d, r := range ranges {
			distance = max(distance, math.Abs(sample.At[d]-found.At[d])/(r.High-r.Low+1e-300))
		}
		if found.ties(sample.Score, 1e-10) && (distance > farthest || distance == farthest && slices.Compare(sample.At, at) < 0) {
			farthest, at = distance, sample.At
		}
	}
	return at
}
