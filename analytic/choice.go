package analytic

import (
	"errors"
	"math"
)

// A method is one way to a quantity.
type method func() (Value, error)

// hurried reports whether a few digits are enough.
func (s *solver) hurried() bool { return s.options.Budget > 0 || s.options.Searching }

// best tries methods in turn until one is accurate enough, and returns the value
// with the least error. Without any value it gives the last reason, unless a method
// was only skipped, or found that the quantity does not exist.
func (s *solver) best(methods ...method) (chosen Value, err error) {
	enough := 2e-5
	if s.hurried() {
		enough = 2e-3
	}
	found := false
	for _, m := range methods {
		v, failure := m()
		switch {
		case failure == nil && !math.IsNaN(v.Value+v.Error):
			if !found || v.Error < chosen.Error {
				chosen, found = v, true
			}
			if chosen.Error <= enough*math.Abs(chosen.Value) {
				return chosen, nil
			}
		case failure == nil:
			err = errRange
		case !found && caused(failure, Nonexistent):
			return Value{}, failure
		case !caused(err, Skipped):
			err = failure
		}
	}
	if found {
		return chosen, nil
	}
	return Value{}, err
}

var errRange = errors.New("the calculation leaves the range of floating point")

func caused(err error, cause Cause) bool {
	var a *Absence
	return errors.As(err, &a) && a.Cause == cause
}
