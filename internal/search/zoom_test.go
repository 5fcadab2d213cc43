package search

import (
	"math"
	"testing"
)

func TestZoomStopsOnAPlateauAndGoesOnInAValley(t *testing.T) {
	for _, c := range []struct {
		f     func(float64) float64
		grids int
	}{
		{func(x float64) float64 { return max(3-x, 0) }, 2},
		{func(x float64) float64 { return math.Abs(x - math.Pi) }, rounds},
	} {
		grids := 0
		found, err := Zoom([]Range{{Low: 1, High: 9}}, func(points [][]float64) (scored Scored, _ error) {
			grids++
			for _, at := range points {
				scored.Scores = append(scored.Scores, Score{Value: c.f(at[0])})
			}
			return scored, nil
		})
		if err != nil || grids != c.grids || found.Value > 0.005 {
			t.Errorf("after %d grids, want %d: %+v, %v", grids, c.grids, found.Sample, err)
		}
	}
}
