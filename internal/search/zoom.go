package search

import "slices"

// rounds is the most grids that Zoom scores.
const rounds = 4

// Scored is what a noisy function makes of a grid.
type Scored struct {
	Scores []Score
	// Level is set if only noise tells the points apart, so that a finer grid would be in vain.
	Level bool
}

// Zoom is Minimize for a function that is noisy at small scales and cheaper in
// bulk. It scores a grid, then ever finer ones about the best point so far.
func Zoom(ranges []Range, f func(points [][]float64) (Scored, error)) (Outcome, error) {
	var o Outcome
	grid := axes(ranges, [...]int{17, 7, 4, 3, 2, 2})
	for round := range rounds {
		points := combinations(grid)
		scored, err := f(points)
		if err != nil {
			return o, err
		}
		samples := make([]Sample, len(points))
		for i := range points {
			samples[i] = Sample{points[i], scored.Scores[i]}
		}
		if round == 0 {
			o.Axes, o.Grid = grid, samples
		}
		o.Sample = valleys(grid, samples)[0]
		// Points that score the same to the bit are one model, such as layers that no claim reaches.
		flat := round > 0 && !slices.ContainsFunc(scored.Scores, func(s Score) bool { return s != o.Score })
		if scored.Level || flat {
			break
		}
		finer := make([][]float64, len(grid))
		for d, r := range ranges {
			below, above := around(grid[d], o.At[d])
			steps := float64([...]int{5, 3, 2, 1}[min(len(ranges), 4)-1])
			if steps == 1 {
				below, above = (below+o.At[d])/2, (above+o.At[d])/2
			}
			for i := -steps; i <= steps; i++ {
				finer[d] = append(finer[d], r.hold(o.At[d]+(max(i, 0)*(above-o.At[d])+min(i, 0)*(o.At[d]-below))/steps))
			}
			finer[d] = slices.Compact(finer[d])
		}
		grid = finer
	}
	o.Rival = rival(ranges, o.Sample, o.Grid)
	return o, nil
}
