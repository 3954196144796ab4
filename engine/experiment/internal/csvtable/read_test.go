package csvtable

import (
	"encoding/csv"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine/experiment/internal/record"
)

func TestThereIsAColumnForEachFieldOfTheJournal(t *testing.T) {
	var want, got []string
	for field := range reflect.TypeFor[record.Record]().Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		want = append(want, name)
	}
	for _, c := range columns() {
		got = append(got, c.names[0])
	}
	if !slices.Equal(got, want) {
		t.Errorf("columns %v, fields %v", got, want)
	}
}

func TestTextStaysTextAndComesBack(t *testing.T) {
	var records []record.Record
	for _, name := range []string{"plain", "=1+1", "+x", "-x", "@SUM(A1)", "\t=x", " =x", "'=x", "'", `a "b", c;d`, "two\nlines", "□◇ é"} {
		records = append(records, record.Record{
			Net: name, Formula: name, Preset: "best-hba", Repeat: 1, Verdict: "FALSE", Outcome: record.Solved, Reason: name,
			Seconds: 1.234, NoiseSeconds: 0.02, Timings: 2, LoadSeconds: 1e-7, Markings: 1<<53 + 1, ProductStates: 4, ProductEdges: 5, MemoryBytes: 6,
			PeakRSSBytes: 7, Encoding: "nupn", Techniques: "DYN DRW", TimeoutSeconds: 8, MemoryLimitBytes: 9, Settings: "a=b",
			NetHash: "c", FormulaHash: "d", Version: "e", Node: "f", Machine: "g", Finished: time.Date(2026, 1, 2, 3, 4, 5, 6e6, time.UTC),
		})
	}
	var text strings.Builder
	if err := Write(&text, records); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(text.String())).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, cell := range slices.Concat(rows...) {
		if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			t.Errorf("a spreadsheet would evaluate %q", cell)
		}
	}
	if back, _, err := Read("runs.csv", text.String(), ""); err != nil || !slices.Equal(back, records) {
		t.Errorf("read back %+v, %v", back, err)
	}
}

func TestSpellingsOfOneTable(t *testing.T) {
	const want = "K LTLCardinality[3] lola 0 TRUE solved 1234.5 2546432; K LTLCardinality[3] lola 1 UNKNOWN timeout 0.25 0; "
	for _, text := range []string{
		"net,formula,verdict,seconds,states\nK,LTLCardinality[3],TRUE,1234.5,2546432\nK,LTLCardinality[3],timeout,0.25,\n",
		"sep=;\r\nModel;Examination;Index;Tool;Result;Time (s);States;;\r\nK;LTLCardinality;3;LoLA;WAHR;1.234,50;2.546.432;;\r\n;;;;\r\nK;ltlcardinality;3;LoLA;TO;0,25;-\r\n",
		"Runs of May\n\ninstance\texam\tindex\tanswer\ttime\tstates\ttimeout\nK\tLTLCardinality\t3.0\t1\t1 234.5\t2.546432E+06\t0\nK\tLTLCardinality\t03\t?\t2.5e-1\tNA\t0.25",
		"net, formula, verdict, seconds, states, note\nK, LTLCardinality[3], true, \"1,234.5\", \"2,546,432\", x\nnet,formula,verdict,seconds,states,note\nK,LTLCardinality[3],TIMEOUT,.25\n",
	} {
		records, _, err := Read("dir/LoLA.csv", text, "")
		got := ""
		for _, r := range records {
			got += fmt.Sprintln(r.Net, r.Formula, r.Preset, r.Repeat, r.Verdict, r.Outcome, r.Seconds, r.ProductStates)
		}
		if got = strings.ReplaceAll(got, "\n", "; "); err != nil || got != want {
			t.Errorf("%q gives %s, %v", text, got, err)
		}
	}
}

