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
	output []byte
	// seconds is by the clock, and cpu the processor's time on all threads.
	seconds, cpu, peak float64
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
			cpu := command.ProcessState.UserTime() + command.ProcessState.SystemTime()
			return process{stdout.Bytes(), time.Since(start).Seconds(), cpu.Seconds(), float64(peak) / 1024}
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

// analysis is what LoLA reports of a search.
type analysis struct {
	Formula struct{ Type string }
	Result  bool
	Stats   struct{ States, Edges int64 }
}

// runLoLA runs a task without reductions. LoLA is told the most tokens in a place, so that it can pack its markings.
func runLoLA(b *testing.B, peer, folder string, net *petri.Net, bound int64, task string) (process, analysis) {
	b.Helper()
	var text bytes.Buffer
	path := filepath.Join(folder, "net.lola")
	if err := errors.Join(lola.WriteBounded(&text, net, bound), os.WriteFile(path, text.Bytes(), 0o600)); err != nil {
		b.Fatal(err)
	}
	cost := runProcess(b, peer, task, "--stubborn=off", "--quiet", "--json="+path+".json", path)
	var report struct{ Analysis analysis }
	written, err := os.ReadFile(path + ".json")
	if err := errors.Join(err, json.Unmarshal(written, &report)); err != nil {
		b.Fatal(err)
	}
	return cost, report.Analysis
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
			if err := json.Unmarshal(ours.output, &space); err != nil {
				b.Fatal(err)
			}
			theirs, report := runLoLA(b, peer, folder, contestNet(b, instance).net, space.MaxTokensInPlace, "--check=full")
			if stats := report.Stats; stats.States != space.Markings || stats.Edges != space.Edges {
				b.Fatalf("LoLA counts %+v, and enpac %d markings and %d edges", stats, space.Markings, space.Edges)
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

// BenchmarkLTLAgainstLoLA proves one formula with both tools, as whole processes, and compares their processor time.
//
// The formula is G F p, for a p that always holds, though neither tool can tell without a search. LoLA would turn G p
// into a question of reachability, and it crashes on FIREABLE in LTL. Both must report the whole net as their product.
func BenchmarkLTLAgainstLoLA(b *testing.B) {
	enpac, peer, folder := bothTools(b)
	var speedups []float64
	for _, instance := range throughputNets(b) {
		b.Run(instance, func(b *testing.B) {
			m := contestNet(b, instance)
			space := must(States(b.Context(), m, preset(b, "enpac")))
			first, last := m.net.Places[0].ID, m.net.Places[len(m.net.Places)-1].ID
			ours := runProcess(b, enpac, "check", testenv.Shared(b, "mcc2020", "nets", instance+".tgz"), "--preset", "enpac", "--json",
				"--formula", fmt.Sprintf("G F (id:%s + id:%s >= 1 -> (id:%[1]s >= 1 | id:%[2]s >= 1))", first, last))
			var result Result
			if err := json.Unmarshal(ours.output, &result); err != nil || result.Verdict != True ||
				result.ProductStates != space.Markings || result.ProductEdges != space.Edges+space.DeadMarkings {
				b.Fatalf("enpac's search was not full: %s %v", ours.output, err)
			}
			theirs, report := runLoLA(b, peer, folder, m.net, space.MaxTokensInPlace,
				fmt.Sprintf("--formula=A(G(F(%s + %s >= 1 -> (%[1]s >= 1 OR %[2]s >= 1))))", first, last))
			// LoLA does not count the edge by which a dead marking repeats.
			if report.Formula.Type != "LTL" || !report.Result || report.Stats.States != space.Markings || report.Stats.Edges != space.Edges {
				b.Fatalf("LoLA's search was not a full one for LTL: %+v", report)
			}
			speedups = append(speedups, theirs.cpu/ours.cpu)
			for unit, value := range map[string]float64{"ns/op": 0, "enpac-s": ours.cpu, "lola-s": theirs.cpu,
				"x-faster": theirs.cpu / ours.cpu, "enpac-MiB": ours.peak, "lola-MiB": theirs.peak} {
				b.ReportMetric(value, unit)
			}
		})
	}
	fmt.Printf("geometric mean: %.1f times faster\n", geometricMean(speedups))
}

func geometricMean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}
