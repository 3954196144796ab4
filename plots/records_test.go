package plots_test

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/plots"
)

var update = flag.Bool("update", false, "write the golden files anew")

// awkwardName has what each format must escape.
const awkwardName = "[*<script>&_%#${x}\\^~|\"(é□◇¬→∇中\x01\xff--!`"

func solved(formula, preset string, seconds float64, states int64) experiment.Record {
	return experiment.Record{
		Net: "net", Formula: formula, Preset: preset, Verdict: engine.True, Outcome: experiment.Solved,
		Seconds: seconds, ProductStates: states, MemoryBytes: states << 10, Encoding: engine.EncodingSafe,
		TimeoutSeconds: 300, Version: "test",
	}
}

func stopped(formula, preset string, outcome experiment.Outcome, states int64) experiment.Record {
	r := solved(formula, preset, 300.2, states)
	r.Verdict, r.Outcome = engine.Unknown, outcome
	return r
}

// generated returns four runs for each of so many made-up formulas, 32 to a net.
func generated(formulas int) []experiment.Record {
	rng := rand.New(rand.NewPCG(1, 2))
	encodings := []engine.Encoding{engine.EncodingSafe, engine.EncodingNUPN, engine.EncodingInvariant, engine.EncodingDefault}
	var records []experiment.Record
	for i := range formulas {
		size := math.Pow(10, 1+8*rng.Float64())
		for _, preset := range []string{"ori", "dyn", "drw", "hba"} {
			states, pace, bytes := size, 1e-6*(1+rng.Float64()), 80.0
			switch preset {
			case "dyn":
				pace, bytes = pace/(1+rng.Float64()), 20+40*rng.Float64()
			case "drw":
				pace /= math.Pow(40, rng.Float64())
			case "hba":
				states = math.Pow(size, 1-math.Pow(rng.Float64(), 8))
			}
			r := solved(fmt.Sprintf("LTLCardinality[%d]", i%32), preset, math.Round(states*pace*1e7)/1e7+1e-5, int64(states))
			r.Net, r.Encoding, r.MemoryBytes = fmt.Sprintf("Family-PT-%d", i/32), encodings[i%4], 4096+int64(states*bytes/8)
			if i%3 == 0 {
				r.Verdict = engine.False
			}
			if r.Seconds > r.TimeoutSeconds {
				r.Verdict, r.Outcome = engine.Unknown, experiment.Timeout
			}
			records = append(records, r)
		}
	}
	return records
}

// awkward returns sets of records on which a log axis or a mean could go wrong.
func awkward() map[string][]experiment.Record {
	sets := map[string][]experiment.Record{}
	for _, preset := range []string{"ori", "dyn", "drw", "hba"} {
		add := func(name string, records ...experiment.Record) { sets[name] = append(sets[name], records...) }
		gain := map[string]float64{"ori": 1, "dyn": 2, "drw": 3, "hba": 1.1}[preset]
		add("one point", solved("a", preset, 0.6/gain, 40))
		add("equal", solved("a", preset, 1, 1024), solved("b", preset, 1, 1024))
		add("only zeros", solved("a", preset, 0, 0))
		add("some zeros", solved("a", preset, 0, 0), solved("b", preset, gain-1, int64(gain-1)), solved("c", preset, 0.002, 500))
		add("only timeouts", stopped("a", preset, experiment.Timeout, 1e6), stopped("b", preset, experiment.Timeout, 3e6))
		add("extremes", solved("a", preset, 1e-300, 1), solved("b", preset, 1e300, 1<<52), solved("c", preset, math.NaN(), -1),
			solved("d", preset, math.Inf(1), 1), stopped("e", preset, experiment.Crashed, 0), stopped("f", preset, experiment.Failed, 0))
	}
	return sets
}

func options(t testing.TB, keysAndValues ...string) plots.Options {
	t.Helper()
	var o plots.Options
	for i := 0; i < len(keysAndValues); i += 2 {
		if err := o.Set(keysAndValues[i], keysAndValues[i+1]); err != nil {
			t.Fatal(err)
		}
	}
	return o
}

// figure draws "cactus", "cactus MEASURE", "scaling MEASURE", "paper", or the scatter chart of a measure.
func figure(t testing.TB, kind string, records []experiment.Record, keysAndValues ...string) *plots.Figure {
	t.Helper()
	f, err := draw(kind, records, options(t, keysAndValues...))
	if err != nil {
		t.Fatalf("%s %q: %v", kind, keysAndValues, err)
	}
	return f
}

func draw(kind string, records []experiment.Record, o plots.Options) (*plots.Figure, error) {
	switch chart, measure, _ := strings.Cut(kind, " "); {
	case kind == "cactus":
		return plots.Cactus(records, o)
	case chart == "cactus":
		return plots.CactusOf(records, measure, o)
	case chart == "scaling":
		return plots.Scaling(records, measure, o)
	case chart == "paper":
		return plots.Paper(records, o)
	}
	return plots.Scatter(records, kind, o)
}

func table(t testing.TB, kind string, records []experiment.Record, keysAndValues ...string) *plots.Table {
	t.Helper()
	result, err := plots.NewTable(records, kind, options(t, keysAndValues...))
	if err != nil {
		t.Fatalf("%s %q: %v", kind, keysAndValues, err)
	}
	return result
}

type writer interface {
	Write(w io.Writer, format string) error
}

func written(t testing.TB, what writer, format string) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := what.Write(&file, format); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// golden compares with the file in testdata, in the format that its name ends in.
func golden(t *testing.T, name string, what writer) {
	t.Helper()
	path, got := filepath.Join("testdata", name), written(t, what, filepath.Ext(name))
	if *update {
		writeFile(t, path, got)
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(got, bytes.ReplaceAll(want, []byte("\r\n"), []byte("\n"))) {
		t.Errorf("%s differs: run go test ./plots -update, and look at it", path)
	}
}

func writeFile(t testing.TB, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o644); err != nil {
		t.Fatal(err)
	}
}
