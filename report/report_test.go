package report

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ruinsim/ruinsim/campaign"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
	"github.com/ruinsim/ruinsim/scenarios"
)

// unlike are the scenarios in testdata.
var unlike = []string{"heavy", "extremes", "twelve", "sweep", "optimum", "slips", "losses"}

// stored has a function for each scenario that was run, which returns its result as JSON.
var stored sync.Map

// result returns a copy of a scenario's result, which is worked out once for all tests.
func result(t *testing.T, name string, settings ...string) *campaign.Result {
	t.Helper()
	once, _ := stored.LoadOrStore(fmt.Sprint(name, settings), sync.OnceValue(func() []byte {
		var written bytes.Buffer
		testkit.Check(t, run(t, name, settings...).WriteJSON(&written))
		return written.Bytes()
	}))
	return testkit.Must(campaign.ReadResult(name, bytes.NewReader(once.(func() []byte)())))(t)
}

func run(t *testing.T, name string, settings ...string) *campaign.Result {
	t.Helper()
	if _, bundled := scenarios.Bundled(name); !bundled {
		name = "testdata/" + name + ".yaml"
	}
	s := testkit.Must(scenarios.Load(name, settings...))(t)
	return testkit.Must(testkit.Must(campaign.Prepare(t.Context(), s, campaign.Options{}))(t).Run(t.Context()))(t)
}

// small keeps the tests quick; a chart is laid out alike at every size.
var small = Options{Width: 400, Height: 250}

func write(t *testing.T, r *campaign.Result, options Options) (read func(name string) []byte, names []string) {
	t.Helper()
	dir := t.TempDir()
	return func(name string) []byte { return testkit.Must(os.ReadFile(filepath.Join(dir, name)))(t) }, testkit.Must(Write(dir, r, options))(t)
}

func TestAStoredResultGivesTheSameFiles(t *testing.T) {
	t.Parallel()
	for _, name := range []string{"heavy", "optimum", "losses"} {
		options := small
		options.SVG, options.PDF = name == "optimum", name == "optimum"
		first, names := write(t, run(t, name), options)
		second, again := write(t, testkit.Must(campaign.ReadResult(name, bytes.NewReader(first("result.json"))))(t), options)
		if !slices.Equal(names, again) {
			t.Fatalf("%s: first %v, then %v", name, names, again)
		}
		for _, file := range names {
			if !bytes.Equal(first(file), second(file)) {
				t.Errorf("%s: %s differs", name, file)
			}
		}
	}
}

func TestNamesStayText(t *testing.T) {
	t.Parallel()
	options := small
	options.SVG = true
	r := result(t, "heavy")
	read, names := write(t, r, options)
	if page := read("report.html"); bytes.Contains(page, []byte("<script")) || !bytes.Contains(page, []byte("&lt;script&gt;alert(2)")) || !bytes.Contains(page, []byte("Пожары")) {
		t.Error("the page does not show the names as text")
	}
	fans := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.HasPrefix(name, "fan-") || filepath.Ext(name) != ".svg" })
	if want := []string{"fan-01-sum-a1-a9.svg", "fan-02-x.svg", "fan-03-x.svg", "fan-04-script-alert-2-script.svg"}; !slices.Equal(fans, want) {
		t.Fatalf("the fans are %v", fans)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(read(fans[3]))); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if element, _ := token.(xml.StartElement); err != nil || element.Name.Local == "script" {
			t.Fatalf("the SVG has %v, %v", token, err)
		}
	}
	rows, want := testkit.Must(csv.NewReader(bytes.NewReader(read("results.csv"))).ReadAll())(t), r.Results[0].Simulated[quantity.RuinProbability].Value
	if got := rows[1][:3]; !slices.Equal(got, []string{"'=SUM(A1:A9)", "ruin_probability", strconv.FormatFloat(want, 'g', -1, 64)}) {
		t.Errorf("results.csv begins %q", got)
	}
	book := testkit.Must(excelize.OpenReader(bytes.NewReader(read("results.xlsx"))))(t)
	cell := func(at string) string {
		return testkit.Must(book.GetCellValue("results", at, excelize.Options{RawCellValue: true}))(t)
	}
	if cell("A2") != "=SUM(A1:A9)" || testkit.Must(book.GetCellFormula("results", "A2"))(t) != "" || cell("C2") != rows[1][2] ||
		testkit.Must(book.GetCellType("results", "C2"))(t) != excelize.CellTypeUnset || !testkit.Must(book.GetPanes("results"))(t).Freeze {
		t.Errorf("the workbook has %q and %q, or not as text and a number under frozen headers", cell("A2"), cell("C2"))
	}
}

func TestARerunRemovesOnlyItsOwnStaleFiles(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testkit.Must(Write(dir, result(t, "heavy"), small))(t)
	for _, name := range []string{"fan-09-mine.png", "fan-02-x.png", "results.csv"} {
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o644))
	}
	written := testkit.Must(Write(dir, result(t, "extremes"), small))(t)
	var others []string
	for _, entry := range testkit.Must(os.ReadDir(dir))(t) {
		if !slices.Contains(written, entry.Name()) && entry.Name()[0] != '.' {
			others = append(others, entry.Name())
		}
	}
	if want := []string{"fan-02-x.png", "fan-09-mine.png", "results.kept-1.csv"}; !slices.Equal(others, want) {
		t.Errorf("beside the new files are %v, want %v", others, want)
	}
}

func TestChartsAre1600By1000(t *testing.T) {
	t.Parallel()
	read, _ := write(t, result(t, "extremes"), Options{})
	if size := testkit.Must(png.DecodeConfig(bytes.NewReader(read("fans.png"))))(t); size.Width != 1600 || size.Height != 1000 {
		t.Errorf("got %+v", size)
	}
}

func TestOnlyAccentedCSVFilesHaveAByteOrderMark(t *testing.T) {
	t.Parallel()
	r := result(t, "extremes")
	for name, want := range map[string]string{"plain": "program,", "Münchener, \"Rück\"": "\ufeffprogram,"} {
		r.Results[0].Program = name
		read, _ := write(t, r, Options{NoCharts: true})
		for _, file := range []string{"results.csv", "fan.csv"} {
			rows := testkit.Must(csv.NewReader(bytes.NewReader(read(file))).ReadAll())(t)
			if !bytes.HasPrefix(read(file), []byte(want)) || rows[1][0] != name {
				t.Errorf("%s begins %q", file, rows[:2])
			}
		}
	}
}
