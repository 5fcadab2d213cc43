package scenarios

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/treaty"
)

// A Case is one program at one point of the sweep.
type Case struct {
	Program string
	Point   Point
	// Free are the numbers left to be chosen, for the Goal. Without any, Goal is nil.
	Free []Free
	Goal *Goal
	// Same, if not nil, is an earlier case that differs only in numbers that this
	// program does not use.
	Same *Case

	from    *Scenario
	program *program
	risk    *risk
	values  assignment
	// row is the case's own in the table of points.
	row int
}

// A Point gives each swept number its value, by path.
type Point map[string]Number

func (p Point) String() string {
	var parts []string
	for _, path := range slices.Sorted(maps.Keys(p)) {
		parts = append(parts, fmt.Sprintf("%s=%.12g", path, p[path]))
	}
	return strings.Join(parts, ", ")
}

// A Number is a float that may be infinite, which in JSON is "inf".
type Number float64

// MarshalJSON encodes the number.
func (n Number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 1) {
		return []byte(`"inf"`), nil
	}
	return json.Marshal(float64(n))
}

// UnmarshalJSON decodes the number.
func (n *Number) UnmarshalJSON(data []byte) error {
	if string(data) == `"inf"` {
		*n = Number(math.Inf(1))
		return nil
	}
	return json.Unmarshal(data, (*float64)(n))
}

// A Free number lies between Low and High. Its Path is within its program.
type Free struct {
	Path  string  `json:"path"`
	Low   float64 `json:"low"`
	High  float64 `json:"high"`
	Whole bool    `json:"whole,omitempty"`
}

// A Method is a way to find an optimum.
type Method string

// The methods.
const (
	ByFormula    Method = "formula"
	BySimulation Method = "simulation"
)

// A Goal is what a program's free numbers are chosen for.
type Goal struct {
	Quantity  quantity.Name `json:"quantity"`
	Maximize  bool          `json:"maximize"`
	SubjectTo []Constraint  `json:"subject_to,omitempty"`
	// By is empty where the scenario leaves it open.
	By Method `json:"by"`
	// Paths is the number for each candidate that is simulated.
	Paths int64 `json:"paths"`
}

// A Constraint bounds a quantity on one side or both.
type Constraint struct {
	Quantity quantity.Name `json:"quantity"`
	Min      *float64      `json:"min,omitempty"`
	Max      *float64      `json:"max,omitempty"`
}

// at returns the scenario and the program, with the free numbers chosen.
func (c *Case) at(chosen []float64) (top, program fields) {
	values := c.values
	if len(chosen) > 0 {
		values = maps.Clone(values)
		for i, n := range c.program.chosen {
			values[n.origin] = chosen[i]
		}
	}
	return c.from.top(values), fields{c.program.node, programForm, values, c.from}
}

// Model prices the case, with a value for each of its Free numbers. Cases that
// have the same claims share their Book. Any error is an *Error.
func (c *Case) Model(chosen ...float64) (*treaty.Model, error) {
	if len(chosen) != len(c.Free) {
		return nil, c.Errorf("it has %d free numbers, and %d values were given", len(c.Free), len(chosen))
	}
	top, program := c.at(chosen)
	surplus, simulation := top.child("surplus"), top.child("simulation")
	plan := treaty.Plan{
		Book: c.risk.book, Cache: c.from.cache, Horizon: simulation.number("horizon"), Level: simulation.number("level"),
		RiskAversion: top.number("risk_aversion"), ReinsurerInitial: top.child("reinsurer").number("initial"),
		Surplus: process.Surplus{
			Initial: surplus.number("initial"), Interest: surplus.number("interest"),
			Volatility: surplus.number("volatility"), RuinLevel: surplus.number("ruin_level"),
		},
	}
	c.addRules(&plan, top)
	err := c.from.addPremiums(&plan, top)
	if err != nil {
		return nil, err
	}
	if rule := c.program.dividends; rule != nil {
		if plan.Dividends, err = dividendRules.build(fields{rule, nil, top.values, c.from}); err != nil {
			return nil, err
		}
	}
	for _, t := range program.children("treaties") {
		contract, err := contracts.build(t)
		if err != nil {
			return nil, err
		}
		plan.Treaties = append(plan.Treaties, contract)
	}
	model, err := treaty.Price(plan)
	if fault := new(treaty.Fault); errors.As(err, &fault) {
		at := cmp.Or(c.from.root.get(fault.Part), c.from.root)
		switch fault.Part {
		case "treaties":
			at = faultWithin(c.program.node.get("treaties").items[fault.Treaty], fault.Err)
		case "lines":
			at = faultWithin(c.from.root, fault.Err)
		case "dividends":
			at = c.program.dividends
		case "injections":
			at = c.program.injections
		}
		return nil, c.errorAt(at, strings.ReplaceAll(err.Error(), "\n", "; "))
	}
	return model, err
}

// Errorf returns an *Error that points at the case's optimize, or else at its claims.
func (c *Case) Errorf(format string, args ...any) error {
	return c.errorAt(cmp.Or(c.program.node.get("optimize"), c.from.root.get("claims"), c.from.root.get("lines")), fmt.Sprintf(format, args...))
}

func (c *Case) errorAt(n *node, message string) error {
	where := ""
	if len(c.Point) > 0 {
		where = " at " + c.Point.String()
	}
	return n.errorf("program %q%s: %s", c.Program, where, message)
}
