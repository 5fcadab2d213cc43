package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/ruinsim/ruinsim/internal/chart"
	"github.com/ruinsim/ruinsim/internal/testkit"
	"github.com/ruinsim/ruinsim/quantity"
)

func TestExhibitsOfALossModel(t *testing.T) {
	t.Parallel()
	r := result(t, "losses")
	covered, v := r.Results[1], viewOf(t, r)
	net := covered.Losses[4].Simulated[quantity.NetAggregate]

	summary := summaryOf(t, r)
	says(t, summary, `The safest program is "covered": its tail mean of net claims`,
		`all claims, 1 in 200 .* `+regexp.QuoteMeta(withError(net.Value, net.Stderr)), ` 200 xs 100 \d`, ` Gebäude \d.*% `)
	if _, table, _ := strings.Cut(summary, "\nProgram"); regexp.MustCompile(`(?i)ruin|profit|capital`).MatchString(table) {
		t.Errorf("a loss model's summary is:\n%s", summary)
	}

	equal(t, "the net curve", v.layer(t, "exceedance", 1, chart.Line, "Net of covered").Y,
		covered.Exceedance.Curves[quantity.NetOccurrence]...)
	last := v.layer(t, "tail-contribution", 0, chart.Boxes, "contents").Boxes[0] // the last program's is the lowest
	testkit.Near(t, "the end of the bar", last.Right, covered.Simulated[quantity.NetClaimsTailMean].Value, 1e-6*last.Right)
	if top := v.layer(t, "layers-02-covered", 1, chart.Boxes, "Ceded").Boxes[1]; top.Bottom != 300 || top.Top != 1000 ||
		top.Right != 0.8 {
		t.Errorf("80%% of 700 xs 300 is drawn as %+v", top)
	}

	read, names := write(t, r, Options{NoCharts: true})
	want := []string{"covered", "200", "net_aggregate", strconv.FormatFloat(net.Value, 'g', -1, 64)}
	rows := testkit.Must(csv.NewReader(bytes.NewReader(read("return_periods.csv"))).ReadAll())(t)
	if !slices.ContainsFunc(rows, func(row []string) bool { return slices.Equal(row[:4], want) }) ||
		slices.Contains(names, "fan.csv") {
		t.Errorf("it wrote %v, and return_periods.csv has no row %v", names, want)
	}
	sheets := testkit.Must(excelize.OpenReader(bytes.NewReader(read("results.xlsx"))))(t).GetSheetList()
	if got := fmt.Sprint(sheets); got != "[results return_periods lines cessions correlations treaties about]" {
		t.Errorf("the sheets are %s", got)
	}
}
