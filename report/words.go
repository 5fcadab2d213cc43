package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// A fact is a line of a description.
type fact struct{ Label, Text string }

func (f fact) String() string { return strings.TrimPrefix(f.Label+": "+f.Text, ": ") }

func number(x float64) string { return text.Number(x, 6) }

// money writes an amount that was worked out, in a description.
func money(x float64) string { return text.Number(x, 4) }

// percent writes a share of an amount. Probabilities are never written so.
func percent(share float64) string { return number(100*share) + "%" }

func quoted(name string) string { return `"` + text.Printable(name) + `"` }

// setting writes a term with its value, and keeps a label that ends in a number apart from it.
func setting(label, value string) string {
	if strings.TrimRight(label, "0123456789") != label {
		return label + " = " + value
	}
	return label + " " + value
}

// capitalised returns a label with a capital letter, unless it is the path that it stands for.
func capitalised(label, path string) string {
	if label == path || label == "" {
		return label
	}
	return strings.ToUpper(label[:1]) + label[1:]
}

// timeUnits are those whose plural is known.
var timeUnits = []string{"hour", "day", "week", "month", "quarter", "year", "period"}

// duration writes a length of time.
func (v *view) duration(length float64) string {
	switch {
	case v.TimeUnit == "":
		return "a time of " + number(length)
	case length != 1 && slices.Contains(timeUnits, v.TimeUnit):
		return number(length) + " " + v.TimeUnit + "s"
	}
	return number(length) + " " + v.TimeUnit
}

// shared returns a number of the model, if it is the same for all entries.
func (v *view) shared(of func(m *campaign.Model) float64) (x float64, ok bool) {
	if v.model() == nil {
		return 0, false
	}
	x = of(v.model())
	return x, !v.some(func(e *campaign.Entry) bool { return of(e.Model) != x })
}

// period returns the words for the time that all amounts are totals over.
func (v *view) period() string {
	if horizon, ok := v.shared(func(m *campaign.Model) float64 { return m.Horizon }); ok {
		return "over " + v.duration(horizon)
	}
	return "up to the horizon"
}

// unit returns the words for a quantity's unit, which may be none.
func (v *view) unit(u quantity.Unit) string {
	per := "per " + cmp.Or(v.TimeUnit, "unit of time")
	switch {
	case u == quantity.Money:
		return v.Currency
	case u == quantity.Time:
		return v.TimeUnit
	case u == quantity.MoneyRate:
		return strings.TrimSpace(v.Currency + " " + per)
	case u == quantity.MoneySquared && v.Currency == "":
		return per
	case u == quantity.MoneySquared:
		return v.Currency + "² " + per
	case u == quantity.PerMoney && v.Currency != "":
		return "per " + v.Currency
	}
	return ""
}

// titled returns a label with a unit in brackets, if there is one.
func (v *view) titled(label string, u quantity.Unit) string {
	if unit := v.unit(u); unit != "" {
		return label + " (" + unit + ")"
	}
	return label
}

// totalled are the rates that tables give as totals by the horizon, like all other amounts.
var totalled = []quantity.Name{quantity.NetPremium, quantity.ReinsurancePremium}

// shown returns an entry's figure of a quantity as tables give it.
func shown(e *campaign.Entry, name quantity.Name, f figure) figure {
	if slices.Contains(totalled, name) {
		return f.times(e.Model.Horizon)
	}
	return f
}

// heading names a quantity in a table. What is still a rate says so.
func (v *view) heading(q quantity.Info) string {
	if (q.Unit == quantity.MoneyRate || q.Unit == quantity.MoneySquared) && !slices.Contains(totalled, q.Name) {
		return q.Label + " per " + cmp.Or(v.TimeUnit, "unit of time")
	}
	return q.Label
}

// shortPath returns as much of the end of a swept number's path as tells it from the others.
func (v *view) shortPath(path string) string {
	last := path[strings.LastIndex(path, ".")+1:]
	alike := func(other string) bool { return other != path && strings.HasSuffix(other, "."+last) }
	if strings.Trim(last, "0123456789") == "" || slices.ContainsFunc(v.Swept, alike) {
		return path
	}
	return last
}

