package listing

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/internal/table"
)

// A layout says where in a table the claims are. Only amount is never nil.
type layout struct {
	*frame
	amount   *profile
	calendar *calendar
	// These are the columns that the user named.
	limit, weight, line, claimID *profile
	// number and currency are only watched, for repeats and for a mixture.
	number, currency *profile
	// unread are the columns that may hold dates, where none could be used.
	unread []*profile
}

func (o Options) request() request {
	return request{
		sheet: o.Sheet, decimal: o.Decimal, setting: o.setting, what: "amounts",
		names: slices.DeleteFunc([]string{o.Column, o.DateColumn, o.LimitColumn, o.WeightColumn, o.LineColumn, o.ClaimID},
			func(name string) bool { return name == "" }),
		suits: func(f *frame) bool {
			_, err := newLayout(f, o)
			_, missing := errors.AsType[missingColumn](err)
			return !missing && !errors.Is(err, errNoAmounts)
		},
	}
}

func newLayout(f *frame, o Options) (l *layout, err error) {
	l = &layout{frame: f}
	if err := l.takeNamed(o); err != nil {
		return nil, err
	}
	if l.amount == nil {
		if l.amount, err = findAmounts(l.free(), o.settingOf("column")); err != nil {
			return nil, err
		}
	}
	if o.Dates && o.DateColumn == "" {
		if l.calendar, err = findCalendar(l.free(), o.settingOf("date_column")); err != nil {
			return nil, err
		}
	}
	if l.calendar != nil {
		l.calendar.measure(f.sample)
	} else {
		l.unread = filter(l.free(), func(p *profile) bool { return p.seemsDates() || p.holdsDates() })
	}
	if found := filter(l.free(), (*profile).holdsClaimNumbers); len(found) > 0 && l.claimID == nil {
		l.number = append(filter(found, func(p *profile) bool { return p.says.any(saysOccurrence) }), found...)[0]
	}
	if found := filter(l.free(), (*profile).holdsCurrencies); len(found) > 0 && !namesCurrency(l.amount.name) {
		l.currency = found[0]
	}
	return l, f.checkSpill(l.amount)
}

// takeNamed finds the columns that the user named.
func (l *layout) takeNamed(o Options) (err error) {
	for _, named := range []struct {
		into         **profile
		name, option string
	}{
		{&l.amount, o.Column, "column"}, {&l.limit, o.LimitColumn, "limit_column"}, {&l.weight, o.WeightColumn, "weights"},
		{&l.line, o.LineColumn, "line_column"}, {&l.claimID, o.ClaimID, "claim_id"},
	} {
		if named.name == "" {
			continue
		}
		if *named.into, err = l.column(named.name, o.settingOf(named.option)); err != nil {
			return err
		}
		if named.into != &l.amount && *named.into == l.amount {
			return fmt.Errorf("the column %q cannot be both the amounts and %s", l.amount.name, o.setting(named.option, named.name))
		}
	}
	if !o.Dates || o.DateColumn == "" || strings.EqualFold(o.DateColumn, NoDates) {
		return nil
	}
	if l.calendar, err = l.namedCalendar(o.DateColumn, o.settingOf("date_column")); err != nil {
		return err
	}
	if l.calendar.first == l.amount {
		return fmt.Errorf("the column %q cannot be both the amounts and the dates", l.amount.name)
	}
	return nil
}

// free returns the columns that have no use yet.
func (l *layout) free() []*profile {
	used := []*profile{l.amount, l.limit, l.weight, l.line, l.claimID}
	if l.calendar != nil {
		used = append(used, l.calendar.columns()...)
	}
	return filter(l.columns, func(p *profile) bool { return !slices.Contains(used, p) })
}

func (p *profile) holdsClaimNumbers() bool {
	if p.says.any(saysThing|saysAttribute|saysDate|saysPeriod) || p.share(func(c table.Cell) bool { return table.HasDigit(c.Text) }) < 0.5 {
		return false
	}
	// A number of claims has few values, in no order.
	counts := len(p.numbers) > 0 && !slices.ContainsFunc(p.numbers, func(n table.Number) bool { return n.Value > 9 }) &&
		(p.numbers[0].Value == p.numbers[len(p.numbers)-1].Value ||
			!slices.IsSortedFunc(p.numbers, func(a, b table.Number) int { return cmp.Compare(a.Value, b.Value) }))
	if p.says.any(saysIdentifier) {
		return !counts && (p.says.any(saysOccurrence) || len(words(p.name)) == 1)
	}
	return p.says == saysClaim|saysOccurrence && !counts && !p.looksLikeMoney() && p.usual != dateCell
}

func (p *profile) holdsCurrencies() bool {
	return p.usual == wordCell &&
		(p.says == saysCurrency || p.share(func(c table.Cell) bool { return len(c.Text) > 1 && table.IsCurrency(c.Text) }) > 0.9)
}
