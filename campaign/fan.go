package campaign

import (
	"math"
	"slices"

	"github.com/ruinsim/ruinsim/scenarios"
)

// A detailed result keeps more than its charts draw by default, so that they can
// be changed without running it again.
const keptPaths = 10

var keptBands = []float64{0.8, 0.98}

// samplePaths returns how many paths a detailed fan keeps.
func samplePaths(charts scenarios.Charts) int64 { return int64(max(charts.SamplePaths, keptPaths)) }

// bandLevels returns the quantiles that a detailed fan has besides the usual ones.
func bandLevels(charts scenarios.Charts) (levels []float64) {
	rounded := func(p float64) float64 { return math.Round(p*1e10) / 1e10 }
	for _, share := range slices.Concat(keptBands, charts.Bands) {
		levels = append(levels, rounded((1-share)/2), rounded((1+share)/2))
	}
	return levels
}
