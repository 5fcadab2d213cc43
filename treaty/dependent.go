package treaty

import (
	"errors"
	"fmt"

	"github.com/ruinsim/ruinsim/internal/priced"
)

// Dependent arrivals are priced at their long-run rate, which gives a mean and no more.
var errDependentPrinciple = errors.New("renewal, markov_modulated and hawkes arrivals are priced by expected_value alone, " +
	"at their long-run rate; give a loading with no principle, or a rate")

// checkDependent refuses a principle that needs more than the mean of the claims.
func (b *builder) checkDependent(principle Principle) error {
	switch principle.(type) {
	case nil, Rate, ExpectedValue:
		return nil
	}
	if b.Pattern().Dependent {
		return errDependentPrinciple
	}
	return nil
}

// addDependent adds a cover with a period under dependent arrivals, for which
// the law of a period's claims is not known.
func (b *builder) addDependent(c priced.Cover, premium Principle) (err error) {
	rate, quoted := premium.(Rate)
	if !quoted {
		return errors.New("a principle cannot price terms per period under renewal, markov_modulated or hawkes arrivals; give its premium as a rate")
	}
	for k := range c.Base {
		c.Base[k] = float64(rate) * c.Period
	}
	c.Outlook.Unknown = fmt.Sprintf("the expected payments of %s have no formula, because it has terms per period and the arrivals are not Poisson", c.Name)
	c.Premium, err = b.flow(premium, nil)
	b.Covers = append(b.Covers, c)
	return err
}
