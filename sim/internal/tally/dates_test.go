package tally

import (
	"slices"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/sim/internal/kernel"
)

// The sample's atom overflows a narrow count, and its tail lies beyond the middle of the axes.
func TestDatesInBulkAreThoseAddedOneByOne(t *testing.T) {
	const paths, dates = 500, 5
	axes, rows := make([]Axis, dates), make([]Row, dates)
	for date := range axes {
		axes[date], rows[date] = NewAxis(float64(date), 0.5), Row{At: date, Offset: 3}
	}
	r := &Recorder{Sums: Sums{Frame: Frame{Dates: axes}}, level: kernel.Best(), dateSums: make([]float64, dates), scratch: new(Scratch)}
	r.Sums.makeRoom(dates)
	want, sums := newBands(dates), make([]float64, dates)
	for table := range slices.Chunk(slices.Repeat(heavy(), 20), paths) {
		n := paths - dates
		r.Dates(table, rows, n, -1)
		for date := range dates {
			for _, value := range table[date:][:n] {
				want[date].add(&axes[date], 3-value, 1)
				sums[date] += 3 - value - axes[date].Centre
			}
		}
	}
	r.flushDates()
	for date := range dates {
		if !slices.Equal(r.Sums.Bands[date].Read(&axes[date]), want[date].Read(&axes[date])) {
			t.Errorf("date %d has other counts", date)
		}
		testkit.Near(t, "the sum", r.dateSums[date], sums[date], 1e-4)
	}
}

func TestPendingValuesAreThoseAddedOneByOne(t *testing.T) {
	var got, want Histogram
	var waiting pending
	on := NewAxis(1, 2)
	for i, x := range heavy() {
		count := uint64(1 + i%7/6)
		waiting.add(&got, &on, x-2, count)
		want.add(&on, x-2, count)
	}
	if waiting.drain(&got, &on); !slices.Equal(got.Read(&on, 0), want.Read(&on, 0)) {
		t.Error("the histograms differ")
	}
}
