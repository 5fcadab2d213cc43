package ruin

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"

	"github.com/ruinsim/ruinsim/internal/lattice"
	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/process/severity"
)

// For any claim law, m(u) = E[exp(-q time of ruin)] solves Gerber and Shiu's
// renewal equation. With the claims spread on a lattice its kernel is known
// exactly, the product trapezoid rule makes it a convolution, and one FFT solves
// it for every u at once. Three lattices give the value and its error.

// A mesh is the finest lattice: so many points of surplus, and of claim size.
type mesh struct {
	step           float64
	points, claims int
}

const (
	leastPoints, mostPoints = 200, 1 << 14
	mostClaimPoints         = 1 << 19
)

func (p Process) mesh(upTo, t, tilt float64) mesh {
	c := p.classical()
	// A claim larger than this ruins from any surplus that matters.
	reach := 25 / c.Discounted(max(c.Cumulant(tilt), 0)+aliasing/(2*t))
	floor := 1e-16
	if tilt > 0 {
		floor = max(floor*math.Exp(-tilt*(upTo+reach)), 1e-290)
	}
	end := min(upTo+reach, severity.InverseSurvival(p.Claim, floor))
	size := lattice.Size(p.Claim, upTo+reach)
	step := min(size/12, max(upTo, min(size, reach))/leastPoints, 0.1/tilt)
	step = max(step, upTo/mostPoints, end/mostClaimPoints)
	// Both the surplus and a retention's atom are best on the lattice.
	length := upTo
	if common := num.CommonStep(upTo, p.Claim.Tail().Max, 1e4); common >= 2*step && num.Finite(common) {
		length = common
	}
	step = lattice.Align(4*step, length) / 4
	return mesh{step, 4 * (int(upTo/(4*step)) + 4), 4 * (int(end/(4*step)) + 1)}
}

// latticed is the solution on the three lattices.
type latticed struct {
	sheets [3]*sheet
	// ripple, times the probability of ruin, bounds the waves in time that all three miss.
	ripple float64
}

func (p Process) onLattice(upTo, t, tilt float64) latticed {
	g, c := p.mesh(upTo, t, tilt), p.classical()
	averages := lattice.SurvivalCurve(p.Claim, 0, min(g.step*float64(g.claims), p.Claim.Tail().Max)).Averages(g.step, g.claims)
	terms, ripple := p.ripples(upTo, t, g.step)
	solved := latticed{ripple: ripple}
	for i := range solved.sheets {
		l := &line{Classical: c, time: t, shift: max(c.Cumulant(tilt), 0), least: terms}
		solved.sheets[i] = newSheet(l, averages, g.step, g.points, tilt)
		g.step, g.points, averages = 2*g.step, g.points/2, lattice.Coarsen(averages)
	}
	return solved
}

// ripples deals with claims that lie near a lattice. Ruin then comes in waves, and
// its transform has a peak far up the line, of which the terms before give no sign.
// It returns how many terms take in the peaks that matter, and the size of those
// that lie further still or that the step blurs, relative to ruin from u.
func (p Process) ripples(u, t, step float64) (terms int, missed float64) {
	some, income := p.Claim.Survival(0), math.Abs(p.Premium)*t
	limit := severity.InverseSurvival(p.Claim, some*min(1/(p.Rate*t*some), 0.1))
	mean, variance := severity.LimitedMoment(p.Claim, 1, limit), p.Rate*t*severity.LimitedMoment(p.Claim, 2, limit)
	// A bound on how fast the logarithm of ruin grows with that of time, as for a Brownian motion.
	loss := max(p.Rate*t*mean-income, 0)
	growth := 1 + (u*u/2+loss*(u+math.Sqrt(variance)))/variance
	for _, r := range lattice.Ripples(p.Claim, p.Rate*t, p.Volatility*math.Sqrt(t)) {
		size, peak := r.Size(growth/income, mean/some), 2*income/r.Wavelength
		if needed := 1.2*peak + firstTerms/2; size > 1e-7 && needed <= mostTerms/4 {
			terms = max(terms, int(needed))
			size *= -math.Expm1(-p.Rate * t * math.Pow(2*math.Pi*step/r.Wavelength, 2) / 12)
		}
		missed = max(missed, size)
	}
	return terms, missed
}

// at returns ruin from u, given a bound on it.
func (s latticed) at(u, bound float64) Answer {
	var values [3]float64
	var summation float64
	for i, sheet := range s.sheets {
		value, err := sheet.invert(func(k int) float64 { return sheet.term(k, u) }, 3e-7*bound)
		values[i], summation = value, max(summation, err)
	}
	value, err := lattice.Extrapolate(values[0], values[1], values[2])
	floor := 2e-8 * bound
	if s.sheets[0].Claim.Tail().Rate == 0 { // later ruin is then no more than a few times as likely
		floor = 1e-9 + 1e-7*value
	}
	value = min(max(value, 0), 1)
	err += 2*summation + floor + s.ripple*min(value, 4*(1-value))
	return Answer{value, err, "inverse Laplace transform in time, FFT in the surplus, extrapolated over three grids"}
}

// A sheet holds the transform on one lattice, for each point of the line.
type sheet struct {
	*line
	step, tilt float64
	points     int
	averages   []float64
	fft        *fourier.FFT
	// z runs round a circle, and tails is the generating function of the averages there.
	z, tails []complex128
	logZ     float64
	rows     []sheetRow
}

// A sheetRow is m(u) / q, as exp(-tilt u) times a smooth part on the lattice,
// plus the diffusion's boundary layer.
type sheetRow struct {
	smooth      []float64
	layer, rate complex128
}

