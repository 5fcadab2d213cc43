package scenarios

import "github.com/ruinsim/ruinsim/internal/text"

// A Pool asks that small claims flow with their mean and variance, and are not drawn one by one.
type Pool struct {
	// Below is the amount, or 0 for auto.
	Below float64
}

var poolKey = key{"pool_below", amountOrAuto{}, optional, "claims below it are [pooled](pooling.md) into a continuous flow, for speed"}

const auto = "auto"

type amountOrAuto struct{}

func (amountOrAuto) describe() string { return aboveZero.describe() + ", or " + auto }

func (amountOrAuto) schema() *schema {
	return &schema{AnyOf: []*schema{aboveZero.unswept().schema(), choice{auto}.schema()}}
}

func (amountOrAuto) check(n *node, path string) error {
	if n.kind == word && text.Fold(n.text) == auto {
		n.text = auto
		return nil
	}
	if _, ok := parseNumber(n.text); !ok && !commaPattern.MatchString(n.text) {
		return n.errorf("%s is %s; give one amount, or auto, or remove it to draw every claim", path, n.describe())
	}
	return aboveZero.unswept().check(n, path)
}

func readPool(simulation fields) *Pool {
	switch {
	case !simulation.has(poolKey.name):
		return nil
	case simulation.text(poolKey.name) == auto:
		return &Pool{}
	}
	return &Pool{Below: simulation.number(poolKey.name)}
}

// PoolError returns an *Error that points at pool_below, for a case that it does not suit.
func (c *Case) PoolError(cause error) error {
	return c.errorAt(c.from.root.get("simulation").get(poolKey.name), cause.Error())
}
