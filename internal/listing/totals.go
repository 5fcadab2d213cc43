package listing

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A totalSearch finds the rows that are sums of others. How much arithmetic it
// takes depends on how unlike a claim the row is: a labelled row with empty cells
// needs none, and a row like any other needs a match that chance would not give.
type totalSearch struct {
	records []record
	amounts []float64
	// categories is set if "Total" is a value that claims have, so that labels prove nothing.
	categories bool
	// unit is the worth of the last digit that the claims are written to.
	unit float64
}

// markTotals sets isTotal, and addsUp where the arithmetic bears it out.
func markTotals(records []record, amounts []float64) {
	s := totalSearch{records: records, amounts: amounts}
	lesser, places := 0, int8(0)
	for i, r := range records {
		if r.label == totalLabel && !r.unlike && i > 0 && amounts[i] < amounts[i-1] && records[i-1].label == noLabel {
			lesser++
		}
		places = max(places, r.places)
	}
	s.categories = lesser >= 2
	s.unit = math.Pow10(-int(places))
	for i, r := range records {
		records[i].isTotal = r.label >= statisticLabel && r.unlike && !s.categories
	}
	s.sweep(false)
	s.sweep(true)
	s.markSummary()
	s.markByLabel()
}

func (s *totalSearch) isOdd(r record) bool { return r.unlike || r.label != noLabel && !s.categories }

// A subtotal is the sum and the number of the claims up to some row.
type subtotal struct {
	sum   float64
	terms int
}

// sweep marks the rows that add up those before them, or after them if it goes
// backwards, since the start or since an earlier total.
func (s *totalSearch) sweep(backwards bool) {
	var now subtotal
	starts := []subtotal{now}
	largest, found := 0.0, false
	for step := range s.records {
		i := step
		if backwards {
			i = len(s.records) - 1 - step
		}
		r := &s.records[i]
		for j := len(starts) - 1; j >= 0 && !r.addsUp; j-- {
			if j > 1 && j < len(starts)-1 && (!s.isOdd(*r) || j < len(starts)-500) {
				j = 1 // between the last start and the first two, only an odd row is worth the search
			}
			group := subtotal{now.sum - starts[j].sum, now.terms - starts[j].terms}
			rest := len(s.records) - 1 - step
			closing := j <= 1 && (rest == 0 && (!backwards || group.terms >= 6) || rest <= 8 && group.terms >= 10)
			if s.isSum(i, group, largest, closing, found) {
				r.isTotal, r.addsUp, found = true, true, true
				starts = starts[:max(j+1, min(len(starts), 2))]
			}
		}
		if r.isTotal {
			starts, largest = append(starts, now), 0
			continue
		}
		last := starts[len(starts)-1]
		nearMiss := r.unlike && now.terms-last.terms >= 3 && s.amounts[i] >= 0.8*(now.sum-last.sum)
		now = subtotal{now.sum + s.amounts[i], now.terms + 1}
		largest = max(largest, s.amounts[i])
		if step == 0 || nearMiss { // it may be a total that the other sweep will find, or one that is off
			starts, largest = append(starts, now), 0
		}
	}
}

// isSum reports whether a row is the sum of a group. closing says that the group
// is all the claims, and found that the listing has had totals before.
func (s *totalSearch) isSum(i int, group subtotal, largest float64, closing, found bool) bool {
	r, x := s.records[i], s.amounts[i]
	if group.terms <= 0 || x == 0 && !r.isTotal {
		return false
	}
	if s.isOdd(r) {
		return s.isNear(i, group.sum, group.terms) && (group.terms > 1 || r.isTotal || r.bare || r.label == partLabel || found && digits(x) >= 4)
	}
	if closing && group.terms >= 10 {
		return s.isNear(i, group.sum, group.terms)
	}
	if math.Abs(x-group.sum) > 1e-9*math.Abs(x) {
		return false
	}
	// Equal claims, and payments that are taken back, add up to other claims without chance.
	if group.terms > 1 && (x <= largest || math.Abs(x-float64(group.terms)*largest) < 1e-9*x) {
		return false
	}
	switch d := digits(x); {
	case closing && (group.terms >= 6 || group.terms >= 3 && r.bare):
		return true
	case group.terms == 1:
		return found && d >= 5
	default:
		return found && d >= 3 || d >= 6 || d >= 5 && group.terms >= 3
	}
}

