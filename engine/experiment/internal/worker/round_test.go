package worker

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// scripted plays a round whose presets are letters, and whose turns take the given times. A negative time is
// the verdict FALSE, and a preset that has no time left is interrupted. It returns the order of the turns.
func scripted(presets string, times map[string][]float64) (order string, stored map[string]record.Record, err error) {
	stored = map[string]record.Record{}
	var runs []plan.Run
	for name := range strings.SplitSeq(presets, "") {
		runs = append(runs, plan.Run{Config: &plan.Config{Preset: name}})
	}
	r := round{patience: time.Hour, store: func(run plan.Run, result record.Record) error {
		stored[run.Config.Preset] = result
		return nil
	}}
	r.runOnce = func(run plan.Run) (record.Record, error) {
		name := run.Config.Preset
		if len(times[name]) == 0 {
			return record.Record{}, context.Canceled
		}
		result := record.Record{Outcome: record.Solved, Verdict: engine.True, Seconds: math.Abs(times[name][0]), Timings: 1}
		if times[name][0] < 0 {
			result.Verdict = engine.False
		}
		order, times[name] = order+name, times[name][1:]
		return result, nil
	}
	err = r.play(runs)
	return order, stored, err
}

func TestShortRunsTakeTurnsUntilTheyAreStable(t *testing.T) {
	order, stored, err := scripted("abcde", map[string][]float64{
		"a": {1e-3, 1e-3, 1.01e-3},
		"b": {9e-3, 2e-3, 2e-3, 2e-3},
		"c": {3},
		"d": {1e-3, 2e-3, 3e-3, 4e-3, 5e-3, 6e-3, 7e-3, 8e-3, 9e-3},
		"e": {0.04, 0.06, 0.08},
	})
	if err != nil || order != "abcde"+"abde"+"abde"+"bd"+"ddddd" {
		t.Errorf("the turns are %s, %v", order, err)
	}
	for name, want := range map[string][3]float64{"a": {1e-3, 1e-5, 3}, "b": {2e-3, 0, 4}, "c": {3, 0, 1}, "d": {5e-3, 3e-3, 9}, "e": {0.06, 0.02, 3}} {
		if r := stored[name]; r.Seconds != want[0] || math.Abs(r.NoiseSeconds-want[1]) > 1e-12 || r.Timings != int(want[2]) {
			t.Errorf("%s: %g s ± %g from %d checks, want %v", name, r.Seconds, r.NoiseSeconds, r.Timings, want)
		}
	}
}

func TestAnInterruptKeepsTheRunsThatWait(t *testing.T) {
	_, stored, err := scripted("abc", map[string][]float64{"a": {1e-3}, "b": {2e-3}})
	if !errors.Is(err, context.Canceled) || len(stored) != 2 || stored["b"].Seconds != 2e-3 {
		t.Errorf("got %v, %v", stored, err)
	}
}

func TestOppositeVerdictsOfTwoTurnsAreNoVerdict(t *testing.T) {
	_, stored, err := scripted("a", map[string][]float64{"a": {1e-3, -1e-3}})
	if r := stored["a"]; err != nil || r.Verdict != engine.Unknown || r.Outcome != record.Failed {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestShortRunsDoNotWaitForALongOne(t *testing.T) {
	stored := make(chan int, 2)
	r := round{patience: time.Millisecond, store: func(run plan.Run, _ record.Record) error {
		stored <- run.Repeat
		return nil
	}}
	r.runOnce = func(run plan.Run) (record.Record, error) {
		if run.Repeat == 0 {
			return record.Record{Outcome: record.Solved, Seconds: 1e-3}, nil
		}
		// This run ends only when the short one is stored.
		<-stored
		return record.Record{Outcome: record.Timeout}, nil
	}
	if err := r.play([]plan.Run{{Repeat: 0}, {Repeat: 1}}); err != nil || len(stored) != 1 || <-stored != 1 {
		t.Errorf("the long run is not stored last and alone: %v", err)
	}
}
