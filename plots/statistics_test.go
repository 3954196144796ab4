package plots_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"enpac/engine/experiment"
)

// gains returns runs in which DYN takes so many seconds, and ORI each of the ratios times as long.
func gains(seconds float64, ratios ...float64) (records []experiment.Record) {
	for i, ratio := range ratios {
		records = append(records, solved(fmt.Sprint("f", i), "ori", seconds*ratio, 1), solved(fmt.Sprint("f", i), "dyn", seconds, 1))
	}
	return records
}

// lastRow returns the last row of a CSV file by the names of its columns.
func lastRow(t *testing.T, what writer) map[string]string {
	t.Helper()
	rows, named := readCSV(t, what), map[string]string{}
	for i, name := range rows[0] {
		named[name] = rows[len(rows)-1][i]
	}
	return named
}

func TestWhatIsSignificant(t *testing.T) {
	for _, test := range []struct {
		records []experiment.Record
		doubt   string
	}{
		{gains(1, 2, 3, 2, 4, 2, 3), ""},
		{gains(1, 0.5, 0.3, 0.5, 0.2, 0.5, 0.3), ""},
		{gains(1, 2, 3, 2, 4, 2), "fewer than 6 formulas"},
		{gains(1, 2, 0.5, 3, 0.3, 9, 0.8, 1.5), "the interval includes 1"},
		{gains(2e-6, 2, 3, 2, 4, 2, 3), "times that are within noise"},
		{gains(1, 1.02, 1.03, 1.02, 1.04, 1.02, 1.03), "times that are within noise"},
	} {
		for _, kind := range []string{"dyn", "summary"} {
			result := table(t, kind, test.records)
			got, significant := result.String(), lastRow(t, result)["time_significant"] == "yes"
			if significant != (test.doubt == "") || significant == strings.Contains(got, "not significant (≈) in time for DYN") ||
				!strings.Contains(got, test.doubt) || !strings.Contains(got, "95% interval") || strings.Contains(got, "in memory") {
				t.Errorf("want the doubt %q in:\n%s", test.doubt, got)
			}
		}
	}
}

func TestNoiseIsMarked(t *testing.T) {
	records := []experiment.Record{
		solved("close", "ori", 1.05, 1), solved("close", "dyn", 1, 1),
		solved("far", "ori", 1.2, 1), solved("far", "dyn", 1, 1),
		solved("short", "ori", 6e-6, 1), solved("short", "dyn", 2e-6, 1),
		solved("steady", "ori", 1.49, 1), solved("steady", "ori", 1.5, 1), solved("steady", "ori", 1.51, 1), solved("steady", "dyn", 1, 1),
		solved("unsteady", "ori", 0.9, 1), solved("unsteady", "ori", 1.5, 1), solved("unsteady", "ori", 1.6, 1), solved("unsteady", "dyn", 1, 1),
	}
	for name, noise := range map[string]float64{"w, calm": 1e-6, "x, noisy": 40e-6, "y, unknown": 0} {
		ori, dyn := solved(name, "ori", 160e-6, 1), solved(name, "dyn", 100e-6, 1)
		ori.NoiseSeconds, dyn.NoiseSeconds = noise, noise
		records = append(records, ori, dyn)
	}
	want := []string{"yes", "no", "yes", "no", "yes", "no", "yes", "yes"}
	for column, what := range map[string]writer{"time_within_noise": table(t, "dyn", records), "within_noise": figure(t, "time", records)} {
		rows := readCSV(t, what)
		for i, marked := range want {
			if rows[i+1][slices.Index(rows[0], column)] != marked {
				t.Errorf("%s is not %s in %q", column, marked, rows[i+1])
			}
		}
	}
	if got := table(t, "dyn", records).String(); !strings.Contains(got, "≈3.00") || strings.Contains(got, "≈1.20") || !strings.Contains(got, "5 of 8 formulas") {
		t.Errorf("the table:\n%s", got)
	}
	const note = "small marks: within the noise of timing"
	if !slices.Contains(texts(t, written(t, figure(t, "time", records), "svg")), note) || slices.Contains(texts(t, written(t, figure(t, "memory", records), "svg")), note) {
		t.Error("the note on noise belongs under times alone")
	}
}

// TestIntervalsCoverTheTruth draws experiments whose true ratio is 2, also with nets whose formulas gain alike.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const trials = 200
	random := rand.New(rand.NewPCG(3, 4))
	for _, shape := range []struct{ nets, formulas int }{{6, 1}, {12, 8}} {
		covered := 0
		for range trials {
			var records []experiment.Record
			for net := range shape.nets {
				ratios, ofNet := make([]float64, shape.formulas), random.NormFloat64()
				for i := range ratios {
					ratios[i] = 2 * math.Exp(ofNet+0.2*random.NormFloat64())
				}
				records = append(records, onNet(fmt.Sprint("net", net), gains(1, ratios...)...)...)
			}
			row := lastRow(t, table(t, "summary", records))
			low, _ := strconv.ParseFloat(row["time_ratio_geo_low"], 64)
			high, _ := strconv.ParseFloat(row["time_ratio_geo_high"], 64)
			if low < 2 && 2 < high {
				covered++
			}
		}
		if covered < 0.9*trials || covered > 0.99*trials {
			t.Errorf("%+v: %d of %d intervals have the true ratio", shape, covered, trials)
		}
	}
}
