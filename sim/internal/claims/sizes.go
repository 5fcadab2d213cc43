package claims

import (
	"slices"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// sizeTables give a book's claim sizes. sums and class are set for a book with a profile.
type sizeTables struct {
	severity *Sampler
	sums     []float64
	class    kernel.Alias
}

func newSizeTables(book *process.Book) *sizeTables {
	t := &sizeTables{severity: NewSampler(book.Severity)}
	if book.Profile != nil {
		sums, probs := book.Classes()
		t.sums, t.class = sums, kernel.NewAlias(probs, 0)
	}
	return t
}

// sizeDraws are one worker's draws from them.
type sizeDraws struct {
	tables   *sizeTables
	severity *Draws
	counter  kernel.Counter
	amounts  []float64
	classes  []int32
}

func (t *sizeTables) newDraws(level kernel.Level) sizeDraws {
	return sizeDraws{tables: t, severity: t.severity.NewDraws(level)}
}

// start begins the streams of the block with that key.
func (d *sizeDraws) start(key kernel.Counter) {
	d.severity.Start(key.Child(forSizes))
	d.counter = key.Child(forClasses)
}

// draw sets the amounts and classes of the next n claims.
func (d *sizeDraws) draw(n int) {
	d.amounts = d.severity.Take(n)
	if sums := d.tables.sums; sums != nil {
		d.classes = slices.Grow(d.classes[:0], n)[:n]
		for i := range d.classes {
			class := d.tables.class.Pick(d.counter.Uint64())
			d.classes[i] = int32(class)
			d.amounts[i] *= sums[class]
		}
	}
}

func (d *sizeDraws) class(claim int) int {
	if d.classes == nil {
		return 0
	}
	return int(d.classes[claim])
}
