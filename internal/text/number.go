package text

import (
	"math"
	"strconv"
	"strings"
)

// Fixed writes x with thousands separators, rounded to a number of decimals,
// which may be negative.
func Fixed(x float64, decimals int) string {
	if decimals < 0 {
		x = math.Round(x*math.Pow10(decimals)) * math.Pow10(-decimals)
	}
	digits := strconv.FormatFloat(math.Abs(x), 'f', max(decimals, 0), 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if x < 0 && strings.Trim(digits, "0.,") != "" {
		return "-" + digits
	}
	return digits
}

func magnitude(x float64) int { return int(math.Floor(math.Log10(math.Abs(x)))) }

// scientific writes x as in 1.25e-7.
func scientific(x float64, decimals int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', decimals, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(power)
}

// Number writes x to some significant digits, without trailing zeros. The digits
// before the point are all kept.
func Number(x float64, digits int) string {
	switch size := math.Abs(x); {
	case x == 0:
		return "0"
	case math.IsInf(x, 1):
		return "inf"
	case size < 1e-4 || size >= 1e13:
		mantissa, exponent, _ := strings.Cut(scientific(x, digits-1), "e")
		return trimZeros(mantissa) + "e" + exponent
	}
	return trimZeros(Fixed(x, max(digits-1-magnitude(x), 0)))
}

func trimZeros(number string) string {
	if !strings.Contains(number, ".") {
		return number
	}
	return strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
}

// Supported writes x down to the second digit of its error, and to ten digits at most.
func Supported(x, err float64) string {
	if err <= 0 || x == 0 {
		return Number(x, 7)
	}
	decimals := min(1-magnitude(err), 9-magnitude(x))
	if size := max(math.Abs(x), err); size < 1e-4 || size >= 1e13 {
		return scientific(x, max(magnitude(x)+decimals, 0))
	}
	return Fixed(x, decimals)
}

// WithError writes a value and its standard error, as in 0.1442 ± 0.0011.
func WithError(x, stderr float64) string {
	switch {
	case stderr == 0:
		return Number(x, 7)
	case stderr < 1e-5 || stderr >= 1e7:
		return Supported(x, stderr) + " ± " + scientific(stderr, 1)
	}
	return Supported(x, stderr) + " ± " + Fixed(stderr, 1-magnitude(stderr))
}

// Count writes a whole number with a noun, which gets an s unless the number is 1.
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Fixed(float64(n), 0) + " " + noun
}
