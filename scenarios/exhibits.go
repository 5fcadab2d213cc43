package scenarios

import (
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/quantity"
)

// Exhibits are the settings of a simulation's exhibits.
type Exhibits struct{ ReturnPeriods []float64 }

var (
	exhibitsKey = key{"exhibits", flag{}, optional, "adds claims by line, what each treaty pays, and return periods; true with `lines` or without a premium"}

	returnPeriodsKey = key{
		"return_periods", listOf{numeric{min: 1, max: 1e12, openMin: true, fixed: true}, 1},
		optional, "of the exhibits, in horizons; 10, 20, 50, 100, 200 and 250 by default",
	}
)

// checkRisk checks that the scenario has claims or lines, and a premium for all of them or for none.
func (s *Scenario) checkRisk() error {
	lines := s.root.get("lines")
	if lines == nil {
		switch {
		case s.root.get("events") != nil:
			return s.root.get("events").keyPlace.errorf("events hit lines, and the scenario has none; list them under lines, each with a name")
		case s.root.get("claims") == nil:
			return s.root.errorf(`the scenario lacks the key "claims"; add it (arrivals and severity), or give lines`)
		}
		return nil
	}
	for _, name := range []string{"claims", "premium"} {
		if n := s.root.get(name); n != nil {
			return n.keyPlace.errorf("lines stands in place of the top-level %s; move it into a line", name)
		}
	}
	for _, line := range lines.items {
		if line.get("premium") == nil && !s.lossModel() {
			return line.errorf("the line %q has no premium, and another line has; give it one, such as {rate: 0}, "+
				"or remove them all for a loss model", line.get("name").text)
		}
	}
	return nil
}

// lossModel reports whether there is no gross premium at all.
func (s *Scenario) lossModel() bool {
	if lines := s.root.get("lines"); lines != nil {
		return !slices.ContainsFunc(lines.items, func(line *node) bool { return line.get("premium") != nil })
	}
	return s.root.get("premium") == nil
}

// readExhibits settles whether there are exhibits. What needs them turns them on.
func (s *Scenario) readExhibits() error {
	f := s.top(nil).child("simulation")
	need := s.exhibitsNeeded()
	switch written := f.text("exhibits"); {
	case written == "false" && need != "":
		return f.node.get("exhibits").errorf("exhibits are off, but %s; remove one or the other", need)
	case written == "false" || written == "" && need == "" && s.root.get("lines") == nil:
		return nil
	}
	s.Simulation.Exhibits = &Exhibits{ReturnPeriods: []float64{10, 20, 50, 100, 200, 250}}
	if periods := f.numbers("return_periods"); periods != nil {
		s.Simulation.Exhibits.ReturnPeriods = periods
	}
	if s.lossModel() {
		return s.checkLossModel()
	}
	return nil
}

// exhibitsNeeded says what needs the exhibits, if anything does.
func (s *Scenario) exhibitsNeeded() string {
	switch {
	case s.lossModel():
		return "a scenario with no premium gives nothing else"
	case s.root.get("simulation").get("return_periods") != nil:
		return "return_periods are among them"
	}
	for _, n := range s.quantitiesNamed() {
		if isOfClaims(n.text) {
			return n.text + " is among them"
		}
	}
	return ""
}

func isOfClaims(name string) bool {
	return slices.ContainsFunc(quantity.OfClaims(), func(q quantity.Info) bool { return string(q.Name) == name })
}

// quantitiesNamed returns the names of those that a precision, an optimum or a user's formula asks for.
func (s *Scenario) quantitiesNamed() []*node {
	named := []*node{s.root.get("simulation").get("precision").get("quantity")}
	for _, program := range s.top(nil).children("programs") {
		optimize := program.node.get("optimize")
		named = append(named, optimize.get("minimize"), optimize.get("maximize"))
		if constraints := optimize.get("subject_to"); constraints != nil {
			for i, name := range constraints.keys {
				named = append(named, &node{place: constraints.items[i].keyPlace, text: name})
			}
		}
	}
	if formulas := s.root.get("formulas"); formulas != nil {
		for _, formula := range formulas.items {
			named = append(named, formula.get("quantity"))
		}
	}
	return slices.DeleteFunc(named, func(n *node) bool { return n == nil })
}

// checkLossModel refuses what a scenario with no premium cannot give, and remarks on what it does not use.
func (s *Scenario) checkLossModel() error {
	for _, n := range s.quantitiesNamed() {
		if !quantity.OfLossModel(quantity.Name(n.text)) {
			return n.errorf("the scenario has no premium, so it is a loss model and has no %s; add a premium, such as {loading: 0.1}", n.text)
		}
	}
	var unused []string
	for _, name := range []string{"surplus", "reinsurer", "dividends", "risk_aversion", "penalty", "injections"} {
		inProgram := func(program fields) bool { return program.has(name) }
		if s.root.get(name) != nil || slices.ContainsFunc(s.top(nil).children("programs"), inProgram) {
			unused = append(unused, name)
		}
	}
	if s.Simulation.Ultimate {
		unused = append(unused, "simulation.ultimate")
	}
	remark := "there is no premium, so this is a loss model, which says nothing of surplus or ruin; add a premium to use " + strings.Join(unused, ", ")
	if len(unused) > 0 && !slices.Contains(s.Remarks, remark) {
		s.Remarks = append(s.Remarks, remark)
	}
	return nil
}
