package search

import (
	"math"
	"slices"
)

// enumerated is the widest lone range of whole numbers that is tried in full.
const enumerated = 1024

// axes returns the grid's points along each range. sizes has the number of even
// points for a box of one dimension, of two, and so on.
func axes(ranges []Range, sizes [6]int) [][]float64 {
	all := make([][]float64, len(ranges))
	for d, r := range ranges {
		n := sizes[min(len(ranges), len(sizes))-1]
		if r.Whole && len(ranges) == 1 && n > 32 {
			n = enumerated + 1
		}
		all[d] = r.points(n, n/2)
	}
	return all
}

// points returns even points over the range. A range that spans orders of
// magnitude also gets geometric ones, since a retention acts on that scale.
func (r Range) points(even, geometric int) (points []float64) {
	for i := range even {
		points = append(points, r.Low+(r.High-r.Low)*float64(i)/float64(even-1))
	}
	points[even-1] = r.High
	if from, to := max(r.Low, 1e-4*r.High), points[min(2, even-1)]; r.Low >= 0 && r.High > 8*r.Low {
		for i := range geometric {
			points = append(points, from*math.Pow(to/from, float64(i)/float64(geometric)))
		}
	}
	for i, x := range points {
		points[i] = r.hold(x)
	}
	slices.Sort(points)
	return slices.Compact(points)
}

// hold returns the allowed value nearest to x.
func (r Range) hold(x float64) float64 {
	if r.Whole {
		return min(max(math.Round(x), math.Ceil(r.Low)), math.Floor(r.High))
	}
	return min(max(x, r.Low), r.High)
}

func combinations(axes [][]float64) [][]float64 {
	points := [][]float64{nil}
	for _, axis := range axes {
		var longer [][]float64
		for _, p := range points {
			for _, x := range axis {
				longer = append(longer, append(slices.Clip(p), x))
			}
		}
		points = longer
	}
	return points
}

// valleys returns the grid's points that no neighbour beats, the best first. Of
// neighbours that tie, the later counts.
func valleys(axes [][]float64, grid []Sample) (found []Sample) {
	for i, sample := range grid {
		lowest := true
		for d, stride := len(axes)-1, 1; d >= 0; d, stride = d-1, stride*len(axes[d]) {
			position := i / stride % len(axes[d])
			if position > 0 && grid[i-stride].compare(sample.Score) < 0 || position < len(axes[d])-1 && grid[i+stride].compare(sample.Score) <= 0 {
				lowest = false
			}
		}
		if lowest {
			found = append(found, sample)
		}
	}
	slices.SortStableFunc(found, func(a, b Sample) int { return a.compare(b.Score) })
	return found
}

// around returns the points of an axis on either side of x.
func around(axis []float64, x float64) (below, above float64) {
	i, on := slices.BinarySearch(axis, x)
	below = axis[max(i-1, 0)]
	if on {
		i++
	}
	return below, axis[min(i, len(axis)-1)]
}
