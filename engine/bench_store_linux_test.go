package engine

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"syscall"
	"testing"

	"enpac/internal/testenv"
)

// BenchmarkAgainstTAPAAL counts each net as a whole process. Its x-tapaal is the peak resident size over TAPAAL's.
func BenchmarkAgainstTAPAAL(b *testing.B) {
	enpac := filepath.Join(b.TempDir(), "enpac")
	runProcess(b, "go", "build", "-o", enpac, "enpac")
	for _, instance := range throughputNets(b) {
		b.Run(instance, func(b *testing.B) {
			ours := runProcess(b, enpac, "states", testenv.Shared(b, "mcc2020", "nets", instance+".tgz"), "--preset", "enpac", "--threads", "1")
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(ours.peak, "enpac-MiB")
			b.ReportMetric(ours.peak/peakOfTAPAAL(b, instance), "x-tapaal")
		})
	}
}

// peakOfTAPAAL reads it, in MiB, from the last column of the table that comes with the contest's nets.
func peakOfTAPAAL(b *testing.B, instance string) float64 {
	b.Helper()
	text, err := os.ReadFile(testenv.Shared(b, "mcc2020", "README.md"))
	row := regexp.MustCompile(`(?m)^\| ` + regexp.QuoteMeta(instance) + ` \|.* (\d+) MiB \|$`).FindSubmatch(text)
	if row == nil {
		b.Fatal("TAPAAL's peak is not in the table", err)
	}
	peak, err := strconv.ParseFloat(string(row[1]), 64)
	if err != nil {
		b.Fatal(err)
	}
	return peak
}

// BenchmarkScale counts one family at larger sizes. Its x-smallest is the processor time for an edge over that in kanban(5),
// which is counted before and after. kanban(9) takes minutes and 5 GB.
func BenchmarkScale(b *testing.B) {
	for _, size := range []int{7, 9} {
		b.Run(fmt.Sprintf("kanban(%d)", size), func(b *testing.B) {
			before, _ := countKanban(b, 5)
			nanoseconds, effort := countKanban(b, size)
			after, _ := countKanban(b, 5)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(nanoseconds, "ns/edge")
			b.ReportMetric(2*nanoseconds/(before+after), "x-smallest")
			b.ReportMetric(float64(effort.MemoryBytes)/float64(effort.Markings), "B/marking")
		})
	}
}

// countKanban returns the processor time for an edge.
func countKanban(b *testing.B, size int) (nanoseconds float64, effort Effort) {
	b.Helper()
	m, err := Load(b.Context(), fmt.Sprintf("example:kanban(%d)", size), LoadOptions{})
	if err != nil {
		b.Fatal(err)
	}
	o, start := preset(b, "enpac"), processorTime(b)
	o.Timeout = 0
	space, err := States(b.Context(), m, o)
	if err != nil || !space.Complete {
		b.Fatal(space.Reason, err)
	}
	return float64(processorTime(b)-start) / float64(space.Edges), space.Effort
}

func processorTime(b *testing.B) (nanoseconds int64) {
	b.Helper()
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return usage.Utime.Nano() + usage.Stime.Nano()
}
