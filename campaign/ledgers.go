package campaign

import (
	"cmp"

	"github.com/ruinsim/ruinsim/sim"
)

// LedgerLines returns about how many events Ledgers gives for so many paths.
func (c *Campaign) LedgerLines(paths int64) float64 {
	each := 0.0
	for _, j := range c.jobs {
		if j.book != nil {
			each = max(each, j.claims+float64(c.scenario.Simulation.Steps))
		}
	}
	return each * float64(paths) * float64(len(c.scenario.Cases))
}

// Ledgers replays the first paths of every entry that has a model, the very paths
// that Run tallies, and gives visit each event. entry is an index into the results.
func (c *Campaign) Ledgers(paths int64, visit func(entry int, path int64, e sim.Event) error) error {
	options := c.simOptions()
	options.Ultimate = false
	for i, one := range c.scenario.Cases {
		j := c.jobOf[cmp.Or(one.Same, one)]
		if j.book == nil {
			continue
		}
		model, err := j.priced()
		if err != nil {
			return err
		}
		options.PoolBelow = j.poolBelow
		engine, err := sim.NewBatch(options, model)
		if err != nil {
			return err
		}
		if err := engine.Ledgers(0, paths, func(path int64, e sim.Event) error { return visit(i, path, e) }); err != nil {
			return err
		}
	}
	return nil
}
