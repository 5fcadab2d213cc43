package kernel

// Paths are the claims of several paths, one after another.
type Paths struct {
	// Path p has the Claims from Firsts[p] up to Firsts[p+1], and a row of Ends with so many Rows.
	Claims       []float64
	Firsts, Ends []int32
	Rows         int
}

// A CappedTable has a column for each of some Paths: its Totals under a Limit.
type CappedTable struct {
	Totals []float64
	Limit  float64
}

// Tables fills some whose rows have that stride. The kernels take two paths at a time, since each
// sum must wait for the one before; and each table in turn, while those paths are in the nearest cache.
func (s *Summer) Tables(level Level, p *Paths, stride int, tables ...CappedTable) {
	two := twoPaths{stride: stride}
	for path := 0; path+1 < len(p.Firsts); path++ {
		if level == Portable || path+2 == len(p.Firsts) || !two.take(s, p, path) {
			claims, ends := p.Claims[p.Firsts[path]:p.Firsts[path+1]], p.Ends[path*p.Rows:][:p.Rows]
			for _, t := range tables {
				s.Totals(level, t.Totals[path:], stride, claims, ends, t.Limit)
			}
			continue
		}
		for _, t := range tables {
			two.dst, two.limit = t.Totals[path:][:(p.Rows-1)*stride+2], t.Limit
			if level == AVX512 {
				twoTotalsAVX512(&two)
			} else {
				twoTotalsAVX2(&two)
			}
		}
		path++
	}
}

// twoPaths are the arguments of Totals for two paths whose totals lie side by side. The second's
// ends and scratch follow the first's.
type twoPaths struct {
	// Both have as many claims as the longer needs. Each begins a cache line, with so many skipped claims of another path.
	first, second         []float64
	skipFirst, skipSecond int
	dst, scratch          []float64
	ends                  []int32
	stride                int
	limit                 float64
}

// take sets the claims of a path and the next. It reports false if there is no room to read them.
func (two *twoPaths) take(s *Summer, p *Paths, path int) bool {
	first, second, end := int(p.Firsts[path]), int(p.Firsts[path+1]), int(p.Firsts[path+2])
	two.skipFirst, two.skipSecond = first%Lanes, second%Lanes
	n := Lanes + roundToSlots(max(second-first+two.skipFirst-Lanes, end-second+two.skipSecond-Lanes, 1))
	first, second = first-two.skipFirst, second-two.skipSecond
	if second+n > cap(p.Claims) {
		return false
	}
	two.first, two.second = p.Claims[first:first+n], p.Claims[second:second+n]
	two.ends, two.scratch = p.Ends[path*p.Rows:][:2*p.Rows], s.room(2*(n+Lanes))
	return true
}
