package scenarios

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// A schema is the part of JSON Schema, draft 7, that the format needs.
type schema struct {
	Draft       string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Examples    []json.RawMessage  `json:"examples,omitempty"`
	Ref         string             `json:"$ref,omitempty"`
	Type        string             `json:"type,omitempty"`
	Enum        []string           `json:"enum,omitempty"`
	Pattern     string             `json:"pattern,omitempty"`
	Minimum     *float64           `json:"minimum,omitempty"`
	Above       *float64           `json:"exclusiveMinimum,omitempty"`
	Maximum     *float64           `json:"maximum,omitempty"`
	Below       *float64           `json:"exclusiveMaximum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	MinItems    int                `json:"minItems,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Additional  *bool              `json:"additionalProperties,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	OneOf       []*schema          `json:"oneOf,omitempty"`
	Definitions map[string]*schema `json:"definitions,omitempty"`
}

// Schema returns a JSON Schema of the format, for editors. It knows the normal
// spelling of keys and types only, and not the rules that span several values.
func Schema() []byte {
	s := scenarioForm.schema()
	s.Draft, s.Title = "http://json-schema.org/draft-07/schema#", "ruinsim scenario"
	s.Properties["premium"] = grossPremiums.define()
	s.Properties["lines"].Items.Properties["premium"] = grossPremiums.define()
	s.OneOf = []*schema{{Required: []string{"claims"}}, {Required: []string{"lines"}}}
	s.Definitions = map[string]*schema{
		arrivals.noun: arrivals.define(), laws.noun: laws.define(), premiums.noun: premiums.define(),
		contracts.noun: contracts.define(), dividendRules.noun: dividendRules.define(), copulas.noun: copulas.define(), "bounds": boundsForm.schema(),
	}
	for name := range constraintsForm.schema().Properties {
		s.Properties["programs"].Items.Properties["optimize"].Properties["subject_to"].Properties[name] = &schema{Ref: "#/definitions/bounds"}
	}
	encoded, _ := json.MarshalIndent(s, "", "  ") // it holds nothing that JSON cannot
	return append(encoded, '\n')
}

func (f *form) schema() *schema {
	s := &schema{Type: "object", Description: f.doc, Properties: map[string]*schema{}, Additional: new(false)}
	for _, k := range f.keys {
		property := k.shape.schema()
		if k.doc != "" {
			property.Description = k.doc
		}
		if s.Properties[k.name] = property; f.needs(k) {
			s.Required = append(s.Required, k.name)
		}
	}
	for _, set := range f.either {
		s.OneOf = append(s.OneOf, &schema{Required: set})
	}
	return s
}

func (f *family[T]) schema() *schema { return &schema{Ref: "#/definitions/" + f.noun} }

func (f *family[T]) define() *schema {
	s := &schema{}
	for _, m := range f.members {
		one := m.schema()
		one.Title, one.Properties[f.tag] = m.name, &schema{Enum: append([]string{m.name}, m.aliases...)}
		if n, err := parse(m.name, m.example); err == nil && f.check(n, m.name) == nil {
			var example bytes.Buffer
			n.appendJSON(&example, nil)
			one.Examples = []json.RawMessage{example.Bytes()}
		}
		if m.name != "expected_value" && !slices.Contains(untaggedPremiums, m.name) {
			one.Required = append(one.Required, f.tag)
		}
		s.AnyOf = append(s.AnyOf, one)
	}
	return s
}

func (l listOf) schema() *schema {
	return &schema{Type: "array", Items: l.of.schema(), MinItems: l.least}
}

func (phrase) schema() *schema { return &schema{AnyOf: []*schema{{Type: "string"}, {Type: "number"}}} }

func (c choice) schema() *schema { return &schema{Enum: c} }

func (flag) schema() *schema { return &schema{Type: "boolean"} }

func (s numeric) schema() *schema {
	plain := &schema{Type: "number"}
	if s.whole {
		plain.Type = "integer"
	}
	switch {
	case s.openMin:
		plain.Above = &s.min
	case s.min > -largest:
		plain.Minimum = &s.min
	}
	switch {
	case s.openMax:
		plain.Below = &s.max
	case s.max < largest:
		plain.Maximum = &s.max
	}
	digits := strings.Trim(numberPattern.String(), "^$")
	pattern := "^" + digits + "( ?/ ?" + digits + ")? ?%?$"
	if s.endless {
		pattern += `|^\.?inf$`
	}
	all := &schema{AnyOf: []*schema{plain, {Type: "string", Pattern: pattern}}}
	if !s.fixed {
		all.AnyOf = append(all.AnyOf, s.ranges().schema())
	}
	return all
}
