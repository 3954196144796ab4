package experiment_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"enpac/engine"
	"enpac/engine/experiment"
)

// sameRecords ignores the order, since a journal has the runs in the order in which they ended.
func sameRecords(a, b []experiment.Record) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(r experiment.Record) bool { return !slices.Contains(b, r) })
}

func TestOnlyTheSameRunIsTakenFromTheJournal(t *testing.T) {
	dir := t.TempDir()
	journal := filepath.Join(dir, "runs.jsonl")
	write(t, dir, "n.net", staying)
	write(t, dir, "f.ltl", "G p\n")
	again := func(reused int, warning string, options ...string) *experiment.Report {
		t.Helper()
		report := run(t, specIn(t, dir, append([]string{"nets=n.net", "formulas=f.ltl", "presets=ori,dyn", "journal=runs.jsonl"}, options...)...))
		if report.Reused != reused || (warning == "") != (report.Warnings == nil) {
			t.Errorf("%v reuses %d runs, want %d; warnings: %v", options, report.Reused, reused, report.Warnings)
		}
		wantText(t, report.Warnings, warning)
		return report
	}
	first := again(0, "")
	if second := again(2, ""); !slices.Equal(first.Records, second.Records) {
		t.Errorf("%+v came back as %+v", first.Records, second.Records)
	}
	again(2, "", "threads=7")
	again(2, "", "seed=7")
	again(2, "", "repeat=2", "presets=ori,dyn,hba", "jobs=2")
	wantEachRunOnce(t, journal, 6)

	again(0, "the settings changed: 2", "timeout=7s")
	again(0, "the settings changed: 2", "memory=100MB")
	text, err := os.ReadFile(journal)
	check(t, err)
	write(t, dir, "runs.jsonl", strings.ReplaceAll(string(text), `"version":"`, `"version":"old`))
	again(0, "the version of enpac changed: 2")
	write(t, dir, "f.ltl", "G !q\n")
	again(0, "the formula changed: 2")
	write(t, dir, "n.net", leaving)
	last := again(0, "the net changed: 2")
	wantVerdicts(t, last, "n f-00 ori FALSE; n f-00 dyn FALSE")

	read, err := experiment.Read(journal)
	check(t, err)
	if !sameRecords(read.Records, last.Records) {
		t.Errorf("the journal reads as %+v", read.Records)
	}
	wantText(t, read.Warnings, "runs left out because later ones")
}

func TestOnlyAnotherSeedThanTheDefaultIsInTheKey(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "n.net", staying)
	write(t, dir, "f.ltl", "G p\n")
	for _, c := range []struct {
		seed   string
		reused int
	}{{"seed=0", 0}, {"seed=7", 0}, {"seed=0", 1}} {
		report := run(t, specIn(t, dir, "nets=n.net", "formulas=f.ltl", "presets=best", "journal=runs.jsonl", c.seed))
		if settings := report.Records[0].Settings; report.Reused != c.reused || strings.Contains(settings, "seed") != (c.seed == "seed=7") {
			t.Errorf("%s reuses %d runs, and has the settings %s", c.seed, report.Reused, settings)
		}
	}
}

func TestTheJournalReadsAsTheLastExperimentAfterAnEditIsUndone(t *testing.T) {
	type setup struct{ net, formula, option string }
	original := setup{staying, "G p", "timeout=9s"}
	for name, edited := range map[string]setup{
		"net":      {leaving, "G p", "timeout=9s"},
		"formula":  {staying, "G q", "timeout=9s"},
		"settings": {staying, "G p", "timeout=8s"},
	} {
		dir := t.TempDir()
		journal := filepath.Join(dir, "j")
		for step, s := range []setup{original, edited, original, edited, original, original} {
			write(t, dir, "n.net", s.net)
			write(t, dir, "f.ltl", s.formula)
			lines := runsIn(journal)
			report := run(t, specIn(t, dir, "nets=n.net", "formulas=f.ltl", "presets=ori,dyn", "repeat=2", "journal=j", s.option))
			if got := read(t, journal).Records; !sameRecords(got, report.Records) || step >= 2 && report.Reused != 4 {
				t.Errorf("%s, step %d: %d runs reused; compare gives %+v\nand the journal %+v", name, step, report.Reused, report.Records, got)
			}
			if step == 5 && runsIn(journal) != lines {
				t.Errorf("%s: running again without an edit changes the journal", name)
			}
		}
		wantText(t, read(t, journal).Warnings, "setting or version: 4")
	}
}

func TestPresetsTakeTurns(t *testing.T) {
	dir := t.TempDir()
	run(t, specIn(t, dir, "nets=example:mutex", "formulas=G F crit0", "presets=ori,dyn,hba", "repeat=2", "journal=j"))
	text, err := os.ReadFile(filepath.Join(dir, "j"))
	check(t, err)
	var order []string
	for _, rest := range strings.Split(string(text), `"preset":"`)[1:] {
		order = append(order, rest[:3])
	}
	wantText(t, order, "[ori dyn hba dyn hba ori]")
}

// stuck makes two quick runs, and then one that goes on until it is stopped.
func stuck() []string {
	return []string{"nets=example:kanban(1)," + endless, "formulas=G !deadlock", "presets=ori,dyn", "timeout=off", "journal=runs.jsonl"}
}

