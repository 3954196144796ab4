package worker

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

func TestMain(m *testing.M) {
	if os.Getenv(RoleVariable) == Role {
		Serve()
	}
	os.Exit(m.Run())
}

// problem returns one run under ORI, with settings such as timeout=1s.
func problem(t *testing.T, source, formula string, settings ...string) *plan.Problem {
	t.Helper()
	options := engine.DefaultOptions()
	for _, setting := range append([]string{"preset=ori"}, settings...) {
		key, value, _ := strings.Cut(setting, "=")
		if err := options.Set(key, value); err != nil {
			t.Fatal(err)
		}
	}
	request := plan.Request{Nets: []string{source}, Formulas: []string{formula}, Options: options}
	problems, _, err := request.Problems(t.Context(), func(string) {})
	if err != nil {
		t.Fatal(err)
	}
	plan.Schedule(problems, []*plan.Config{plan.NewConfig("ori", plan.ThisProgram().Version, options, false)}, 1)
	return &problems[0]
}

func easy(t *testing.T) *plan.Problem { return problem(t, "example:philosophers(3)", "G F eat0") }

func endless(t *testing.T, settings ...string) *plan.Problem {
	return problem(t, "example:kanban(50)", "G !deadlock", settings...)
}

func run(t *testing.T, w *Worker, p *plan.Problem, want record.Outcome) record.Record {
	t.Helper()
	r, err := w.Run(t.Context(), p, p.Runs[0])
	if err != nil || r.Outcome != want || r.Validate() != nil || r.Key() != p.Key(p.Runs[0]) {
		t.Fatalf("want the outcome %s, got %+v, %v", want, r, err)
	}
	return r
}

// started returns a worker whose child is up.
func started(t *testing.T) *Worker {
	w := &Worker{}
	t.Cleanup(w.Close)
	run(t, w, easy(t), record.Solved)
	return w
}

func TestOneChildLoadsANetOnce(t *testing.T) {
	w := started(t)
	child := w.process
	first, second := run(t, w, easy(t), record.Solved), run(t, w, easy(t), record.Solved)
	if w.process != child || first.LoadSeconds != second.LoadSeconds || first.Verdict != engine.False || first.Seconds <= 0 || first.Node == "" {
		t.Errorf("runs %+v and %+v", first, second)
	}
}

func TestLimitsAndBadInputAreOutcomes(t *testing.T) {
	for _, w := range []*Worker{started(t), {inProcess: true}} {
		run(t, w, endless(t, "timeout=20ms"), record.Timeout)
		run(t, w, endless(t, "memory=1MB"), record.OutOfMemory)
		if r := run(t, w, endless(t, "encoding=nupn"), record.Failed); r.Provisional() || r.Reason == "" {
			t.Errorf("an encoding that does not apply gives %+v", r)
		}
	}
}

func TestANetThatChangedIsNotRunUnderItsOldHash(t *testing.T) {
	path := filepath.Join(t.TempDir(), "n.net")
	write := func(text string) {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	write("pl p (1)\ntr t p -> p\n")
	p := problem(t, path, "G p")
	write("pl p (1)\ntr t p -> q\n")
	if r := run(t, started(t), p, record.Failed); !r.Provisional() || !strings.Contains(r.Reason, "n.net has changed") {
		t.Errorf("got %+v", r)
	}
}

func TestACrashCostsOneRun(t *testing.T) {
	t.Parallel()
	w := started(t)
	if err := w.process.command.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	// Another process of this machine may meet the OOM killer meanwhile.
	w.process.oomKillsBefore = 1 << 62
	run(t, w, easy(t), record.Crashed)
	run(t, w, easy(t), record.Solved)
}

func TestAnInterruptedRunHasNoRecord(t *testing.T) {
	killed, p := started(t), endless(t)
	_ = killed.process.command.Process.Kill()
	for _, w := range []*Worker{started(t), killed, {inProcess: true}} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		r, err := w.Run(ctx, p, p.Runs[0])
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) || w.process != nil {
			t.Errorf("got %+v, %v", r, err)
		}
	}
}

func TestAChildWithWorkLeftOverIsReplaced(t *testing.T) {
	t.Parallel()
	if waitForGoroutines(0) || !waitForGoroutines(1<<20) {
		t.Error("running goroutines are miscounted")
	}
	w, p := started(t), endless(t)
	finished := p.NewRecord(p.Runs[0])
	finished.Outcome = record.Timeout
	go func(replies chan reply) { replies <- reply{Record: &finished, StillWorking: true} }(w.process.replies)
	if run(t, w, p, record.Timeout); w.process != nil {
		t.Error("the child is kept")
	}
}

func TestShortChecksAreRepeated(t *testing.T) {
	timed := func(seconds ...float64) record.Record {
		var r record.Record
		calls := 0
		err := measure(&r, func() (engine.Result, error) {
			time.Sleep(shortestTiming)
			calls++
			return engine.Result{Verdict: engine.True, Effort: engine.Effort{Seconds: seconds[calls-1]}}, nil
		}, func() int64 { return int64(calls) })
		if err != nil || r.Timings != len(seconds) || r.PeakRSSBytes != 1 {
			t.Errorf("checks of %v s give %+v, %v", seconds, r, err)
		}
		return r
	}
	if long, short, unseen := timed(0.5), timed(9e-4, 1e-5, 2e-5), timed(0, 0, 0); long.Seconds != 0.5 || short.Seconds != 2e-5 || unseen.Seconds <= 0 {
		t.Errorf("times of %v, %v and %v s", long.Seconds, short.Seconds, unseen.Seconds)
	}
}

func TestOppositeVerdictsOfOneRunAreNoVerdict(t *testing.T) {
	var r record.Record
	verdicts := []engine.Verdict{engine.True, engine.False}
	err := measure(&r, func() (result engine.Result, _ error) {
		result.Verdict, verdicts = verdicts[0], verdicts[1:]
		return result, nil
	}, func() int64 { return 0 })
	if err == nil || r.Verdict != engine.Unknown {
		t.Errorf("got %+v, %v", r, err)
	}
}
