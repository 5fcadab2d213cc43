package expression

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mathext"

	"github.com/ruinsim/ruinsim/internal/num"
	"github.com/ruinsim/ruinsim/internal/text"
)

func truth(holds bool) float64 {
	if holds {
		return 1
	}
	return 0
}

func comparison(holds func(a, b float64) bool) func(a, b float64) float64 {
	return func(a, b float64) float64 {
		if math.IsNaN(a) || math.IsNaN(b) {
			return math.NaN()
		}
		return truth(holds(a, b))
	}
}

var equal = comparison(func(a, b float64) bool { return a == b })

func not(x float64) float64 { return equal(x, 0) }

var unary = map[string]func(float64) float64{
	"+":   func(x float64) float64 { return x },
	"-":   func(x float64) float64 { return -x },
	"!":   not,
	"not": not,
}

var binary = map[string]func(a, b float64) float64{
	"+":  func(a, b float64) float64 { return a + b },
	"-":  func(a, b float64) float64 { return a - b },
	"*":  func(a, b float64) float64 { return a * b },
	"/":  func(a, b float64) float64 { return a / b },
	"^":  math.Pow,
	"**": math.Pow,
	"<":  comparison(func(a, b float64) bool { return a < b }),
	"<=": comparison(func(a, b float64) bool { return a <= b }),
	">":  comparison(func(a, b float64) bool { return a > b }),
	">=": comparison(func(a, b float64) bool { return a >= b }),
	"!=": comparison(func(a, b float64) bool { return a != b }),
	"==": equal,
}

// A function takes one argument or two; a variadic one takes two or more.
type function struct {
	arguments string
	one       func(x float64) float64
	two       func(a, b float64) float64
	variadic  bool
}

func ofOne(f func(float64) float64) function { return function{arguments: "x", one: f} }

var functions = map[string]function{
	"exp":    ofOne(math.Exp),
	"expm1":  ofOne(math.Expm1),
	"log":    ofOne(math.Log),
	"log1p":  ofOne(math.Log1p),
	"sqrt":   ofOne(math.Sqrt),
	"abs":    ofOne(math.Abs),
	"floor":  ofOne(math.Floor),
	"ceil":   ofOne(math.Ceil),
	"sin":    ofOne(math.Sin),
	"cos":    ofOne(math.Cos),
	"tan":    ofOne(math.Tan),
	"atan":   ofOne(math.Atan),
	"sinh":   ofOne(math.Sinh),
	"cosh":   ofOne(math.Cosh),
	"tanh":   ofOne(math.Tanh),
	"gamma":  ofOne(math.Gamma),
	"lgamma": ofOne(num.LogGamma),
	"erf":    ofOne(math.Erf),
	"erfc":   ofOne(math.Erfc),
	"pnorm":  ofOne(func(x float64) float64 { return num.NormalTail(-x) }),
	"dnorm":  ofOne(func(x float64) float64 { return math.Exp(-x*x/2) / math.Sqrt(2*math.Pi) }),
	"qnorm":  ofOne(qnorm),
	"pgamma": {arguments: "x, shape", two: pgamma},
	"min":    {arguments: "a, b, ...", two: func(a, b float64) float64 { return min(a, b) }, variadic: true},
	"max":    {arguments: "a, b, ...", two: func(a, b float64) float64 { return max(a, b) }, variadic: true},
}

// elsewhere gives our way of writing what other languages call otherwise.
var elsewhere = map[string]string{"ln": "log(x)", "pow": "a^b", "power": "a^b", "Phi": "pnorm(x)", "if": "a ? b : c",
	"ifelse": "a ? b : c"}

func suggestFunction(word string) string {
	if ours := elsewhere[word]; ours != "" {
		return "write " + ours
	}
	names := slices.Sorted(maps.Keys(functions))
	if len([]rune(word)) > 2 && text.Nearest(word, names) != "" {
		return text.Suggest(word, names)
	}
	return "write a product with *, or " + text.Suggest("", names)
}

func qnorm(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return mathext.NormalQuantile(p)
}

// largestShape keeps the series of the incomplete gamma function short.
const largestShape = 1e12

// pgamma is the distribution function of the gamma law with a scale of 1.
func pgamma(x, shape float64) float64 {
	switch {
	case math.IsNaN(x) || !(shape > 0 && shape <= largestShape):
		return math.NaN()
	case x <= 0:
		return 0
	case x > 1e300:
		return 1
	}
	return mathext.GammaIncReg(shape, x)
}
