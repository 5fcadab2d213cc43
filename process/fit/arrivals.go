package fit

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/ruinsim/ruinsim/internal/text"
)

// Frequency is what a listing shows of when claims come. Time is in years, and
// time 0 is a first of January.
type Frequency struct {
	// Arrivals has seasons if they are Found, at the average level of the period.
	Arrivals Form `json:"-"`
	// Seasonal has the seasons as they were seen. It is nil if Arrivals has them.
	Seasonal *Form `json:"seasonal_arrivals,omitempty"`
	// Trending is Arrivals with the Growth, from the level of the first January
	// after the period. It is nil without a Growth.
	Trending *Form `json:"trending_arrivals,omitempty"`
	// Scattered has the yearly variance that the months show, and no seasons. It
	// is nil unless Overdispersion is Found.
	Scattered *Form `json:"overdispersed_arrivals,omitempty"`

	From  string  `json:"from"`
	To    string  `json:"to"`
	Years float64 `json:"years"`
	// Rate is the claims a year, and Monthly that rate in each calendar month.
	Rate    Parameter   `json:"rate"`
	Monthly []Parameter `json:"monthly,omitempty"`
	Growth  *Parameter  `json:"growth,omitempty"`
	// Exposure is nil unless it was given. The rates are then for the latest exposure, and the Growth is that for each unit of it.
	Exposure *ExposureRate `json:"exposure,omitempty"`
	// Dispersion is the variance of a month's count over its mean. The standard errors allow for it.
	Dispersion float64 `json:"dispersion"`
	// A test is nil where the dates cannot tell, and a note says why.
	Seasonality    *Test    `json:"seasonality,omitempty"`
	Trend          *Test    `json:"trend,omitempty"`
	Overdispersion *Test    `json:"overdispersion,omitempty"`
	Months         []Month  `json:"months,omitempty"`
	Notes          []string `json:"notes,omitempty"`
}

// Arrivals fits the intensity to the dates of claims. A zero date is a claim
// that counts towards the level alone.
func Arrivals(dates []time.Time, period Period) (*Frequency, error) {
	return ArrivalsPerExposure(dates, period, nil)
}

// ArrivalsPerExposure is Arrivals for a book whose size changed. The exposures, if there are any, must cover the period.
func ArrivalsPerExposure(dates []time.Time, period Period, given []Exposure) (*Frequency, error) {
	dated := slices.DeleteFunc(slices.Clone(dates), time.Time.IsZero)
	period, step, err := period.settle(dated)
	if err != nil {
		return nil, err
	}
	exposure, err := newExposures(given, period)
	if err != nil {
		return nil, err
	}
	months, err := period.tally(dated, step, exposure)
	if err != nil {
		return nil, err
	}
	total, end := float64(len(dates)), period.To.AddDate(0, 0, 1)
	earned, latest := exposure.earned(period.From, end), exposure.latest(period)
	f := &Frequency{From: period.From.Format(time.DateOnly), To: period.To.Format(time.DateOnly), Years: years(period.From, end), Dispersion: 1}
	f.Rate = Parameter{"rate", total * latest / earned, math.Sqrt(total) * latest / earned}
	f.Arrivals = Form{"poisson", []term{number("rate", rounded(f.Rate.Value))}}
	if len(dated) == 0 || step > 1 && len(months) < 3 {
		f.Notes = []string{"the claims have no months, and too few years, so seasons, trend and overdispersion are not tested"}
	} else {
		f.test(months, step, total/float64(len(dated)), years(end, time.Date(period.To.Year()+1, 1, 1, 0, 0, 0, 0, time.UTC)))
	}
	if len(exposure) > 0 {
		f.Exposure = &ExposureRate{latest, earned, Parameter{"frequency", f.Rate.Value / latest, f.Rate.Stderr / latest}}
	}
	return f, nil
}

