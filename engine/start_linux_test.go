package engine

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// BenchmarkStartUp compares a trivial check, as a whole process, with an empty Go program. They take turns, and the medians count.
func BenchmarkStartUp(b *testing.B) {
	const rounds = 50
	folder := b.TempDir()
	in := func(name string) string { return filepath.Join(folder, name) }
	for name, text := range map[string]string{"empty.go": "package main\n\nfunc main() {}\n", "loop.net": "pl p (1)\ntr t p -> p\n"} {
		if err := os.WriteFile(in(name), []byte(text), 0o644); err != nil {
			b.Fatal(err)
		}
	}
	runProcess(b, "go", "build", "-o", in("empty"), in("empty.go"))
	runProcess(b, "go", "build", "-o", in("enpac"), "enpac")
	var empty, check startTimes
	for b.Loop() {
		for range rounds {
			empty.run(b, in("empty"))
			check.run(b, in("enpac"), "check", in("loop.net"), "--formula", "G p")
		}
	}
	b.ReportMetric(1000*middle(check.wall), "check-ms")
	b.ReportMetric(middle(check.wall)/middle(empty.wall), "times-empty")
	b.ReportMetric(middle(check.processor)/middle(empty.processor), "times-empty-cpu")
}

// startTimes has the seconds of each run of one command.
type startTimes struct{ wall, processor []float64 }

func (t *startTimes) run(b *testing.B, name string, args ...string) {
	b.Helper()
	command, start := exec.CommandContext(b.Context(), name, args...), time.Now()
	if err := command.Run(); err != nil {
		b.Fatalf("%s: %v", name, err)
	}
	t.wall = append(t.wall, time.Since(start).Seconds())
	t.processor = append(t.processor, (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds())
}

func middle(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
