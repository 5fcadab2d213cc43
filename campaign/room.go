package campaign

import (
	"github.com/ruinsim/ruinsim/campaign/internal/disk"
	"github.com/ruinsim/ruinsim/scenarios"
)

// The bytes on disk of an entry and of each of its dates, in the scratch file and
// the reports together, and those of each date of a tally. All err on the low side.
const entryBytes, dateBytes, talliedDateBytes = 6000, 400, 150

// freeBytes is disk.Free, but in tests.
var freeBytes = disk.Free

// checkRoom refuses streamed work that cannot fit on the disk, given the dates
// that each entry has in the reports and in the checkpoint.
func (o *Options) checkRoom(s *scenarios.Scenario, reported, tallied int) error {
	if !o.Streamed || o.Dir == "" {
		return nil
	}
	if o.Resume {
		tallied = 0 // they may be there already
	}
	need := 0.0
	for _, one := range s.Cases {
		if need += float64(entryBytes + dateBytes*reported); one.Same == nil {
			need += float64(talliedDateBytes * tallied)
		}
	}
	free, known := freeBytes(o.Dir)
	if !known || need <= float64(free) {
		return nil
	}
	return refuse("these %d results need at least %.3g GB in %s, which has %.3g GB free; "+
		"sweep fewer values, lower simulation.steps, or choose another disk with --out",
		len(s.Cases), need/1e9, o.Dir, float64(free)/1e9)
}
