package campaign

import (
	"math"
	"path/filepath"
	"slices"
)

// Machines round differently, so their searches can end at different optima. Shards
// that see one folder take the first one's; for the rest, the merge compares them.

const (
	planKind   = "plan"
	optimaFile = "optima.plan"
)

// sharedOptima returns the optima that a shard of the campaign has left in a folder, if any has.
func sharedOptima(dir string, wanted *header) []*Optimum {
	if dir == "" {
		return nil
	}
	stored, err := readHeader(filepath.Join(dir, optimaFile), planKind)
	if err != nil || wanted.difference(stored) != "" {
		return nil
	}
	return stored.Optima
}

// shareOptima leaves a header's optima for the other shards, unless one has done so.
func shareOptima(dir string, h *header) error {
	if h.Optima == nil || sharedOptima(dir, h) != nil {
		return nil
	}
	return writeHeader(filepath.Join(dir, optimaFile), planKind, h)
}

// sameLayout reports whether two sets of optima give the same batches of the same jobs.
func sameLayout(mine, theirs []*Optimum) bool {
	return slices.EqualFunc(mine, theirs, func(a, b *Optimum) bool {
		return b != nil && a.Found == b.Found && len(a.Values) == len(b.Values) &&
			slices.EqualFunc(a.Curves, b.Curves, func(c, d Curve) bool { return len(c.Simulated) == len(d.Simulated) })
	})
}

// near reports whether an optimum of the same layout is this one, as far as a search
// can tell: within a millionth of each value, far less than any simulation can show.
func (o *Optimum) near(other *Optimum) bool {
	alike := func(dimension int, x, y float64) bool {
		free := o.Free[dimension]
		return math.Abs(x-y) <= 1e-6*math.Abs(x)+1e-11*(free.High-free.Low)
	}
	for d, x := range o.Values {
		if !alike(d, x, other.Values[d]) {
			return false
		}
	}
	for d, curve := range o.Curves {
		for i, p := range curve.Simulated {
			if !alike(d, p.At, other.Curves[d].Simulated[i].At) {
				return false
			}
		}
	}
	return true
}
