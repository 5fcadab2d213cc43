package scenarios_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"golang.org/x/text/encoding/unicode"

	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/scenarios"
)

const clean = `claims:
  arrivals: {type: poisson, rate: 10}
  severity: {type: gamma, shape: 2, scale: 1000000}
premium: {loading: 0.1}
programs:
  - name: layer
    treaties:
      - {type: excess_of_loss, retention: 1000000, premium: {loading: 0.2}}
`

// price reads a scenario, and prices the cases that leave nothing to choose.
func price(content string, settings ...string) error {
	s, err := scenarios.Read("book.yaml", strings.NewReader(content), ".", settings...)
	for i := 0; err == nil && i < len(s.Cases); i++ {
		if s.Cases[i].Goal == nil {
			_, err = s.Cases[i].Model()
		}
	}
	return err
}

func TestScenariosAsPeopleTypeThem(t *testing.T) {
	want := testkit.Scenario(t, clean).JSON()
	for name, content := range map[string]string{
		"a mark": "\ufeff" + clean, "Windows ends": strings.ReplaceAll(clean, "\n", "\r\n"), "JSON": string(want),
		"UTF-16":  testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(clean))(t),
		"numbers": strings.NewReplacer("scale: 1000000", "scale: 1e6", "retention: 1000000", "retention: 1_000_000", "0.1", "10%", "0.2", `"0.2"`).Replace(clean),
		"case":    strings.NewReplacer("excess_of_loss", "Excess-of-Loss", "premium", "Premium").Replace(clean),
		"aliases": strings.NewReplacer("scale: 1000000", "scale: &million 1000000", "retention: 1000000", "retention: *million").Replace(clean),
	} {
		if got := testkit.Scenario(t, content).JSON(); !bytes.Equal(got, want) {
			t.Errorf("%s: got %s", name, got)
		}
	}
}

func TestFaultsSayWhereWhatAndHowToMend(t *testing.T) {
	for _, c := range []struct{ old, new, where, said string }{
		{"shape", "shap", ":3:", `did you mean "shape"`},
		{"gamma", "gama", ":3:", "gamma"},
		{"rate: 10", "rate: ten", ":2:", "must be a number"},
		{"rate: 10", "rate: -1", ":2:", "at least 0"},
		{"shape: 2", "shape: 2, rate: 1", ":3:", "both"},
		{"gamma, shape: 2", "pareto, shape: 0.9", ":4:", "mean"},
		{"loading: 0.1", "loading: 0,1", ":4:", "decimal point"},
		{"loading: 0.1", "loading: 0.1, loading: 0.2", ":4:", "duplicate key"},
		{"  arrivals", "\tarrivals", ":2:", "tab"},
		{"  - name: layer", "  - name: layer\n  - name: layer", ":7:", "duplicate program name"},
		{"retention: 1000000", "retention: {between: [1, 2]}", ":8:", "has no optimize"},
		{"gamma, shape: 2, scale: 1000000}\npremium: {", "lognormal, meanlog: 0, sdlog: 1}\npremium: {principle: exponential, ", ":4:", "exponential"},
		{"rate: 10", "rate: 1e9", ":2:", "limit"},
		{"rate: 10", "rate: {from: 0, to: 1, step: 1e-9}", ":2:", "limit"},
		{"programs:", "simulation: {steps: 1e6}\nprograms:", ":5:", "at most 10000"},
		{"rate: 10", "rate: " + strings.Repeat("[", 50) + strings.Repeat("]", 50), ":2:", "nested"},
		{"programs:", "#" + strings.Repeat("x", 1<<20) + "\nprograms:", ": ", "larger than the limit"},
	} {
		testkit.Mentions(t, price(strings.Replace(clean, c.old, c.new, 1)), "book.yaml"+c.where, c.said)
	}
	bomb := "a0: &a0 [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for i := 1; i < 12; i++ {
		bomb += fmt.Sprintf("a%d: &a%[1]d [%s1]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	testkit.Mentions(t, price(bomb), "aliases expanded")
	testkit.Mentions(t, price(clean, "claims.severity.sdlog=1"), "--set claims.severity.sdlog=1", "no key")
}

func TestSweepsMakeAGridThatSharesItsClaims(t *testing.T) {
	models := testkit.Models(t, clean, "surplus.initial={from: 0, to: 0.3, step: 0.1}", "claims.arrivals.rate={each: [1, 2]}", "programs.layer.treaties.0.limit=5")
	if len(models) != 8 || models[3].Plan.Surplus.Initial != 0.3 || models[0].Plan.Book != models[3].Plan.Book || models[3].Plan.Book == models[4].Plan.Book {
		t.Errorf("there are %d models, or their books are not shared as their claims are", len(models))
	}
}

func TestSchemaAcceptsTheBundledScenariosAndNotAMisspelling(t *testing.T) {
	compiler := jsonschema.NewCompiler()
	testkit.Check(t, compiler.AddResource("schema.json", testkit.Must(jsonschema.UnmarshalJSON(bytes.NewReader(scenarios.Schema())))(t)))
	schema := testkit.Must(compiler.Compile("schema.json"))(t)
	validate := func(content []byte) error {
		return schema.Validate(testkit.Must(jsonschema.UnmarshalJSON(bytes.NewReader(testkit.Must(yaml.YAMLToJSON(content))(t))))(t))
	}
	for _, name := range scenarios.Names() {
		content, _ := scenarios.Bundled(name)
		if err := validate(content); err != nil || !bytes.HasPrefix(content, []byte("# ")) {
			t.Errorf("%s lacks its first comment, or: %v", name, err)
		}
	}
	testkit.Mentions(t, validate([]byte(strings.Replace(clean, "shape", "shap", 1))), "shap")
}

func FuzzRead(f *testing.F) {
	for _, name := range scenarios.Names() {
		content, _ := scenarios.Bundled(name)
		f.Add(content)
	}
	f.Add([]byte(testkit.Scenario(f, clean).JSON()))
	f.Fuzz(func(t *testing.T, content []byte) {
		s, err := scenarios.Read("book.yaml", bytes.NewReader(content), t.TempDir())
		if _, own := errors.AsType[*scenarios.Error](err); err != nil && !own {
			t.Fatalf("the error %v is not an *Error", err)
		}
		if err == nil && !bytes.Equal(testkit.Scenario(t, string(s.JSON())).JSON(), s.JSON()) {
			t.Fatalf("%s does not read back as itself", s.JSON())
		}
	})
}

func TestManualFollowsTheFormat(t *testing.T) {
	for name, table := range scenarios.Tables() {
		page := map[string]string{
			"groups": "keys", "arrivals": "claims", "severity": "claims",
			"premium": "treaties", "treaty": "treaties", "dividends": "scenarios",
		}[name]
		testkit.Generated(t, "../docs/"+page+".md", name, table)
	}
}
