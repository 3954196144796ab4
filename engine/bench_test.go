package engine

import (
	"fmt"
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
}

func benchmarkStates(b *testing.B, m *Model, o Options) {
	b.Helper()
	perEdge(b, func() (Effort, int64) {
		space, err := States(b.Context(), m, o)
		if err != nil || !space.Complete {
			b.Fatal(space.Reason, err)
		}
		return space.Effort, space.Edges
	})
}

func BenchmarkStates(b *testing.B) {
	for _, instance := range throughputNets(b) {
		b.Run(instance, func(b *testing.B) { benchmarkStates(b, contestNet(b, instance), preset(b, "enpac")) })
	}
}

// BenchmarkThreads counts under preset best. Compare its two lines for each net.
func BenchmarkThreads(b *testing.B) {
	for _, instance := range throughputNets(b) {
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/threads=%d", instance, threads), func(b *testing.B) {
				o := preset(b, "enpac+parallel")
				o.Threads = threads
				benchmarkStates(b, contestNet(b, instance), o)
			})
		}
	}
}

// BenchmarkScale counts one family at sizes that are about ten times apart.
func BenchmarkScale(b *testing.B) {
	for _, size := range []int{5, 7, 9} {
		b.Run(fmt.Sprintf("kanban(%d)", size), func(b *testing.B) {
			m, err := Load(b.Context(), fmt.Sprintf("example:kanban(%d)", size), LoadOptions{})
			if err != nil {
				b.Fatal(err)
			}
			o := preset(b, "enpac")
			o.Timeout = 0
			benchmarkStates(b, m, o)
		})
	}
}

// BenchmarkManyTransitions searches for a second, on nets with thousands of transitions.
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