// test chooses among the intensities, for counts over so many months each. scale
// makes up for undated claims, and ahead is the time from the period's end to the next January.
func (f *Frequency) test(months []Month, step int, scale, ahead float64) {
	seasonal, growing := step == 1 && len(months) >= 12, step*len(months) >= 24
	full := regress(months, seasonal, growing)
	f.Dispersion, f.Overdispersion = full.dispersion(), full.overdispersion()
	f.Seasonality, f.Trend = full.against(regress(months, false, growing)), full.against(regress(months, seasonal, false))
	switch {
	case step > 1:
		f.Notes = append(f.Notes, "the dates give only the year or the quarter, so seasons are not tested")
	case !seasonal:
		f.Notes = append(f.Notes, "the listing covers less than a year, so its rate may be that of a season; seasons and trend are not tested")
	case !growing:
		f.Notes = append(f.Notes, "the listing covers less than two years, so its seasons cannot be told from a trend or from overdispersion")
	}
	if step == 1 {
		f.Months = months
	}
	found := func(t *Test) bool { return t != nil && t.Found }
	chosen := regress(months, found(f.Seasonality), found(f.Trend))
	// level turns a rate at the period's end into the average over the period.
	level := func(r *intensity) float64 {
		if span := r.growth * f.Years; span != 0 {
			return -scale * math.Expm1(-span) / span
		}
		return scale
	}
	for i, m := range f.Months {
		f.Months[i].Expected = chosen.expected(m)
	}
	for i := 0; i < 12 && seasonal; i++ {
		rate, claims := full.rates[i]*level(full), full.claims[i]
		f.Monthly = append(f.Monthly, Parameter{time.Month(i + 1).String(), rate, max(rate, 12/f.Years/max(claims, 1)) * math.Sqrt(f.Dispersion/max(claims, 1))})
	}
	if seasonal && !found(f.Seasonality) {
		f.Seasonal = new(full.form(level(full), true))
	}
	rate := chosen.yearly() * level(chosen)
	f.Rate.Value, f.Rate.Stderr = rate, f.Rate.Stderr*rate/f.Rate.Value*math.Sqrt(f.Dispersion)
	if f.Arrivals = chosen.form(level(chosen), found(f.Seasonality)); f.Trend != nil {
		r := regress(months, found(f.Seasonality), true)
		f.Growth, f.Trending = &Parameter{"growth", r.growth, math.Sqrt(f.Dispersion / r.information)}, new(r.form(scale*math.Exp(r.growth*ahead), found(f.Seasonality)))
		f.Trending.terms = append(f.Trending.terms, number("growth", rounded(r.growth)))
	}
	if found(f.Overdispersion) {
		f.Scattered = &Form{"negative_binomial", []term{number("size", rounded(rate/(f.Dispersion-1))), number("prob", rounded(1/f.Dispersion))}}
		f.Notes = append(f.Notes, fmt.Sprintf("the counts have %s times the variance of Poisson counts, so Poisson arrivals understate the risk", text.Number(f.Dispersion, 3)))
	}
}

var monthDays = [12]float64{31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}

// yearly returns the claims of a whole year, before growth.
func (r *intensity) yearly() (sum float64) {
	for i, rate := range r.rates {
		sum += rate * monthDays[i] / daysAYear
	}
	return sum
}

// form writes the intensity times a factor. A scenario's months are equally
// long, so the rates are scaled a little to keep the year's total.
func (r *intensity) form(factor float64, seasonal bool) Form {
	if !seasonal {
		return Form{"poisson", []term{number("rate", rounded(factor*r.rates[0]))}}
	}
	rates, mean := term{key: "rates", list: true}, 0.0
	for _, rate := range r.rates {
		mean += rate / 12
	}
	for _, rate := range r.rates {
		rates.numbers = append(rates.numbers, rounded(factor*rate*r.yearly()/mean))
	}
	return Form{"piecewise", []term{rates, number("width", 1.0/12)}}
}
