package engine

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"enpac/engine/internal/read/lola"
	"enpac/engine/petri"
	"enpac/internal/testenv"
)

// process is the cost of a whole process.
type process struct {
	output        []byte
	seconds, peak float64
}

// runProcess samples the peak size while the process runs, because the figure that wait gives includes the parent's.
func runProcess(b *testing.B, name string, args ...string) process {
	b.Helper()
	var stdout, stderr bytes.Buffer
	command, start := exec.CommandContext(b.Context(), name, args...), time.Now()
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Start(); err != nil {
		b.Fatal(err)
	}
	done := make(chan error)
	go func() { done <- command.Wait() }()
	for peak := int64(0); ; {
		select {
		case <-time.After(5 * time.Millisecond):
			peak = max(peak, statusOf(command.Process.Pid, "VmHWM:"))
		case err := <-done:
			if err != nil {
				b.Fatalf("%s: %v\n%s", name, err, stderr.Bytes())
			}
			return process{stdout.Bytes(), time.Since(start).Seconds(), float64(peak) / 1024}
		}
	}
}

// bothTools builds enpac in a new folder. ENPAC_LOLA names LoLA 2.0's binary.
func bothTools(b *testing.B) (enpac, peer, folder string) {
	peer = os.Getenv("ENPAC_LOLA")
	if peer == "" {
		b.Skip("set ENPAC_LOLA to the path of LoLA 2.0")
	}
	folder = b.TempDir()
	enpac = filepath.Join(folder, "enpac")
	runProcess(b, "go", "build", "-o", enpac, "enpac")
	return enpac, peer, folder
}

// BenchmarkFairAgainstLoLA gives both tools one file in which every transition is marked strongly fair, and no reductions.
// LoLA is stopped after twenty times enpac's time, or two seconds if that is more. If it has no verdict by then, or crashes, the ratio is a lower bound.
func BenchmarkFairAgainstLoLA(b *testing.B) {
	enpac, peer, folder := bothTools(b)
	for _, c := range leftPlaces {
		b.Run(c.instance, func(b *testing.B) {
			net, path := contestNet(b, c.instance).net, filepath.Join(folder, "net.lola")
			for t := range net.Transitions {
				net.Transitions[t].Fairness = petri.StronglyFair
			}
			var text bytes.Buffer
			// All these nets are safe.
			if err := errors.Join(lola.WriteBounded(&text, net, 1), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
				b.Fatal(err)
			}
			ours := runProcess(b, enpac, "check", path, "--formula", isLeft(c.place), "--preset", "enpac")
			ctx, cancel := context.WithTimeout(b.Context(), time.Duration(max(20*ours.seconds, 2)*float64(time.Second)))
			defer cancel()
			start, formula := time.Now(), fmt.Sprintf("--formula=A(G((%s > 0) -> F(%[1]s = 0)))", c.place)
			report, _ := exec.CommandContext(ctx, peer, "--stubborn=off", formula, path).CombinedOutput()
			seconds, unit := time.Since(start).Seconds(), "x-faster"
			if !bytes.Contains(report, []byte("result: ")) {
				unit = "x-faster-at-least"
			}
			if !bytes.Contains(ours.output, []byte(" TRUE ")) || !bytes.Contains(report, []byte("RUNNING")) || bytes.Contains(report, []byte("result: no")) {
				b.Fatalf("the formula holds, but enpac says %s and LoLA says %s", ours.output, report)
			}
			for unit, value := range map[string]float64{"ns/op": 0, "enpac-s": ours.seconds, "lola-s": seconds, unit: seconds / ours.seconds} {
				b.ReportMetric(value, unit)
			}
		})
	}
}

// BenchmarkAgainstLoLA counts each net with both tools, as whole processes.
func BenchmarkAgainstLoLA(b *testing.B) {
	enpac, peer, folder := bothTools(b)
	var speedups, peaks []float64
	for _, instance := range throughputNets(b) {
		b.Run(instance, func(b *testing.B) {
			ours := runProcess(b, enpac, "states", testenv.Shared(b, "mcc2020", "nets", instance+".tgz"), "--preset", "enpac", "--threads", "1", "--json")
			var space StateSpace
			var net bytes.Buffer
			path := filepath.Join(folder, "net.lola")
			if err := json.Unmarshal(ours.output, &space); err != nil {
				b.Fatal(err)
			}
			if err := lola.WriteBounded(&net, contestNet(b, instance).net, space.MaxTokensInPlace); err != nil {
				b.Fatal(err)
			}
			if err := os.WriteFile(path, net.Bytes(), 0o600); err != nil {
				b.Fatal(err)
			}
			theirs := runProcess(b, peer, "--check=full", "--stubborn=off", "--quiet", "--json="+path+".json", path)
			var report struct {
				Analysis struct{ Stats struct{ States, Edges int64 } }
			}
			text, err := os.ReadFile(path + ".json")
			if err == nil {
				err = json.Unmarshal(text, &report)
			}
			if stats := report.Analysis.Stats; err != nil || stats.States != space.Markings || stats.Edges != space.Edges {
				b.Fatalf("LoLA counts %+v, and enpac %d markings and %d edges: %v", stats, space.Markings, space.Edges, err)
			}
			speedups, peaks = append(speedups, theirs.seconds/ours.seconds), append(peaks, ours.peak)
			for unit, value := range map[string]float64{"ns/op": 0, "enpac-s": ours.seconds, "lola-s": theirs.seconds,
				"x-faster": theirs.seconds / ours.seconds, "enpac-MiB": ours.peak, "lola-MiB": theirs.peak} {
				b.ReportMetric(value, unit)
			}
		})
	}
	fmt.Printf("geometric mean: %.1f times faster, %.0f MiB\n", geometricMean(speedups), geometricMean(peaks))
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
