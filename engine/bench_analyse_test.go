package engine

import (
	"path/filepath"
	"slices"
	"testing"
	"time"

	"enpac/internal/testenv"
)

// BenchmarkAnalyseProcesses analyses each of IBM's business processes, freshly loaded and on one thread.
// It fails if a row stays open, and reports the slowest process, which should take under 0.2 s.
func BenchmarkAnalyseProcesses(b *testing.B) {
	files := must(filepath.Glob(filepath.Join(testenv.Shared(b, "programs"), "*.lola")))
	if len(files) == 0 {
		b.Fatal("there are no processes")
	}
	o := DefaultOptions()
	o.Threads, o.Timeout = 1, 10*time.Second
	seconds, rounds := make([]float64, len(files)), 0.0
	for b.Loop() {
		rounds++
		for i, file := range files {
			m := must(Load(b.Context(), file, LoadOptions{}))
			start := time.Now()
			rows := must(Analyse(b.Context(), m, o, AnalyseOptions{}))
			seconds[i] += time.Since(start).Seconds()
			for _, row := range rows {
				if row.Verdict == Unknown {
					b.Errorf("%s: %s is open: %s", filepath.Base(file), row.ID, row.Reason)
				}
			}
		}
	}
	slowest := slices.Max(seconds)
	b.Logf("the slowest of %d is %s", len(files), filepath.Base(files[slices.Index(seconds, slowest)]))
	b.ReportMetric(slowest/rounds, "s/slowest")
	b.ReportMetric(slices.Sorted(slices.Values(seconds))[len(files)/2]/rounds, "s/median")
}
