package engine

import (
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"enpac/internal/testenv"
)

// contestNet loads a net of the shared contest data.
func contestNet(t testing.TB, instance string) *Model {
	t.Helper()
	m, err := Load(t.Context(), testenv.Shared(t, "mcc2020", "nets", instance+".tgz"), LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func throughputNets(b *testing.B) []string {
	b.Helper()
	list, err := os.ReadFile(testenv.Shared(b, "mcc2020", "sets", "throughput.txt"))
	if err != nil {
		b.Fatal(err)
	}
	return strings.Fields(string(list))
}

// perEdge reports the cost of one edge of a search, which returns its effort and its number of edges.
func perEdge(b *testing.B, search func() (Effort, int64)) {
	b.Helper()
	var before, after runtime.MemStats
	var effort Effort
	var edges, total int64
	runtime.ReadMemStats(&before)
	for b.Loop() {
		effort, edges = search()
		total += edges
	}
	runtime.ReadMemStats(&after)
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(total), "ns/edge")
	b.ReportMetric(float64(after.Mallocs-before.Mallocs)/float64(total), "allocs/edge")
	b.ReportMetric(float64(effort.MemoryBytes)/float64(effort.Markings), "B/marking")
	b.ReportMetric(float64(effort.Markings), "markings")
}

func BenchmarkStates(b *testing.B) {
	for _, instance := range throughputNets(b) {
		b.Run(instance, func(b *testing.B) {
			m, o := contestNet(b, instance), preset(b, "enpac")
			perEdge(b, func() (Effort, int64) {
				space, err := States(b.Context(), m, o)
				if err != nil || !space.Complete {
					b.Fatal(space.Reason, err)
				}
				return space.Effort, space.Edges
			})
		})
	}
}

// BenchmarkThreads reports how many times faster two threads are than one, in counting and in a full LTL search with sweep.
func BenchmarkThreads(b *testing.B) {
	for _, instance := range throughputNets(b) {
		b.Run(instance+"/states", func(b *testing.B) {
			m := contestNet(b, instance)
			gainOfTwoThreads(b, preset(b, "enpac+parallel"), func(o Options) {
				if space, err := States(b.Context(), m, o); err != nil || !space.Complete {
					b.Fatal(space.Reason, err)
				}
			})
		})
		b.Run(instance+"/sweep", func(b *testing.B) {
			m := contestNet(b, instance)
			f, err := m.Parse(b.Context(), needsItsInput(m), nil)
			if err != nil {
				b.Fatal(err)
			}
			gainOfTwoThreads(b, preset(b, "enpac+sweep+parallel"), func(o Options) {
				if result, err := Check(b.Context(), m, f, o); err != nil || result.Verdict != True {
					b.Fatal(result.Verdict, result.Reason, err)
				}
			})
		})
	}
}

// gainOfTwoThreads searches on one thread and on two in turns, so that both meet the same load on the machine.
func gainOfTwoThreads(b *testing.B, o Options, search func(Options)) {
	b.Helper()
	var seconds [2]float64
	for b.Loop() {
		for i := range seconds {
			start := time.Now()
			o.Bound, o.Threads = 0, i+1
			search(o)
			seconds[i] += time.Since(start).Seconds()
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(seconds[0]/float64(b.N), "one-thread-s")
	b.ReportMetric(seconds[0]/seconds[1], "x-one-thread")
}

// BenchmarkManyTransitions searches for a second, on nets with thousands of transitions. The markings of BART are wide too.
func BenchmarkManyTransitions(b *testing.B) {
	for _, instance := range []string{"BART-PT-005", "BART-PT-010", "BART-PT-020", "BART-PT-040", "ARMCacheCoherence-PT-none"} {
		b.Run(instance, func(b *testing.B) {
			m, o := contestNet(b, instance), preset(b, "enpac")
			if err := m.Prepare(b.Context(), o); err != nil {
				b.Fatal(err)
			}
			o.Timeout = time.Second
			perEdge(b, func() (Effort, int64) {
				space, err := States(b.Context(), m, o)
				if err != nil {
					b.Fatal(err)
				}
				return space.Effort, space.Edges
			})
			b.ReportMetric(float64(len(m.net.Transitions)), "transitions")
		})
	}
}
