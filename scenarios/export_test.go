package scenarios

import (
	"fmt"
	"slices"
	"strings"
)

func (f *form) keyList() string {
	var parts []string
	for _, k := range f.keys {
		part := "`" + k.name + "`"
		notes := slices.DeleteFunc([]string{f.fallbackOf(k), k.doc}, func(s string) bool { return s == "" })
		if len(notes) > 0 {
			part += " (" + strings.Join(notes, "; ") + ")"
		}
		parts = append(parts, part)
	}
	var sets []string
	for _, set := range f.either {
		sets = append(sets, "`"+strings.Join(set, "` and `")+"`")
	}
	if sets != nil {
		return strings.Join(parts, ", ") + ". Give either " + strings.Join(sets, ", or ")
	}
	return strings.Join(parts, ", ")
}

func (f *form) fallbackOf(k key) string {
	switch k.fallback {
	case "":
		return ""
	case optional:
		return "optional"
	}
	return "default " + k.fallback
}

func (f *form) table() string {
	s := fmt.Sprintf("\n### %s\n\n%s.\n\n| Key | Value | If left out | Meaning |\n|---|---|---|---|\n", f.name, strings.ToUpper(f.doc[:1])+f.doc[1:])
	for _, k := range f.keys {
		left := strings.TrimPrefix(f.fallbackOf(k), "default ")
		if f.needs(k) {
			left = "needed"
		}
		s += fmt.Sprintf("| `%s` | %s | %s | %s |\n", k.name, k.shape.describe(), left, k.doc)
	}
	return s
}

func (f *family[T]) table() string {
	s := fmt.Sprintf("| `%s` | Meaning | Keys |\n|---|---|---|\n", f.tag)
	for _, m := range f.members {
		s += fmt.Sprintf("| `%s` | %s | %s |\n", strings.Join(append([]string{m.name}, m.aliases...), "`, `"), m.doc, m.keyList())
	}
	return s
}

// Tables returns the reference tables of the manual, by name.
func Tables() map[string]string {
	groups := ""
	for _, f := range []*form{scenarioForm, claimsForm, surplusForm, reinsurerForm, programForm, optimizeForm, simulationForm, precisionForm, injectionsForm, formulaForm, pointsForm} {
		groups += f.table()
	}
	return map[string]string{
		"groups": groups, "arrivals": arrivals.table(), "severity": laws.table(), "premium": premiums.table(), "treaty": contracts.table(), "dividends": dividendRules.table(),
	}
}