// amountKeys are the keys of a scenario whose numbers are money.
var amountKeys = []string{"initial", "ruin_level", "retention", "limit", "aggregate_deductible", "aggregate_limit",
	"line", "deductible", "event_limit"}

var singular = strings.NewReplacer("ies", "y", "ers", "er", "nts", "nt", "nes", "ne", "les", "le")

// term names a number of the scenario in words, given its path, and gives its unit.
func (v *view) term(path string) (label string, unit quantity.Unit) {
	steps := strings.Split(path, ".")
	var owners []string
	for i := len(steps) - 3; i >= 0; i-- {
		if n, err := strconv.Atoi(steps[i+1]); err == nil && steps[i] != "programs" {
			owners = append(owners, fmt.Sprintf("%s %d", singular.Replace(strings.ReplaceAll(steps[i], "_", " ")), n+1))
		}
	}
	key := steps[len(steps)-1]
	if _, err := strconv.Atoi(key); err == nil ||
		v.shortPath(path) == path && slices.Contains(v.Swept, path) && len(steps) > 1 {
		return path, quantity.Number // words would not tell it from another
	}
	if unit = quantity.Number; slices.Contains(amountKeys, key) {
		unit = quantity.Money
	}
	if len(owners) > 0 && owners[len(owners)-1] == "treaty 1" &&
		!v.some(func(e *campaign.Entry) bool { return len(e.Treaties) > 1 }) {
		owners = owners[:len(owners)-1]
	}
	switch label = strings.ReplaceAll(key, "_", " "); {
	case path == "surplus.initial":
		label = "initial surplus"
	case path == "simulation.horizon":
		unit = quantity.Time
	case strings.HasSuffix(path, "dividends.level"):
		label, unit = "dividend level", quantity.Money
	case key == "retained" && !strings.Contains(path, "corridor"):
		label = "retained share"
	case len(steps) > 1 && steps[0] != "surplus" && steps[0] != "simulation" &&
		strings.Trim(steps[len(steps)-2], "0123456789") != "":
		label = strings.ReplaceAll(strings.TrimSuffix(steps[len(steps)-2], "s"), "_", " ") + " " + label
	}
	return strings.Join(append([]string{label}, owners...), " of "), unit
}

// termAxis returns the label of an axis along a number of the scenario.
func (v *view) termAxis(path string) string {
	label, unit := v.term(path)
	return v.titled(capitalised(label, path), unit)
}

// against returns the title of a chart of something along such a number.
func (v *view) against(what, path string) string {
	label, _ := v.term(path)
	return what + " against " + label
}

// label names an entry by its program and its point, but for one swept path.
func (v *view) label(e *campaign.Entry, without string) string {
	parts := []string{e.Program}
	for _, path := range v.Swept {
		if path != without {
			parts = append(parts, v.shortPath(path)+" "+number(float64(e.Point[path])))
		}
	}
	return text.Printable(strings.Join(parts, ", "))
}

// provenance says where the simulated figures come from.
func (v *view) provenance() string {
	if v.Run.Paths == 0 {
		return "formulas alone, no simulation"
	}
	paths := text.Count(v.mostPaths, "path")
	if v.model() == nil {
		paths = text.Count(v.Run.Paths, "path")
	} else if v.fewestPaths < v.mostPaths {
		paths = "up to " + paths
	}
	return fmt.Sprintf("%s, seed %d", paths, v.Run.Seed)
}

// properNames begin the labels that keep their capital within a sentence.
var properNames = []string{"SD", "De ", "Lundberg", "Parisian"}

// inText returns a quantity's label for use within a sentence.
func inText(name quantity.Name) string {
	label := describe(name).Label
	if label == "" || slices.ContainsFunc(properNames, func(proper string) bool { return strings.HasPrefix(label, proper) }) {
		return label
	}
	if rest, ok := strings.CutPrefix(label, "Both survive"); ok {
		return "joint survival" + rest
	}
	return strings.ToLower(label[:1]) + label[1:]
}
