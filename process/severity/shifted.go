package severity

import (
	"fmt"

	"github.com/ruinsim/ruinsim/internal/num"
)

// NewShifted returns the law of by + X. by may be negative, down to minus the least claim.
func NewShifted(law Law, by float64) (Law, error) {
	if err := Validate(law); err != nil {
		return nil, err
	}
	m := Map{{0, by, 1}}
	if by < 0 {
		m = Layer(-by, num.Inf)
	}
	if least := Least(law); !num.Finite(by) || by < -least {
		return nil, fmt.Errorf("%v begins at %g, so a shift by %g would give negative claims; for a deductible, use that key of the claims", law, least, by)
	}
	moved := m.Of(law)
	if inner, ok := moved.(mapped); ok && by != 0 {
		return shifted{inner, by}, nil
	}
	return moved, nil
}

type shifted struct {
	mapped
	by float64
}

func (s shifted) String() string { return fmt.Sprintf("%v shifted by %.6g", s.of, s.by) }
