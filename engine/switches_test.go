package engine_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"enpac/engine"
)

// The paper's switches change no verdict, so one that is disconnected passes every other test.
// These look at what else each switch is bound to change, and never at a time.

// offAndOn checks a formula without a switch and with it, by the paper's pipeline and by the portfolio.
func offAndOn(t *testing.T, name, net, formula string, compare func(off, on engine.Result) bool) {
	t.Helper()
	m := loadText(t, net)
	f, err := m.Parse(t.Context(), formula, nil)
	if err != nil {
		t.Fatal(err)
	}
	check := func(preset string) engine.Result {
		result, err := engine.Check(t.Context(), m, f, prepared(t, m, preset))
		if err != nil || result.Verdict == engine.Unknown {
			t.Fatal(preset, result.Reason, err)
		}
		result.Counterexample = nil
		return result
	}
	for _, base := range []string{"ori", "ori+terminal"} {
		if off, on := check(base), check(base+"+"+name); !compare(off, on) {
			t.Errorf("%s gives %+v,\nand with %s %+v", base, off, name, on)
		}
	}
}

func loadText(t *testing.T, net string) *engine.Model {
	t.Helper()
	m, err := engine.LoadText(t.Context(), "net", net)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// prepared returns a preset's options, and compiles the net so that memory_bytes is the search's alone.
func prepared(t *testing.T, m *engine.Model, preset string) engine.Options {
	t.Helper()
	o := engine.DefaultOptions()
	if err := errors.Join(o.Set("preset", preset), o.Set("encoding", "default")); err != nil {
		t.Fatal(err)
	}
	if err := m.Prepare(t.Context(), o); err != nil {
		t.Fatal(err)
	}
	return o
}

func lines(format string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i)
	}
	return text.String()
}

func TestDYNStoresNoFiresets(t *testing.T) {
	const markings, enabled = 1000, 100
	net := "pl left (1000)\n" + lines("tr t%d left -> done", enabled)
	offAndOn(t, "dyn", net, "F deadlock", func(off, on engine.Result) bool {
		return off.ProductEdges == on.ProductEdges && off.MemoryBytes-on.MemoryBytes >= 4*markings*enabled
	})
}

// Only a search without DRW holds a decoded marking, which takes eight bytes for each place.
func TestDRWDecodesNoMarking(t *testing.T) {
	const places = 2000
	net := "pl left (1)\ntr t left -> done\n" + lines("pl idle%d", places)
	offAndOn(t, "drw", net, "F done", func(off, on engine.Result) bool {
		return off.ProductEdges == on.ProductEdges && off.MemoryBytes-on.MemoryBytes >= 8*places
	})
	m := loadText(t, net)
	off, offErr := engine.States(t.Context(), m, prepared(t, m, "ori"))
	on, onErr := engine.States(t.Context(), m, prepared(t, m, "drw"))
	if err := errors.Join(offErr, onErr); err != nil || off.MemoryBytes-on.MemoryBytes < 4*places {
		t.Errorf("states takes %d bytes, and %d with drw: %v", off.MemoryBytes, on.MemoryBytes, err)
	}
}

// One conjunct fails only after a thousand steps, and the other on a cycle at the start.
func TestHBAReachesACycleSooner(t *testing.T) {
	net := "pl left (1000)\ntr t left -> done\ntr spin ->"
	offAndOn(t, "hba", net, "G (left > 0) & G F (done > 2)", func(off, on engine.Result) bool {
		return off.Verdict == on.Verdict && 10*on.ProductStates < off.ProductStates
	})
}
