package scenarios

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ruinsim/ruinsim/process"
	"github.com/ruinsim/ruinsim/treaty"
)

// treatyProfiles returns every surplus share that has a profile.
func (s *Scenario) treatyProfiles(values assignment) (all []fields) {
	for _, program := range s.top(values).children("programs") {
		for _, t := range program.children("treaties") {
			if t.has("profile") {
				all = append(all, t)
			}
		}
	}
	return all
}

// hasProfile reports whether any severity is a damage ratio.
func (s *Scenario) hasProfile() bool {
	own := func(f fields) bool { return f.child("claims").has("profile") }
	return own(s.top(nil)) || slices.ContainsFunc(s.top(nil).children("lines"), own) || len(s.treatyProfiles(nil)) > 0
}

// bookSweeps returns the swept numbers on which the book depends.
func (s *Scenario) bookSweeps() []*node {
	parts := []*node{s.root.get("claims"), s.root.get("factors"), s.root.get("events"), s.root.get("simulation").get("horizon")}
	for _, line := range s.top(nil).children("lines") {
		parts = append(parts, line.node.get("claims"))
	}
	for _, t := range s.treatyProfiles(nil) {
		parts = append(parts, t.node.get("profile"))
	}
	var swept []*node
	for _, part := range parts {
		swept = append(swept, part.find(sweep)...)
	}
	return swept
}

// A risk is the gross risk at one point of the sweep, as it was written and as it is priced.
type risk struct{ written, book *process.Book }

func (s *Scenario) risk(values assignment) (*risk, error) {
	var b *process.Book
	var err error
	top := s.top(values)
	if top.has("lines") {
		b = &process.Book{}
		b.Company, err = top.company()
	} else {
		b, err = top.child("claims").claims("")
	}
	if err != nil {
		return nil, err
	}
	if b.Factors, err = top.child("factors").factors(); err != nil {
		return nil, err
	}
	if err := b.Validate(top.child("simulation").number("horizon")); err != nil {
		at := s.root.get("claims").get("arrivals")
		if fault, ok := errors.AsType[*process.Fault](err); ok && fault.Path != "claims" {
			at = faultWithin(s.root, err)
		}
		return nil, fields{node: cmp.Or(at, s.root)}.blame(err)
	}
	return &risk{b, simplified(b)}, nil
}

// addPremiums gives a plan the gross premium, or that of each line.
func (s *Scenario) addPremiums(plan *treaty.Plan, top fields) error {
	if plan.LossModel = s.lossModel(); plan.LossModel {
		return nil
	}
	if !top.has("lines") {
		whole, err := top.grossPremium()
		plan.Premium, plan.Expenses = whole.Premium, whole.Expenses
		return err
	}
	for _, line := range top.children("lines") {
		own, err := line.grossPremium()
		if err != nil {
			return err
		}
		plan.Lines = append(plan.Lines, own)
	}
	return nil
}

func (f fields) grossPremium() (p treaty.LinePremium, err error) {
	premium := f.child("premium")
	if expenses := premium.node.get("expenses"); expenses != nil {
		p.Expenses = premium.valueOf(expenses)
	}
	p.Premium, err = grossPremiums.build(premium)
	return p, err
}

// simplified returns a book whose only terms are a policy's as a plain one, which every formula and shortcut knows.
func simplified(b *process.Book) *process.Book {
	if b.Policy == nil || b.Profile != nil || b.Scaling != (process.Scaling{}) {
		return b
	}
	return &process.Book{Arrivals: b.Arrivals, Severity: b.Policy.Of(b.Severity)}
}

func (f fields) company() (*process.Company, error) {
	c := &process.Company{}
	for _, item := range f.children("lines") {
		line := process.Line{Name: item.text("name")}
		if claims := item.child("claims"); claims.node != nil {
			var err error
			if line.Claims, err = claims.claims(line.Name); err != nil {
				return nil, err
			}
		}
		c.Lines = append(c.Lines, line)
	}
	for _, item := range f.children("events") {
		event, err := item.event()
		if err != nil {
			return nil, err
		}
		c.Events = append(c.Events, event)
	}
	return c, nil
}

// claims builds the ordinary claims of a line, or of a book without lines.
func (f fields) claims(line string) (b *process.Book, err error) {
	b = &process.Book{Scaling: f.scaling()}
	if b.Arrivals, err = arrivals.build(f.child("arrivals")); err != nil {
		return nil, err
	}
	if b.Severity, err = f.child("severity").law(); err != nil {
		return nil, err
	}
	if b.Policy, err = f.policy(); err != nil {
		return nil, err
	}
	for _, written := range f.profiles(line) {
		profile := &process.Profile{SumsInsured: written.numbers("sums_insured"), Weights: written.numbers("weights")}
		if b.Profile != nil && (!slices.Equal(profile.SumsInsured, b.Profile.SumsInsured) || !slices.Equal(profile.Weights, b.Profile.Weights)) {
			return nil, written.node.errorf("this profile differs from an earlier one; all programs see the same claims, so give it once, in claims")
		}
		b.Profile = profile
		alone := process.Book{Arrivals: process.Poisson{}, Severity: b.Severity, Profile: profile}
		if err := alone.Validate(1); err != nil {
			return nil, written.blame(err)
		}
	}
	return b, nil
}

// profiles returns the profile of the claims, and that of every surplus share that covers their line.
func (f fields) profiles(line string) (all []fields) {
	if f.has("profile") {
		all = append(all, f.child("profile"))
	}
	for _, t := range f.from.treatyProfiles(f.values) {
		covers := t.node.get("covers")
		if line == "" || covers == nil || slices.ContainsFunc(covers.items, func(name *node) bool { return name.text == line }) {
			all = append(all, fields{t.node.get("profile"), profileForm, f.values, f.from})
		}
	}
	return all
}
