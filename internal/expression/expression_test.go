package expression

import (
	"errors"
	"math"
	"strings"
	"testing"
)

func TestValues(t *testing.T) {
	names, values := []string{"R", "r", "gamma", "θ", "count"}, []float64{2, 0.5, 3, 0.25, 7}
	for source, want := range map[string]float64{
		"1/2":                           0.5,
		"-2^2":                          -4,
		"2^3^2":                         512,
		"2^-1*3":                        1.5,
		"2**3 - 1_000 + .5e1 + 1.":      -986,
		"100000000000000000000000/1e23": 1,
		"R - r + count":                 8.5,
		"gamma(gamma + 1)":              6,
		"R × θ − 1":                     -0.5,
		"R > 1 ? 10 : r > 1 ? 20 : 30":  10,
		"(R > 1) * 4 + (0 < r <= θ)":    4,
		"r > 1 && log(-1) > 0":          0,
		"not (r > 1) or log(-1) > 0":    1,
		"min(R, r, θ) + max(R, r)":      2.25,
		"abs(-sqrt(16)) * exp(log(R))":  8,
		"lgamma(5)":                     math.Log(24),
		"pgamma(2, 2)":                  1 - 3*math.Exp(-2),
		"pgamma(-1, 2) + pgamma(R/0,2)": 1,
		"pnorm(1.959963984540054)":      0.975,
		"qnorm(pnorm(-3))":              -3,
		"erf(1) + erfc(1) +\n cos(pi)":  0,
	} {
		e, err := Compile(source, names...)
		if err != nil {
			t.Errorf("%s: %v", source, err)
		} else if got := e.Eval(values); !(math.Abs(got-want) < 1e-12) {
			t.Errorf("%s is %v, want %v", source, got, want)
		}
	}
}

func TestNotANumberIsNeverHidden(t *testing.T) {
	for _, source := range []string{"log(-1) > 0 ? 1 : 0", "max(0, sqrt(-1))", "!(0/0)", "0/0 || 1", "pgamma(1, -1)", "qnorm(2)"} {
		e, err := Compile(source)
		if err != nil || !math.IsNaN(e.Eval(nil)) {
			t.Errorf("%s should be NaN (%v)", source, err)
		}
	}
}

func TestFaultsSayWhereAndWhat(t *testing.T) {
	for source, want := range map[string]string{
		"1 + tehta":        `column 5: there is no name "tehta"; did you mean "theta"?`,
		"2 *\n  U":         `line 2, column 3: there is no name "U"; did you mean "u"?`,
		"epx(u)":           `column 1: there is no function "epx"; did you mean "exp"?`,
		"ln(u)":            "write log(x)",
		"u(1 + theta)":     "write a product with *",
		"(u)(theta)":       "column 4: an operator is missing",
		"u 25":             `column 3: an operator is missing before "25"`,
		"1 + 2u":           "column 6: a number runs into a name",
		"exp(-(u)":         "column 4: this bracket is never closed",
		"u)":               "column 2: this bracket closes none",
		"u +":              "column 4: it ends too soon",
		"u > 1 ? 2":        "it ends too soon",
		"u ?: 2":           "a value is missing",
		"u * / 2":          `column 5: "/" is out of place`,
		"0,5 * u":          "decimal point",
		"u // 2":           "column 3",
		"5%":               "percentage",
		"u²":               "column 2",
		"1e999":            "range of a float",
		"0x10":             "not a decimal number",
		"pgamma(u)":        "write pgamma(x, shape)",
		"min(u)":           "1 argument",
		"e^u":              "exp(x)",
		"surplus.initial":  "stands alone",
		`"text"`:           "no meaning here",
		"nil":              "not a number",
		"1..1000000000":    "no meaning here",
		"len(u)":           `no function "len"`,
		"map(u, # + 1)":    `no function "map"`,
		"let a = 1; a + a": "no meaning here",

		strings.Repeat("1+", 3000) + "1":                            "more than 2000 operations",
		strings.Repeat(" ", 20000) + "1":                            "longer than the limit",
		strings.Repeat("0<(", 60) + "u" + strings.Repeat(")<1", 60): "more than 2000 operations",
	} {
		_, err := Compile(source, "theta", "u")
		if _, own := errors.AsType[*Error](err); !own || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %s", source, err, want)
		}
	}
}

func TestNames(t *testing.T) {
	for word, want := range map[string]bool{"R": true, "λ_1": true, "exp": true, "in": false, "true": false, "1a": false, "a b": false, "": false} {
		if IsName(word) != want {
			t.Errorf("IsName(%q) is not %v", word, want)
		}
	}
	if e, err := Compile("a + 1", "a", "b"); err != nil || !e.Uses("a") || e.Uses("b") {
		t.Errorf("a + 1 uses a and not b (%v)", err)
	}
}

func FuzzCompile(f *testing.F) {
	for _, seed := range []string{"exp(-R * u) / (1 + R)", "u > 1 ? pgamma(u, R) : -2^2", "0 < u <= R && !u", "max(u, R,)"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, source string) {
		e, err := Compile(source, "u", "R")
		if _, own := errors.AsType[*Error](err); err != nil && !own {
			t.Fatalf("the error %v is not an *Error", err)
		}
		if err == nil {
			e.Eval([]float64{1.5, -2})
		}
	})
}