func newSheet(l *line, averages []float64, step float64, points int, tilt float64) *sheet {
	size := 16
	for size < 3*points {
		size *= 2
	}
	s := &sheet{line: l, step: step, tilt: tilt, points: points, averages: averages, fft: fourier.NewFFT(size)}
	if s.logZ = tilt*step - 24/float64(size); math.Abs(s.logZ)*float64(size) < 0.5 { // keep off the removable pole at 1
		s.logZ -= 1 / float64(size)
	}
	folded := make([]float64, size)
	for j, a := range averages {
		if a > 0 {
			folded[j%size] += math.Exp(math.Log(a) + s.logZ*float64(j))
		}
	}
	s.tails = s.fft.Coefficients(nil, folded)
	for i := range s.tails {
		s.z = append(s.z, cmplx.Rect(math.Exp(s.logZ), -2*math.Pi*float64(i)/float64(size)))
	}
	l.laplace = func(x complex128) (complex128, complex128) {
		r, gap := cmplx.Exp(-x*complex(step, 0)), x*complex(step, 0)*mean0(x*complex(step, 0))
		tails, slope := s.series(r)
		return gap * tails, complex(step, 0) * r * (tails - gap*slope)
	}
	return s
}

// series returns the generating function of the averages at r, and its derivative.
func (s *sheet) series(r complex128) (value, slope complex128) {
	reach := int(min(38/-math.Log(cmplx.Abs(r)), float64(len(s.averages)-1)))
	if reach < 0 {
		reach = len(s.averages) - 1
	}
	for j := reach; j >= 0; j-- {
		value, slope = value*r+complex(s.averages[j], 0), slope*r+value
	}
	return value, slope
}

// mean0 and mean1 return the integrals of exp(-x s) and s exp(-x s) over s from 0 to 1.
func mean0(x complex128) complex128 {
	if cmplx.Abs(x) < 0.1 {
		return x*mean1(x) + cmplx.Exp(-x)
	}
	return (1 - cmplx.Exp(-x)) / x
}

func mean1(x complex128) complex128 {
	if cmplx.Abs(x) >= 0.1 {
		return (mean0(x) - cmplx.Exp(-x)) / x
	}
	sum, term := complex(0.5, 0), complex(1, 0)
	for k := 1.0; k < 11; k++ {
		term *= -x / complex(k, 0)
		sum += term / complex(k+2, 0)
	}
	return sum
}

// over is a / b, without the care for overflow that makes Go's division slow.
func over(a, b complex128) complex128 {
	scale := 1 / (real(b)*real(b) + imag(b)*imag(b))
	return a * complex(real(b)*scale, -imag(b)*scale)
}

// solve computes the row of the line's point k.
func (s *sheet) solve(k int) sheetRow {
	q, root, h := s.point(k), s.root(k), complex(s.step, 0)
	r, weight := cmplx.Exp(-root*h), complex(s.Rate, 0)*h/(complex(s.Premium, 0)+complex(s.Diffusion, 0)*root)
	atRoot, _ := s.series(r)
	lost := root * h * mean0(root*h) * atRoot // 1 - E[exp(-root X)]
	// A cell's part of the kernel goes to its left and right ends.
	left, whole := weight*mean1(root*h), weight*mean0(root*h)
	start := whole * atRoot
	// The diffusion's slide smooths by the exponential integrator
	// n[j+1] = fade n[j] + older r[j] + newer r[j+1]; without one, n is r.
	var row sheetRow
	var fade, older, layered complex128
	if s.Diffusion > 0 {
		row.rate, row.layer = complex(s.Premium/s.Diffusion, 0)+root, (1-start)/q
		fade, older = cmplx.Exp(-row.rate*h), row.rate*h*mean1(row.rate*h)
		layered = (1 - start) * weight * mean0((root+row.rate)*h)
	}
	newer := 1 - fade - older
	transform := func(z, tails complex128) complex128 {
		cells := over(lost-(1-z)*tails, z-r)
		forcing := over(start-whole*z*cells, 1-z) - start*left*cells
		kernel := (left + (whole-left)*z) * cells
		if s.Diffusion == 0 {
			return over(forcing, 1-kernel)
		}
		forcing += over(layered*z*cells, 1-fade*z)
		mix := newer + older*z
		return over(mix*forcing+start*(1-newer), 1-fade*z-mix*kernel)
	}
	spectrum, perQ := make([]complex128, len(s.z)), 1/q
	for i, z := range s.z { // the transform of the real part
		spectrum[i] = (transform(z, s.tails[i])*perQ + cmplx.Conj(transform(cmplx.Conj(z), cmplx.Conj(s.tails[i]))*perQ)) / 2
	}
	values := s.fft.Sequence(nil, spectrum)
	row.smooth = make([]float64, s.points)
	factor, growth := 1/float64(len(values)), math.Exp(s.tilt*s.step-s.logZ)
	for j := range row.smooth {
		row.smooth[j], factor = values[j]*factor, factor*growth
	}
	return row
}

// term is the line's term k for the surplus u.
func (s *sheet) term(k int, u float64) float64 {
	for len(s.rows) <= k {
		s.rows = append(s.rows, s.solve(len(s.rows)))
	}
	row, lift := &s.rows[k], s.shift*s.time
	value := lattice.Interpolate(row.smooth, u/s.step) * math.Exp(lift-s.tilt*u)
	if s.Diffusion > 0 {
		value += real(row.layer * cmplx.Exp(complex(lift, 0)-row.rate*complex(u, 0)))
	}
	return value
}
