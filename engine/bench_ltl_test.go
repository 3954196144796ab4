package engine

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"enpac/engine/petri"
)

// BenchmarkProduct checks formulas that hold, and that only a visit to every marking shows to hold.
// Its x-states is the time for an edge of the product over that for an edge in States, on one thread.
func BenchmarkProduct(b *testing.B) {
	run := func(name, instance string, formula func(*Model) (*Formula, error)) {
		for _, how := range []struct {
			preset  string
			threads int
		}{{"enpac", 1}, {"enpac+sweep", 1}, {"enpac+sweep+parallel", 2}} {
			b.Run(name+"/"+how.preset, func(b *testing.B) {
				m, o := contestNet(b, instance), preset(b, how.preset)
				f, err := formula(m)
				if err != nil {
					b.Fatal(err)
				}
				o.Bound, o.Threads = 0, how.threads
				benchmarkProduct(b, m, f, o)
			})
		}
	}
	for _, instance := range throughputNets(b) {
		run(instance, instance, func(m *Model) (*Formula, error) {
			return m.Parse(b.Context(), needsItsInput(m), nil)
		})
	}
	// Of the contest's formulas on those nets, these are the two that hold and need a long search.
	for exam, index := range map[string]int{"LTLCardinality": 6, "LTLFireability": 3} {
		run(fmt.Sprintf("AutoFlight-PT-04a-%s-%d", exam, index), "AutoFlight-PT-04a", func(m *Model) (*Formula, error) {
			property, err := m.Property(b.Context(), exam, index)
			return property.Formula, errors.Join(err, property.Err)
		})
	}
}

// benchmarkProduct counts and checks in turns, so that both meet the same load on the machine.
func benchmarkProduct(b *testing.B, m *Model, f *Formula, o Options) {
	b.Helper()
	var counting, checking, allocations float64
	var before, after runtime.MemStats
	for b.Loop() {
		start := time.Now()
		space, err := States(b.Context(), m, preset(b, "enpac"))
		if err != nil || !space.Complete {
			b.Fatal(space.Reason, err)
		}
		counting += float64(time.Since(start)) / float64(space.Edges)
		runtime.ReadMemStats(&before)
		start = time.Now()
		result, err := Check(b.Context(), m, f, o)
		if err != nil || result.Verdict != True || result.Markings != space.Markings {
			b.Fatal(result.Verdict, result.Markings, result.Reason, err)
		}
		checking += float64(time.Since(start)) / float64(result.ProductEdges)
		runtime.ReadMemStats(&after)
		allocations += float64(after.Mallocs-before.Mallocs) / float64(result.ProductEdges)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(checking/float64(b.N), "ns/edge")
	b.ReportMetric(allocations/float64(b.N), "allocs/edge")
	b.ReportMetric(checking/counting, "x-states")
}

// needsItsInput returns a formula that holds in every marking: a transition is fireable only if its input place is marked.
func needsItsInput(m *Model) string {
	rules, initial := m.net.Rules(), m.net.InitialMarking()
	t := slices.IndexFunc(rules, func(r petri.Rule) bool { return r.Enabled(initial) })
	input := slices.MinFunc(rules[t].Effects, func(a, b petri.Effect) int { return cmp.Compare(a.Delta, b.Delta) }).Place
	return fmt.Sprintf("G (fireable(id:%s) -> id:%s)", m.net.Transitions[t].ID, m.net.Places[input].ID)
}
