package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// risks are the quantities on which programs are ranked: the first that any has.
var risks = []quantity.Name{
	quantity.RuinProbability, quantity.UltimateRuinProbability, quantity.NetClaimsTailMean, quantity.NetClaimsSD,
	quantity.TerminalSD,
}

// A standing is an entry's figure of a quantity.
type standing struct {
	*campaign.Entry
	figure
	// exact is the formula's, which may be absent.
	exact figure
}

// beats reports whether a standing that ranks above another does so beyond noise,
// or as their formulas do.
func (s standing) beats(other standing) bool {
	alike := cmp.Compare(s.value, other.value) == cmp.Compare(s.exact.value, other.exact.value)
	return s.differs(other.figure) || s.exact.source == solved && other.exact.source == solved && alike &&
		s.exact.differs(other.exact)
}

// ranked returns the entries that have a quantity, the best first.
func ranked(entries []*campaign.Entry, name quantity.Name) (order []standing) {
	for _, e := range entries {
		if f := figureOf(e, name); f.known() {
			order = append(order, standing{e, f, solvedFigure(own(e), name)})
		}
	}
	better := int(describe(name).Better)
	slices.SortStableFunc(order, func(a, b standing) int { return better * cmp.Compare(b.value, a.value) })
	return order
}

// A span is how a quantity ranges over a sweep.
type span struct {
	best, worst standing
	// wins counts, by program, the points at which it is the best beyond noise.
	wins map[string]int
}

// A ranking has the span of each of the risks and rewards that the entries have.
type ranking map[quantity.Name]*span

func (r *ranking) add(point []*campaign.Entry) {
	for _, name := range slices.Concat(risks, rewards) {
		order := ranked(point, name)
		if order == nil {
			continue
		}
		if *r == nil {
			*r = ranking{}
		}
		first, last := order[0], order[len(order)-1]
		s := cmp.Or((*r)[name], &span{first, last, map[string]int{}})
		(*r)[name] = s
		better := float64(describe(name).Better)
		if better*first.value > better*s.best.value {
			s.best = first
		}
		if better*last.value < better*s.worst.value {
			s.worst = last
		}
		if len(order) > 1 && first.beats(order[1]) {
			s.wins[first.Program]++
		}
	}
}

// findings says in a few sentences what the result comes to.
func (v *view) findings() (sentences []string) {
	i := slices.IndexFunc(risks, func(name quantity.Name) bool {
		return v.ranking[name] != nil && (!v.lossModel() || slices.Contains(quantity.OfClaims(), describe(name)))
	})
	switch {
	case i < 0 || v.formulas != nil && v.points() > 1: // the sweep is then there to test them
	case len(v.Swept) > 0 && v.points() > 1:
		sentences = v.sweepFinding(risks[i])
	case len(v.entries) == 1:
		sentences = v.loneFinding(v.entries[0], risks[i])
	default:
		sentences = v.safest(risks[i])
	}
	if v.points() == 1 {
		return append(sentences, v.mostValuable()...)
	}
	if i := slices.IndexFunc(rewards, func(name quantity.Name) bool { return v.ranking[name] != nil }); i >= 0 {
		best := v.ranking[rewards[i]].best
		sentences = append(sentences, fmt.Sprintf("The %s is greatest, at %s, for %s.", inText(rewards[i]),
			v.worth(rewards[i], best.figure), v.where(best.Entry)))
	}
	return sentences
}

// worth writes a figure of a quantity for a sentence.
func (v *view) worth(name quantity.Name, f figure) string {
	return strings.TrimSpace(f.rounded() + " " + v.unit(describe(name).Unit))
}

func (v *view) amount(f figure) string { return strings.TrimSpace(f.rounded() + " " + v.Currency) }

func (v *view) loneFinding(e *campaign.Entry, risk quantity.Name) []string {
	subject := "The " + inText(risk)
	if risk != quantity.UltimateRuinProbability {
		subject += " " + v.period()
	}
	sentences := []string{fmt.Sprintf("%s is %s.", subject, v.worth(risk, figureOf(e, risk)))}
	if capital := figureOf(e, quantity.RequiredCapital); capital.known() && risk == quantity.RuinProbability {
		sentences = append(sentences, fmt.Sprintf("Holding it to %s takes a capital of %s; the surplus starts at %s.",
			number(1-e.Model.Level), v.amount(capital), number(e.Model.Initial)))
	}
	return sentences
}

// safest says which program has the least risk, and at what cost.
func (v *view) safest(risk quantity.Name) []string {
	order, base := ranked(v.entries, risk), baseOf(v.entries)
	best, other := order[0], order[len(order)-1]
	if i := slices.IndexFunc(order, func(s standing) bool { return s.Entry == base }); i > 0 {
		other = order[i]
	}
	var finding string
	switch {
	case len(order) == 1:
		return []string{fmt.Sprintf("Only %s has a figure for the %s: %s.", quoted(best.Program), inText(risk),
			v.worth(risk, best.figure))}
	case !best.beats(order[len(order)-1]):
		return []string{fmt.Sprintf("No program is safer than another beyond noise: the %s is %s for %s.",
			inText(risk), v.worth(risk, best.figure), quoted(best.Program))}
	case !v.whole() || len(order) < len(v.entries):
		finding = fmt.Sprintf("Of the %d that are compared, the safest is", len(order))
	default:
		finding = "The safest program is"
	}
	finding += fmt.Sprintf(" %s: its %s is %s, against %s for %s",
		quoted(best.Program), inText(risk), v.worth(risk, best.figure), other.rounded(), quoted(other.Program))
	var rival []string
	if !best.beats(order[1]) {
		rival = []string{fmt.Sprintf("But %s is within noise of it.", quoted(order[1].Program))}
	}
	if v.lossModel() || best.Entry == base {
		return append([]string{finding + "."}, rival...)
	}
	finding += v.atWhatCost(v.trade(best.Entry, base), base != other.Entry)
	return slices.Concat([]string{finding + "."}, rival, v.cheapest(best.Entry, base))
}

