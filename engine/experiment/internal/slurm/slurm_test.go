package slurm

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
)

// generated returns problems with 32 formulas to a net and four presets each.
func generated(count int, timeout time.Duration) []plan.Problem {
	problems := make([]plan.Problem, count)
	for i := range problems {
		name := strconv.Itoa(i / 32)
		problems[i] = plan.Problem{Net: &plan.Net{Name: name, Hash: name, Source: name}, Formula: plan.Formula{Name: strconv.Itoa(i % 32)}}
	}
	var configs []*plan.Config
	for _, preset := range []string{"ori", "dyn", "drw", "hba"} {
		configs = append(configs, plan.NewConfig(preset, "v1", engine.Options{Timeout: timeout, Memory: 16 << 30}, false))
	}
	plan.Schedule(problems, configs, 1)
	return problems
}

func TestTasksFollowFromTheSettings(t *testing.T) {
	for _, c := range []struct {
		problems int
		timeout  time.Duration
		user     []string
		want     string
	}{
		{100, 300 * time.Second, nil, "100 tasks: --time=26 --mem=21504M"},
		{9000, time.Second, nil, "40 tasks: --time=49 --mem=21504M"},
		{16, time.Second, []string{"--mem-per-cpu=4G"}, "8 tasks: --time=5"},
		{3, 0, nil, "3 tasks: --mem=21504M"},
	} {
		problems := generated(c.problems, c.timeout)
		tasks := batch(problems)
		got := fmt.Sprintf("%d tasks: %s", len(tasks), strings.Join(resources(tasks, c.user)[3:], " "))
		if got != c.want || plan.CountRuns(slices.Concat(tasks...)) != plan.CountRuns(problems) {
			t.Errorf("%d problems of %v give %s, want %s", c.problems, c.timeout, got, c.want)
		}
	}
}

func TestParseOptions(t *testing.T) {
	got, err := ParseOptions(` --qos long -C "a|b"  --comment='say "$x"; ok' --wait-all-nodes=1 -w n1`)
	want := []string{"--qos", "long", "-C", "a|b", `--comment=say "$x"; ok`, "--wait-all-nodes=1", "-w", "n1"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
	for _, refused := range []string{"--wrap=x", "--arr 0-3", "-Jname", "-M other", "--qos=a b", "--", "''"} {
		if words, err := ParseOptions(refused); err == nil {
			t.Errorf("%s is taken as %q", refused, words)
		}
	}
}

func TestResultsAreReadInWholeProblems(t *testing.T) {
	path := filepath.Join(t.TempDir(), "0.jsonl")
	const text = `[{"preset":"ori"},{"preset":"dyn"}]` + "\n" + `[{"preset":"ori"},{"preset":"dyn"}]` + "\n"
	var offset int64
	var counts []int
	for length := range len(text) + 1 {
		if err := os.WriteFile(path, []byte(text[:length]), 0o600); err != nil {
			t.Fatal(err)
		}
		records, next, err := readResults(path, offset)
		if offset = next; err != nil || len(records) > 0 {
			counts = append(counts, len(records))
		}
	}
	if !slices.Equal(counts, []int{2, 2}) {
		t.Errorf("a growing file gave its runs in groups of %v", counts)
	}
}

func TestATaskThatIsStartedTwiceWritesNothing(t *testing.T) {
	f := folder(t.TempDir())
	array, err := f.writeArray(plan.ThisProgram(), []task{{}})
	if err != nil {
		t.Fatal(err)
	}
	if first, second := f.runTask(t.Context(), taskID{array, 0}), f.runTask(t.Context(), taskID{array, 0}); first != nil || !os.IsExist(second) {
		t.Errorf("the first start gives %v, and the second %v", first, second)
	}
}

func TestSbatchIsGivenUpAfterALongOutage(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for sbatch needs a Unix shell")
	}
	bin := t.TempDir()
	if err := os.WriteFile(filepath.Join(bin, "sbatch"), []byte("#!/bin/sh\nexec /bin/sleep 60\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", bin)
	defer func(old time.Duration) { longestCall = old }(longestCall)
	longestCall = 10 * time.Millisecond
	tr := &tracker{
		Cluster: Cluster{Program: plan.ThisProgram()}, folder: folder(t.TempDir()),
		limits: limits{array: 9, queued: 9}, waiting: batch(generated(1, time.Second)),
	}
	attempt := func() error { return errors.Join(tr.submit(t.Context()), tr.confirm(nil), tr.confirm(nil)) }
	if err := errors.Join(attempt(), attempt()); err != nil {
		t.Fatal(err)
	}
	tr.outageStart = tr.outageStart.Add(-longestOutage)
	err := attempt()
	if arrays, _ := tr.folder.arrays(); !strings.Contains(fmt.Sprint(err), "for 15 minutes: sbatch timed out") || arrays != nil {
		t.Errorf("got %v, and the arrays %v are left", err, arrays)
	}
}

// BenchmarkPlan schedules 160,000 runs, and writes the job arrays for all of them.
func BenchmarkPlan(b *testing.B) {
	for b.Loop() {
		f := folder(b.TempDir())
		for tasks := range slices.Chunk(batch(generated(40_000, 300*time.Second)), 1000) {
			resources(tasks, nil)
			if _, err := f.writeArray(plan.ThisProgram(), tasks); err != nil {
				b.Fatal(err)
			}
		}
	}
}
