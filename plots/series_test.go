package plots_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/plots"
)

func onNet(net string, records ...experiment.Record) []experiment.Record {
	records = slices.Clone(records)
	for i := range records {
		records[i].Net = net
	}
	return records
}

func onNets(nets string) (records []experiment.Record) {
	for net := range strings.FieldsSeq(nets) {
		records = append(records, onNet(net, solved("f", "ori", 2, 1), solved("f", "dyn", 1, 1))...)
	}
	return records
}

// points returns the first columns of a figure's CSV file: panel, series, x and y.
func points(t *testing.T, f *plots.Figure) string {
	t.Helper()
	var rows []string
	for _, row := range readCSV(t, f)[1:] {
		rows = append(rows, strings.Join(row[:4], " "))
	}
	return strings.Join(rows, "; ")
}

func TestScalingSumsTheSharedFormulas(t *testing.T) {
	records := slices.Concat(
		onNet("lock(10)", solved("a", "ori", 30, 4096), stopped("b", "ori", experiment.Timeout, 1), solved("a", "dyn", 3, 2048), solved("b", "dyn", 5, 1024)),
		onNet("lock(9)", solved("a", "ori", 1, 1024), solved("b", "ori", 2, 512), solved("c", "ori", 99, 1), solved("a", "dyn", 1, 512), solved("b", "dyn", 1, 512)),
		onNet("lamp", solved("a", "ori", 1, 1)))
	for measure, want := range map[string][3]int{"time": {3, 2, 8}, "states": {1536, 1024, 3072}} {
		f := figure(t, "scaling "+measure, records)
		if got := points(t, f); got != fmt.Sprintf("lock(n) ORI 9 %d; lock(n) ORI 10 inf; lock(n) DYN 9 %d; lock(n) DYN 10 %d", want[0], want[1], want[2]) {
			t.Errorf("%s: %s", measure, got)
		}
		if got := strings.Join(f.Remarks(), " "); !strings.Contains(got, "size: lamp.") || !strings.Contains(got, "lock(n): c.") {
			t.Errorf("remarks: %s", got)
		}
	}
	if got := points(t, figure(t, "scaling memory", records, "x", "dyn")); got != "lock(n) DYN 9 0.5; lock(n) DYN 10 2" {
		t.Errorf("memory is not the most of the formulas: %s", got)
	}
	if got := points(t, figure(t, "scaling time", records, "x", "ori", "formulas", "A")); got != "lock(n) ORI 9 1; lock(n) ORI 10 30" {
		t.Errorf("one formula: %s", got)
	}
}

func TestParametersAreReadFromNames(t *testing.T) {
	for _, test := range [][3]string{
		{"kanban(5) kanban(12)", "", "kanban(n) from 5 to 12"},
		{"lock(N=5) lock(N=0)", "", "lock(N) from 0 to 5"},
		{"v2/lock.net(3) v2/lock.net(4)", "", "v2/lock.net(n) from 3 to 4"},
		{"Kanban-PT-00005 Kanban-PT-20000 Kanban-COL-00010", "", "Kanban-PT-n from 5 to 20000"},
		{"IBM703-PT-1 IBM703-PT-2", "", "IBM703-PT-n from 1 to 2"},
		{"DES-PT-01a DES-PT-02a DES-PT-01b DES-PT-05b", "", "DES-PT-*a from 1 to 2; DES-PT-*b from 1 to 5"},
		{"Bridge-PT-V04P05N02 Bridge-PT-V10P10N02", "", "Bridge-PT-V*P*N02 from 4 to 10"},
		{"grid(W=1,H=3) grid(W=2,H=3) grid(W=1,H=4) grid(W=2,H=4)", "", "grid(W,H=3) from 1 to 2; grid(W,H=4) from 1 to 2"},
		{"grid(W=1,H=3) grid(W=2,H=3) grid(W=1,H=4) grid(W=2,H=4)", "h", "grid(W=1,H) from 3 to 4; grid(W=2,H) from 3 to 4"},
		{"grid(2,3) grid(2,7)", "", "grid(2,n) from 3 to 7"},
		{"ring_8 ring_16 phil3 phil4", "", "phil* from 3 to 4; ring_n from 8 to 16"},
	} {
		options := []string{"x", "ori"}
		if test[1] != "" {
			options = append(options, "param", test[1])
		}
		if _, got, _ := strings.Cut(figure(t, "scaling time", onNets(test[0]), options...).String(), " on "); got != test[2] {
			t.Errorf("%s: got %s, want %s", test[0], got, test[2])
		}
	}
}

func TestSeriesByNetAndFamily(t *testing.T) {
	records := onNets("ring(2) ring(10) Kanban-PT-00005 Kanban-PT-00010 lamp")
	for _, test := range [][3]string{
		{"time", "family", "time Kanban-PT 1 2; time Kanban-PT 1 2; time lamp 1 2; time ring 1 2; time ring 1 2"},
		{"time", "net", "time Kanban-PT-00005 1 2; time Kanban-PT-00010 1 2; time lamp 1 2; time ring(2) 1 2; time ring(10) 1 2"},
		{"cactus", "family", "time Kanban-PT 1 1; time Kanban-PT 1 2; time lamp 1 1; time ring 1 1; time ring 1 2"},
	} {
		if got := points(t, figure(t, test[0], records, "by", test[1], "x", "dyn")); got != test[2] {
			t.Errorf("%s by %s: %s", test[0], test[1], got)
		}
	}
	if got := points(t, figure(t, "time", records, "by", "net", "nets", "kanban, l*")); strings.Count(got, "time") != 3 || strings.Contains(got, "ring") {
		t.Errorf("some nets: %s", got)
	}
	if got := points(t, figure(t, "time", generated(32*25), "by", "net", "x", "dyn")); strings.Count(got, "5 others") != 5*32 {
		t.Errorf("%d points of 25 nets are in the last series", strings.Count(got, "5 others"))
	}
}

func TestCactusOfMemory(t *testing.T) {
	records := []experiment.Record{solved("a", "ori", 1, 4096), solved("b", "ori", 9, 1024), stopped("c", "ori", experiment.Timeout, 2048)}
	if got := points(t, figure(t, "cactus memory", records)); got != "memory ORI 1 1; memory ORI 4 2" {
		t.Errorf("got %s", got)
	}
}

func TestEachSeriesOfThePaperHasItsOwnMark(t *testing.T) {
	records := generated(24)
	for i := range 4 {
		records[i].Encoding = ""
	}
	svg := written(t, figure(t, "paper", records), "svg")
	// The mark of an entry in the legend is the last path before its text.
	entry := regexp.MustCompile(`<path d="([^"]*)" style="fill:none;stroke:(#\w+)[^>]*>\s*(?:<g [^>]*>\s*)+<text[^>]*>(?:1-safe|NUPN|P-inv|default|no search|DYN[ <]|HBA)`)
	shapes, colours := map[string]bool{}, map[string]bool{}
	for _, match := range entry.FindAllSubmatch(svg, -1) {
		var shape string
		corners := numbers(t, `[ML]([\d.]+),([\d.]+)`, match[1])
		for _, corner := range corners {
			shape += fmt.Sprintf("%.0f,%.0f ", corner[0]-corners[0][0], corner[1]-corners[0][1])
		}
		shapes[shape], colours[string(match[2])] = true, true
	}
	if len(shapes) != 7 || len(colours) != 7 {
		t.Errorf("five encodings and two presets have the shapes %v and the colours %v", shapes, colours)
	}
}