// atWhatCost ends the sentence on the safest program.
func (v *view) atWhatCost(t trade, unnamedBase bool) string {
	if unnamedBase || !t.profitGivenUp.known() {
		return ""
	}
	s := ", at no cost in expected profit"
	switch profit := t.profitGivenUp; {
	case !profit.differs(given(0)) && profit.err > 0:
		s += " beyond noise"
	case !profit.differs(given(0)):
	case profit.value > 0:
		s = ", at a cost of " + v.amount(profit) + " in expected profit"
	default:
		s = ", and its expected profit is " + v.amount(given(0).minus(profit)) + " higher"
	}
	if t.saves() {
		s += "; it needs " + v.amount(t.capitalSaved) + " less capital"
	}
	return s
}

// cheapest names the program that saves capital for the least profit beyond noise, if that is not the safest.
func (v *view) cheapest(safest, base *campaign.Entry) []string {
	var order []standing
	for _, e := range modelled(v.entries) {
		if t := v.trade(e, base); len(e.Treaties) > 0 && t.saves() {
			order = append(order, standing{Entry: e, figure: t.price()})
		}
	}
	slices.SortStableFunc(order, func(a, b standing) int { return cmp.Compare(a.value, b.value) })
	if len(order) == 0 || order[0].Entry == safest || order[0].value <= 0 || len(order) > 1 && !order[0].beats(order[1]) {
		return nil
	}
	return []string{fmt.Sprintf("Capital is saved most cheaply by %s, for %s of profit a unit.", quoted(order[0].Program),
		order[0].rounded())}
}

// rewards are what the owners get, the most telling first.
var rewards = []quantity.Name{
	quantity.UltimateShareholderValue, quantity.ShareholderValue, quantity.UltimateDividendsValue, quantity.DividendsValue,
	quantity.CertaintyEquivalent,
}

// mostValuable says which program does best for its owners.
func (v *view) mostValuable() []string {
	for _, name := range rewards {
		switch order := ranked(v.entries, name); {
		case order == nil:
		case len(v.entries) == 1:
			return []string{fmt.Sprintf("The %s is %s.", inText(name), v.worth(name, order[0].figure))}
		case len(order) == 1:
			return []string{fmt.Sprintf("The %s of %s is %s.", inText(name), quoted(order[0].Program),
				v.worth(name, order[0].figure))}
		case !order[0].beats(order[1]):
			return []string{fmt.Sprintf("The %s is greatest for %s, at %s, but %s is within noise of it.",
				inText(name), quoted(order[0].Program), v.worth(name, order[0].figure), quoted(order[1].Program))}
		default:
			return []string{fmt.Sprintf("The %s is greatest for %s: %s, against %s for %s.",
				inText(name), quoted(order[0].Program), v.worth(name,
					order[0].figure), order[1].rounded(), quoted(order[1].Program))}
		}
	}
	return nil
}

// sweepFinding says how the risk ranges, and which program is most often the safest.
func (v *view) sweepFinding(risk quantity.Name) []string {
	s := v.ranking[risk]
	if !s.best.beats(s.worst) {
		return []string{fmt.Sprintf("The %s is %s, and the sweep does not change it beyond noise.", inText(risk),
			v.worth(risk, s.best.figure))}
	}
	sentences := []string{fmt.Sprintf("The %s is lowest, at %s, for %s, and highest, at %s, for %s.",
		inText(risk), v.worth(risk, s.best.figure), v.where(s.best.Entry), s.worst.rounded(), v.where(s.worst.Entry))}
	winner := slices.MaxFunc(v.programs, func(a, b string) int { return cmp.Compare(s.wins[a], s.wins[b]) })
	if wins := s.wins[winner]; wins > 0 {
		sentences = append(sentences, fmt.Sprintf("The safest program, beyond noise, is %s at %s of the %s.",
			quoted(winner), text.Fixed(float64(wins), 0), text.Count(v.points(), "point")))
	}
	return sentences
}

// where names an entry of a sweep in a sentence, by the numbers that its program has.
func (v *view) where(e *campaign.Entry) string {
	ownTerms := fmt.Sprintf("programs.%d.", slices.Index(v.programs, e.Program))
	var parts []string
	for _, path := range v.Swept {
		// An alias can give one program's number to another, but not to one without treaties.
		if strings.HasPrefix(path, "programs.") && !strings.HasPrefix(path, ownTerms) && len(e.Treaties) == 0 && !paysOwners(e) {
			continue
		}
		label, _ := v.term(path)
		parts = append(parts, setting(label, number(float64(e.Point[path]))))
	}
	switch {
	case parts == nil:
		return quoted(e.Program)
	case len(v.programs) > 1:
		return quoted(e.Program) + " with " + text.List(parts)
	}
	return text.List(parts)
}
