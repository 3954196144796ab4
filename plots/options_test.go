package plots_test

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/plots"
)

func TestSizes(t *testing.T) {
	for size, want := range map[string]string{
		"Column": `width="252pt"`, "page": `width="515.52pt"`, "4in": `width="288pt"`, "101.6 mm": `width="288pt"`,
		"4x3in": `width="288pt" height="216pt"`, "10.16cm × 3in": `width="288pt" height="216pt"`,
	} {
		if svg := written(t, figure(t, "time", generated(2), "SIZE", size), ".SVG"); !bytes.Contains(svg, []byte(want)) {
			t.Errorf("size=%s: no %s in %.100s", size, want, svg)
		}
	}
}

func TestBadOptions(t *testing.T) {
	for _, test := range [][3]string{
		{"size", "8", "such as 8cm"}, {"size", "8x", "such as 8cm"}, {"size", "1x2x3cm", "such as 8cm"}, {"size", "nancm", "such as 8cm"},
		{"size", "8ft", "such as 8cm"}, {"size", "-8cm", "from 2cm"}, {"size", "1e9in", "from 2cm"},
		{"font", "NaN", "from 4pt"}, {"font", "0", "from 4pt"}, {"grey", "maybe", "on or off"}, {"top", "0", "above 0"},
		{"xlim", "3", "two numbers"}, {"xlim", "5,1", "lower first"}, {"ylim", "0,inf", "two numbers"}, {"ylim", "1ms,1s", "unit of the axis"},
		{"log", "z", "x, y or xy"}, {"legend", "middle", "top-left"}, {"labels", "ori", "ori:Baseline"}, {"labels", "ori:", "ori:Baseline"},
		{"by", "size", "family"}, {"x", "dyn,", "commas"}, {"y", "", "a preset"}, {"colour", "red", "the options are"},
	} {
		var o plots.Options
		if err := o.Set(test[0], test[1]); err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%s=%s: got %v, want %q", test[0], test[1], err, test[2])
		}
	}
}

func TestRefusals(t *testing.T) {
	ori, all := solved("a", "ori", 1, 1), generated(2)
	other := experiment.Record{Net: "net", Formula: "a", Preset: "LoLA", Verdict: ori.Verdict, Outcome: ori.Outcome, Seconds: 3}
	for _, test := range []struct {
		kind    string
		records []experiment.Record
		options []string
		want    string
	}{
		{"cactus", nil, nil, "there are no runs"},
		{"speed", all, nil, "time, memory or states"},
		{"time", all, []string{"x", "best"}, "only of ori, dyn, drw, hba"},
		{"time", all[1:4], nil, "name the baseline with y="},
		{"time", all[:1], nil, "nothing to set against it"},
		{"time", []experiment.Record{ori, solved("b", "dyn", 1, 1)}, nil, "no formula was run under both"},
		{"time", []experiment.Record{ori, stopped("a", "dyn", experiment.Failed, 0)}, nil, "ended in an error"},
		{"memory", []experiment.Record{ori, other}, nil, `"LoLA" have no figures for memory`},
		{"paper", []experiment.Record{ori, other}, nil, "need runs of dyn, drw or hba"},
		{"paper", all, []string{"size", "3cm"}, "too small"},
		{"cactus", all, []string{"size", "2x2cm", "font", "48"}, "too small"},
		{"cactus", all, []string{"by", "verdict"}, "by= does not apply"},
		{"paper", all, []string{"xlim", "1,2"}, "xlim= does not apply"},
		{"time", all, []string{"xlim", "0,2"}, "log=off"},
		{"time", all, []string{"labels", "oir:Baseline"}, `names "oir"`},
		{"time", all, []string{"nets", "ring"}, `no runs of a net "ring", only of Family-PT-0`},
		{"time", generated(600), []string{"by", "net", "legend", "top-left"}, "legend=below"},
	} {
		if _, err := draw(test.kind, test.records, options(t, test.options...)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s %q: got %v, want %q", test.kind, test.options, err, test.want)
		}
	}
	if err := figure(t, "time", all).Write(io.Discard, "jpg"); err == nil || !strings.Contains(err.Error(), "pdf, svg, png, eps") {
		t.Errorf("jpg: %v", err)
	}
	if got := figure(t, "memory", []experiment.Record{ori, other, solved("a", "dyn", 1, 1)}).String(); !strings.HasSuffix(got, "ORI against DYN, 1 point") {
		t.Errorf("a tool without figures for memory is not left out: %s", got)
	}
}