// isNear reports whether a row's amount is a figure, but for the rounding of so many terms and of its own.
func (s *totalSearch) isNear(i int, figure float64, terms int) bool {
	own := math.Pow10(-int(max(s.records[i].places, 0)))
	rounding := min(own/2+s.unit*math.Sqrt(float64(terms)), 2e-4*math.Abs(figure))
	return math.Abs(s.amounts[i]-figure) <= rounding+1e-9*math.Abs(figure)
}

// digits counts the significant digits of an amount, to the cent.
func digits(x float64) int {
	return len(strings.Trim(strings.Replace(strconv.FormatFloat(math.Abs(x), 'f', 2, 64), ".", "", 1), "0"))
}

// mostSummaryRows bounds the block of totals and statistics at the foot of a listing.
const mostSummaryRows = 40

// markSummary marks the rows at the foot that give statistics of the claims, or their total in parts.
func (s *totalSearch) markSummary() {
	start := len(s.records)
	for i := start - 1; i >= max(len(s.records)-mostSummaryRows, 3); i-- {
		if r := s.records[i]; r.isTotal && len(s.records)-i <= 8 || (r.isTotal || s.isOdd(r)) && i == start-1 {
			start = i
		}
	}
	// A claim may be odd too, so the block may begin anywhere from there.
	for ; start < len(s.records) && !s.markSummaryFrom(start); start++ {
	}
}

func (s *totalSearch) markSummaryFrom(start int) (marked bool) {
	var open []int
	for i := start; i < len(s.records); i++ {
		if !s.records[i].isTotal {
			open = append(open, i)
		}
	}
	if len(open) == 0 {
		return true
	}
	var claims []float64
	for i, r := range s.records[:start] {
		if !r.isTotal {
			claims = append(claims, s.amounts[i])
		}
	}
	if len(claims) < 3 {
		return false
	}
	sum, parts := floats.Sum(claims), 0.0
	for _, i := range open {
		parts += s.amounts[i]
	}
	inParts := math.Abs(parts-sum) <= s.unit*math.Sqrt(float64(len(claims)))+1e-9*math.Abs(sum) && digits(sum) >= 4
	n := len(claims)
	mean, sd := stat.MeanStdDev(claims, nil)
	statistics := []float64{sum, mean, sd, slices.Min(claims), slices.Max(claims), float64(n)}
	afterTotal := false
	for i := start; i < len(s.records); i++ {
		r := &s.records[i]
		matches := func(figure float64) bool { return s.isNear(i, figure, 1) }
		trusted := afterTotal && (s.isOdd(*r) || s.records[i-1].isTotal && len(open) <= 6 && digits(s.amounts[i]) >= 2) || r.label >= statisticLabel
		beyondChance := matches(mean) && digits(mean) >= 5 && (n >= 10 || s.isOdd(*r)) || s.isNear(i, sum, n) && digits(sum) >= 4
		if !r.isTotal && (inParts || beyondChance || trusted && (slices.ContainsFunc(statistics, matches) || isMedian(s.amounts[i], claims))) {
			r.isTotal, r.addsUp, marked = true, true, true
		}
		afterTotal = afterTotal || r.isTotal && r.addsUp && s.isNear(i, sum, n)
	}
	return marked
}

func isMedian(x float64, claims []float64) bool {
	below := floats.Count(func(claim float64) bool { return claim < x }, claims)
	above := floats.Count(func(claim float64) bool { return claim > x }, claims)
	return 2*max(below, above) <= len(claims)
}

// markByLabel marks the rows that do not add up, and yet are too large to be
// claims, if they are labelled or are as bare as the listing's proven totals.
func (s *totalSearch) markByLabel() {
	var group subtotal
	bareTotals := slices.ContainsFunc(s.records, func(r record) bool { return r.addsUp && r.bare && r.unlike })
	for i := range s.records {
		r := &s.records[i]
		large := group.terms >= 2 && s.amounts[i] >= group.sum/2 || group.terms == 0 && r.unlike && i > 0
		last := i == len(s.records)-1
		if !s.categories && large && (r.label == totalLabel && (last || group.terms >= 5) || r.label == partLabel && (r.unlike || last)) {
			r.isTotal = true
		}
		if bareTotals && r.bare && r.unlike && group.terms >= 2 && s.amounts[i] >= group.sum {
			r.isTotal = true
		}
		if group = (subtotal{group.sum + s.amounts[i], group.terms + 1}); r.isTotal {
			group = subtotal{}
		}
	}
}