func TestScoresWithoutAHeading(t *testing.T) {
	records, _, err := Read("peer.tsv", "K\t LTLFireability\t15\t?\tunanswered\t10.082\t\nK\tLTLFireability\t1\tFALSE\tright\t0.579\n", "")
	want := []record.Record{
		{Net: "K", Formula: "LTLFireability[15]", Preset: "peer", Verdict: "UNKNOWN", Outcome: record.Unanswered, Seconds: 10.082},
		{Net: "K", Formula: "LTLFireability[1]", Preset: "peer", Verdict: "FALSE", Outcome: record.Solved, Seconds: 0.579},
	}
	if err != nil || !slices.Equal(records, want) {
		t.Errorf("read %+v, %v", records, err)
	}
}

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	const heading = "title\nnet;formula;verdict;seconds;markings\nn;ok;TRUE;2;1\n"
	for text, want := range map[string]string{
		"a,b\n1,2\n":                            "r.csv: this is neither a journal nor a table",
		"net,formula,verdict,seconds,seconds\n": "two columns are called seconds",
		heading + "n;f;maybe;1":                 `r.csv:4: the verdict cannot be "maybe"`,
		heading + "n;f;TRUE;1,234":              `r.csv:4: seconds cannot be "1,234": its mark may be decimal`,
		heading + "n;f;TRUE;0,5\nn;g;TRUE;0.5":  `r.csv:5: seconds cannot be "0.5": other numbers in the file have ','`,
		heading + "n;f;TRUE;-1":                 "r.csv:4: seconds cannot be",
		heading + "n;f;TRUE;Inf":                "r.csv:4: seconds cannot be",
		heading + "n;f;TRUE;":                   "r.csv:4: a run with a verdict needs its seconds",
		heading + "n;f;TRUE;1;2,5":              "write a whole number",
		heading + "n;f;TRUE;1;1e30":             "write a whole number",
		heading + ";f;TRUE;1":                   "r.csv:4: a run needs a net",
		heading + "n;f;TRUE;1;2;3":              "r.csv:4: 6 cells under a heading of 5",
		heading + "n;\"f;TRUE;1\nn;g;TRUE;1":    "r.csv:4: extraneous or missing \"",
	} {
		if _, _, err := Read("r.csv", text, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %s", text, err, want)
		}
	}
}

func TestDatesAreReadOrReported(t *testing.T) {
	const none, day, minute, second = "0001-01-01T00:00:00Z", "2026-03-04T00:00:00Z", "2026-03-04T17:06:00Z", "2026-03-04T17:06:07Z"
	for _, c := range []struct {
		// Each spelling is a file, whose rows are separated by |. The first row must give want.
		spellings     []string
		order         DateOrder
		want, warning string
	}{
		{[]string{"2026-03-04 17:06:07Z", "2026-03-04 17:06:07", "2026-03-04T17:06:07", "2026-03-04 19:06:07+02", "2026-03-04T19:06:07+0200",
			"2026-03-04 17:06:07 +0000 UTC", "2026/3/4 17:06:07", "04.03.2026, 17:06:07,000", "Wed, 04 Mar 2026 17:06:07 GMT", "2026年3月4日 17:06:07"}, "", second, ""},
		{[]string{"3/4/26 5:06 pm|3/13/26", "04/03/2026 17:06|13/03/2026", "March 4, 2026 5:06\u202fPM"}, "", minute, ""},
		{[]string{"2026-03-04", "4-Mar-2026", "4.3.26"}, "", day, ""},
		{[]string{"04/03/2026"}, DayFirst, day, ""},
		{[]string{"03/04/2026"}, MonthFirst, day, ""},
		{[]string{"", "NA"}, "", none, ""},
		{[]string{"03/04/2026", "03/04/2026|13/04/2026|04/13/2026"}, "", none, `r.csv:2: finished cannot be "03/04/2026": its day may come first`},
		{[]string{"46085.7", "yesterday", "2026-02-30", "2026-03-04 17:06:07 CST", "13/04/2026"}, MonthFirst, none, "without their date: 1"},
	} {
		for _, spelling := range c.spellings {
			text := "net;formula;verdict;seconds;finished\nn;f;TRUE;1;" + strings.ReplaceAll(spelling, "|", "\nn;f;TRUE;1;")
			records, warnings, err := Read("r.csv", text, c.order)
			if err != nil {
				t.Fatal(err)
			}
			got := records[0].Finished.Format(time.RFC3339Nano)
			if got != c.want || (warnings == nil) != (c.warning == "") || !strings.Contains(fmt.Sprint(warnings), c.warning) {
				t.Errorf("%q gives %s, with the warnings %q", spelling, got, warnings)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("net;formula;verdict;seconds;states\nn;f;TRUE;1.234,5;1.000\n")
	f.Add("net,formula,verdict,seconds,finished\nn,f,TRUE,1,13/4/26 5:06 PM\nn,g,TRUE,1,2026-04-13 05:06:07+02\n")
	f.Fuzz(func(t *testing.T, text string) {
		records, _, _ := Read("r.csv", text, "")
		for _, r := range records {
			if err := r.Validate(); err != nil {
				t.Error(err)
			}
		}
	})
}
