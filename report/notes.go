package report

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/ruinsim/ruinsim/analytic"
	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/text"
	"github.com/ruinsim/ruinsim/quantity"
)

// mostWordings is how many different notes are kept on one topic; the result holds them all.
const mostWordings = 12

// A note is one text, with all that it is said of.
type note struct {
	text       string
	quantities []quantity.Name
	// who has the first few of the places that it is said of, and count their number.
	who   []string
	count int
	// ofExhibit is set if any of them is not an entry's own.
	ofExhibit bool
	// last tells whether a place has been counted.
	last int
}

// A noteBook gathers the notes of all entries.
type noteBook struct {
	notes  []*note
	byText map[string]*note
	// wordings counts the notes kept on each topic, routine or not.
	wordings map[wording]int
	places   int
	// more is set if some were not kept.
	more bool
}

type wording struct {
	topic   campaign.Topic
	routine bool
}

// routineLeads begin the notes that say only that a formula or a verdict is lacking,
// or give an allowance that the figure's interval already has.
var routineLeads = []string{
	string(analytic.NoFormula) + ":", string(analytic.Inapplicable) + ":", string(analytic.Skipped) + ":",
	"no verdict:", "stopping the paths left out",
}

func routine(said string) bool {
	return slices.ContainsFunc(routineLeads, func(lead string) bool { return strings.HasPrefix(said, lead) }) &&
		!strings.Contains(said, "cannot be trusted")
}

// withoutRoutine returns a note up to where it turns to a formula that is lacking.
func withoutRoutine(said string) string {
	for _, lead := range routineLeads {
		said, _, _ = strings.Cut(said, "; "+lead)
	}
	return said
}

func (b *noteBook) add(v *view, e *campaign.Entry) {
	if b.byText == nil {
		b.byText, b.wordings = map[string]*note{}, map[wording]int{}
	}
	for _, p := range places(e) {
		b.places++
		for _, topic := range slices.Sorted(maps.Keys(p.Notes)) {
			n := b.find(topic, p.Notes[topic])
			if n == nil {
				continue
			}
			if name := quantity.Name(topic); !slices.Contains(n.quantities, name) {
				if _, named := quantity.Describe(name); named {
					n.quantities = append(n.quantities, name)
				}
			}
			if n.last == b.places {
				continue
			}
			n.last = b.places
			n.ofExhibit = n.ofExhibit || p.name != ""
			if n.count++; n.count <= 3 {
				n.who = append(n.who, v.placeLabel(e, p))
			}
		}
	}
}

// find returns the note with a text, or nil if it is new and there is no room for it.
func (b *noteBook) find(topic campaign.Topic, said string) *note {
	if n := b.byText[said]; n != nil {
		return n
	}
	kind := wording{topic, routine(said)}
	if b.wordings[kind] == mostWordings {
		b.more = true
		return nil
	}
	b.wordings[kind]++
	n := &note{text: said}
	b.byText[said] = n
	b.notes = append(b.notes, n)
	return n
}

// about names a note's subject: some of its quantities, and its entries unless it is said of all.
func (v *view) about(n *note, quantities []quantity.Name) string {
	var labels []string
	for _, name := range quantities {
		labels = append(labels, inText(name))
	}
	if len(labels) > 7 {
		labels = append(labels[:6], fmt.Sprintf("%d other quantities", len(labels)-6))
	}
	who := strings.Join(n.who, "; ")
	if more := n.count - len(n.who); more > 0 {
		who += fmt.Sprintf("; %s more", text.Fixed(float64(more), 0))
	}
	switch {
	case n.count == v.Len() && !n.ofExhibit:
		return text.List(labels)
	case labels == nil:
		return who
	}
	return text.List(labels) + " (" + who + ")"
}

// warnings returns what a reader of some quantities must know: what is said of the
// scenario and the programs as a whole, and why any of those is absent or in doubt.
func (v *view) warnings(of []quantity.Name) (warnings []fact) {
	for _, remark := range v.Remarks {
		warnings = append(warnings, fact{"", remark})
	}
	var later []fact
	for _, n := range v.notes.notes {
		concerned := slices.DeleteFunc(slices.Clone(n.quantities),
			func(name quantity.Name) bool { return !slices.Contains(of, name) })
		switch {
		case n.quantities == nil && !routine(n.text):
			warnings = append(warnings, fact{v.about(n, nil), n.text})
		case len(concerned) == 0:
		case !routine(n.text):
			later = append(later, fact{v.about(n, concerned), withoutRoutine(n.text)})
		case v.Run.Paths == 0: // there is then no other figure
			later = append(later, fact{v.about(n, concerned), n.text})
		}
	}
	return append(warnings, later...)
}

var figures = regexp.MustCompile(`-?\d[\d,.]*(e[-+]?\d+)?`)

// withoutEchoes leaves out the warnings that differ from an earlier one only in their
// figures, and says so there.
func withoutEchoes(warnings []fact) (kept []fact) {
	first, echoed := map[string]int{}, map[int]bool{}
	for _, w := range warnings {
		pattern := figures.ReplaceAllString(w.String(), "#")
		if i, seen := first[pattern]; seen && w.Label != "" {
			echoed[i] = true
			continue
		}
		first[pattern] = len(kept)
		kept = append(kept, w)
	}
	for i := range echoed {
		kept[i].Label += ", and others likewise"
	}
	return kept
}

// allNotes returns the notes that matter to some figure, and the routine ones.
func (v *view) allNotes() (notable, others []fact) {
	notable = v.warnings(nil)
	for _, n := range v.notes.notes {
		switch said := (fact{v.about(n, n.quantities), n.text}); {
		case routine(n.text):
			others = append(others, said)
		case n.quantities != nil:
			notable = append(notable, said)
		}
	}
	if v.notes.more {
		others = append(others, fact{"", "result.json holds more notes"})
	}
	return notable, others
}