func TestLabels(t *testing.T) {
	for _, kind := range []string{"time", "cactus", "scaling time"} {
		f := figure(t, kind, generated(40), "labels", "ORI:Plain, slow,dyn:Ours", "xlabel", "across", "ylabel", "up")
		got := strings.Join(texts(t, written(t, f, "svg")), "\n")
		for _, want := range []string{"Plain, slow", "\nOurs", "\nacross\n", "\nup\n"} {
			if !strings.Contains(got, want) || strings.Contains(got, "ORI") || strings.Contains(got, "DYN") {
				t.Errorf("%s: want %q, and neither ORI nor DYN, in %q", kind, want, got)
			}
		}
		if got := texts(t, written(t, figure(t, kind, generated(40), "legend", "off"), "svg")); slices.ContainsFunc(got, func(text string) bool {
			return strings.HasPrefix(text, "HBA")
		}) {
			t.Errorf("%s has a legend: %q", kind, got)
		}
	}
	if got := table(t, "hba", worked(), "labels", "hba:Ours").String(); strings.Contains(got, "HBA") || !strings.Contains(got, "T_Ours") {
		t.Errorf("the table:\n%s", got)
	}
}

func TestLinearAxesWithLimits(t *testing.T) {
	f := figure(t, "time", []experiment.Record{
		solved("a", "ori", 2, 1), solved("a", "dyn", 1, 1), solved("b", "ori", 4, 1), solved("b", "dyn", 2, 1),
		solved("c", "ori", 10, 1), solved("c", "dyn", 5, 1), solved("d", "ori", 11, 1), solved("d", "dyn", 3, 1),
	}, "log", "off", "xlim", "0..5", "ylim", "auto,10", "legend", "off")
	svg := written(t, f, "svg")
	at := numbers(t, `M([\d.]+),([\d.]+)C`, svg)
	if len(at) != 3 || !slices.Equal(f.Remarks(), []string{"The limits of the axes hide 1 point."}) {
		t.Fatalf("%d points, and the remarks %q", len(at), f.Remarks())
	}
	for axis := range 2 {
		if share := (at[1][axis] - at[0][axis]) / (at[2][axis] - at[0][axis]); math.Abs(share-0.25) > 0.001 {
			t.Errorf("axis %d: the second point is %g of the way, want a quarter", axis, share)
		}
	}
	if got := texts(t, svg); !slices.Contains(got, "0.5") || !slices.Contains(got, "9") || slices.Contains(got, "11") {
		t.Errorf("ticks: %q", got)
	}
}

func TestMissingRunsNameTheirPresets(t *testing.T) {
	for kind, want := range map[string]string{"paper": "ori,dyn,drw,hba", "time": "ori,enpac", "scaling time": "ori,enpac"} {
		for _, records := range [][]experiment.Record{nil, {solved("a", "enpac", 1, 1)}} {
			_, err := draw(kind, records, plots.Options{})
			missing, ok := errors.AsType[*plots.MissingRunsError](err)
			if !ok || !strings.HasSuffix(want, strings.Join(missing.Presets, ",")) || missing.Family != (kind == "scaling time") {
				t.Errorf("%s of %d runs: %#v", kind, len(records), err)
			}
		}
	}
}

func TestACornerLegendLiesUnderTheData(t *testing.T) {
	for _, kind := range []string{"time", "cactus"} {
		drawn := written(t, figure(t, kind, generated(2), "legend", "top-left", "labels", "hba:Last"), ".tikz")
		_, later, found := bytes.Cut(drawn, []byte("{Last"))
		if !found || !bytes.Contains(later, []byte(`\enpacmarks{`)) {
			t.Errorf("%s: no marker is drawn after the legend's last entry in\n%s", kind, drawn)
		}
	}
}