func TestAnInterruptKeepsWhatFinished(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var waiting experiment.Progress
	report, err := experiment.Run(ctx, specIn(t, dir, stuck()...), func(p experiment.Progress) {
		if p.Done == 2 && ctx.Err() == nil {
			waiting = p
			_, err := experiment.Run(ctx, specIn(t, dir, stuck()...), nil)
			wantText(t, err, "another experiment is writing this journal")
			cancel()
		}
	})
	if !errors.Is(err, context.Canceled) || report.Planned != 4 || waiting.Remaining <= 0 {
		t.Fatalf("got %v after %+v", err, waiting)
	}
	wantVerdicts(t, report, "kanban(1) G !deadlock ori TRUE; kanban(1) G !deadlock dyn TRUE")
	wantEachRunOnce(t, filepath.Join(dir, "runs.jsonl"), 2)
}

// childVariable makes this test program run an experiment: a folder, and then options, one to a line.
const childVariable = "ENPAC_TEST_EXPERIMENT"

func TestMain(m *testing.M) {
	experiment.ServeIfWorker()
	lines := strings.Split(os.Getenv(childVariable), "\n")
	if len(lines) == 1 {
		os.Exit(m.Run())
	}
	spec := experiment.NewSpec(engine.DefaultOptions())
	spec.Dir = lines[0]
	var err error
	for _, option := range lines[1:] {
		key, value, _ := strings.Cut(option, "=")
		err = errors.Join(err, spec.Set(key, value))
	}
	_, runErr := experiment.Run(context.Background(), spec, nil)
	fmt.Println(errors.Join(err, runErr))
}

func childEnv(dir string, options []string) []string {
	return append(os.Environ(), childVariable+"="+dir+"\n"+strings.Join(options, "\n"))
}

// startChild starts an experiment in another process, and returns what kills it.
func startChild(t *testing.T, dir string, options ...string) (pid int, kill func()) {
	child := exec.Command(os.Args[0])
	child.Env = childEnv(dir, options)
	check(t, child.Start())
	kill = func() {
		_ = child.Process.Kill()
		_ = child.Wait()
	}
	t.Cleanup(kill)
	return child.Process.Pid, kill
}

func waitFor(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting for ", what)
		}
	}
}

func runsIn(journal string) int {
	text, _ := os.ReadFile(journal)
	return strings.Count(string(text), "\n")
}

func TestAKilledExperimentResumes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	journal := filepath.Join(dir, "runs.jsonl")
	options := []string{"nets=" + endless, slowFormulas(6), "presets=ori,dyn", "timeout=50ms", "journal=runs.jsonl"}
	_, kill := startChild(t, dir, options...)
	waitFor(t, "two runs", func() bool { return runsIn(journal) >= 2 })
	kill()
	finished := runsIn(journal)
	before, err := os.ReadFile(journal)
	check(t, err)
	write(t, dir, "runs.jsonl", string(before)+`{"format":1,"net":"kan`)

	if report := run(t, specIn(t, dir, options...)); report.Reused != finished {
		t.Errorf("%d runs had finished, and %d were reused", finished, report.Reused)
	}
	wantEachRunOnce(t, journal, 12)
}

func TestNoWorkerOutlivesItsParent(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the test looks for the workers under /proc")
	}
	t.Parallel()
	dir := t.TempDir()
	parent, kill := startChild(t, dir, stuck()...)
	waitFor(t, "the quick runs", func() bool { return runsIn(filepath.Join(dir, "runs.jsonl")) == 2 })
	statuses, err := filepath.Glob("/proc/[0-9]*/status")
	check(t, err)
	holds := func(path, text string) bool {
		status, _ := os.ReadFile(path)
		return strings.Contains(string(status), text)
	}
	workers := slices.DeleteFunc(statuses, func(path string) bool { return !holds(path, fmt.Sprintf("PPid:\t%d\n", parent)) })
	if len(workers) != 1 {
		t.Fatalf("the workers are %v", workers)
	}
	kill()
	waitFor(t, "the worker to end", func() bool { return !holds(workers[0], "State:") || holds(workers[0], "zombie") })
}

func TestAFullDiskLosesNoRun(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the test needs ulimit")
	}
	t.Parallel()
	dir, spare := t.TempDir(), t.TempDir()
	options := []string{"nets=example:mutex", "formulas=G F crit0", "repeat=3", "journal=runs.jsonl"}
	child := exec.Command("sh", "-c", `ulimit -f 4 && exec "$0"`, os.Args[0])
	child.Env = append(childEnv(dir, options), "TMPDIR="+spare)
	output, err := child.CombinedOutput()
	check(t, err)
	wantText(t, string(output), "its journal cannot be written")
	rescued, _ := filepath.Glob(filepath.Join(spare, "*.jsonl"))
	if len(rescued) != 1 {
		t.Fatalf("no run was rescued: %s", output)
	}
	wantText(t, string(output), rescued[0])
	wantEachRunOnce(t, rescued[0], 1)

	journal := filepath.Join(dir, "runs.jsonl")
	if written := runsIn(journal); written == 0 || run(t, specIn(t, dir, options...)).Reused != written {
		t.Errorf("the %d runs that were written are not reused", written)
	}
	wantEachRunOnce(t, journal, 12)
}
