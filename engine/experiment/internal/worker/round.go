package worker

// This file times short runs until their figure is stable.
//
// One timing of a short check says little, since the machine's speed drifts from moment to moment. So the short
// runs of a round, which has each preset once on one problem, are made again in turns. A slow spell then falls on
// all the presets alike. A run's time is the median of its turns, and its noise says how far they lie from that.

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

const (
	// shortSeconds is the time below which a run is made again.
	shortSeconds = 0.05
	// A run has at least leastTurns. It has more while its noise is above stableShare
	// of its time, up to mostTurns or until they have taken mostSeconds together.
	leastTurns, mostTurns = 3, 9
	stableShare           = 0.03
	mostSeconds           = 0.06
	// patience is how long short runs wait for a long one of their round. Then they are stored
	// as they are, so that the progress shows them and a kill does not lose them.
	patience = time.Second
)

// rounds cuts the runs of a problem where a new repeat begins.
func rounds(runs []plan.Run) [][]plan.Run {
	var all [][]plan.Run
	start := 0
	for i := range runs {
		if i+1 == len(runs) || runs[i+1].Repeat != runs[i].Repeat {
			all, start = append(all, runs[start:i+1]), i+1
		}
	}
	return all
}

// RunAll makes the runs of a problem, and returns their records in the same order.
func (w *Worker) RunAll(ctx context.Context, problem *plan.Problem) ([]record.Record, error) {
	records := make([]record.Record, len(problem.Runs))
	for _, runs := range rounds(problem.Runs) {
		r := round{
			runOnce: func(run plan.Run) (record.Record, error) { return w.Run(ctx, problem, run) },
			store: func(run plan.Run, result record.Record) error {
				records[slices.Index(problem.Runs, run)] = result
				return nil
			},
			// These records are kept together or not at all, so none gains by being stored early.
			patience: math.MaxInt64,
		}
		if err := r.play(runs); err != nil {
			return nil, err
		}
	}
	return records, nil
}

// round makes runs and stores their records. The two functions may be called at the same time.
type round struct {
	runOnce  func(plan.Run) (record.Record, error)
	store    func(plan.Run, record.Record) error
	patience time.Duration

	// waiting are the short runs that are not stored yet.
	waiting []*shortRun
}

// shortRun has the record of a run's first turn, and the times of all.
type shortRun struct {
	run    plan.Run
	first  record.Record
	times  []float64
	checks int
}

// play stores a record for each run. After an interrupt, it still stores those that were made.
func (r *round) play(runs []plan.Run) (err error) {
	defer func() { err = errors.Join(err, r.storeWaiting()) }()
	for _, run := range runs {
		if err := r.firstTurn(run); err != nil {
			return err
		}
	}
	// The short runs are stored together at the end, so that their order does not depend on which was stable first.
	for unstable := slices.Clone(r.waiting); len(unstable) > 0; unstable = unstable[1:] {
		again, err := r.runOnce(unstable[0].run)
		if err != nil {
			return err
		}
		if unstable[0].add(again) {
			unstable = append(unstable, unstable[0])
		}
	}
	return nil
}

func (r *round) firstTurn(run plan.Run) error {
	var storing sync.WaitGroup
	var storeErr error
	storing.Add(1)
	timer := time.AfterFunc(r.patience, func() {
		defer storing.Done()
		storeErr = r.storeWaiting()
	})
	result, err := r.runOnce(run)
	if !timer.Stop() {
		storing.Wait()
	}
	switch {
	case err != nil || storeErr != nil:
	case result.Solved() && result.Seconds < shortSeconds:
		r.waiting = append(r.waiting, &shortRun{run, result, []float64{result.Seconds}, result.Timings})
	default:
		err = r.keep(run, result)
	}
	return errors.Join(storeErr, err)
}

// keep stores a record. If that fails, as on a full disk, nothing more is stored.
func (r *round) keep(run plan.Run, result record.Record) error {
	err := r.store(run, result)
	if err != nil {
		r.waiting = nil
	}
	return err
}

func (r *round) storeWaiting() error {
	waiting := r.waiting
	r.waiting = nil
	for _, s := range waiting {
		if err := r.keep(s.run, s.record()); err != nil {
			return err
		}
	}
	return nil
}

// add takes another turn's record, and reports whether the run needs a further turn.
func (s *shortRun) add(again record.Record) bool {
	switch {
	case again.Solved() && again.Answer() != s.first.Answer(), again.Reason == errDifferentAnswers.Error():
		s.first.Verdict, s.first.Value = engine.Unknown, ""
		s.first.Outcome, s.first.Reason = record.Failed, errDifferentAnswers.Error()
		return false
	case !again.Solved():
		return false
	}
	s.times, s.checks = append(s.times, again.Seconds), s.checks+again.Timings
	spent := 0.0
	for _, seconds := range s.times {
		spent += seconds
	}
	soFar := s.record()
	return len(s.times) < leastTurns || soFar.NoiseSeconds > stableShare*soFar.Seconds && len(s.times) < mostTurns && spent < mostSeconds
}

// record has the counts and the memory of the first turn.
func (s *shortRun) record() record.Record {
	result := s.first
	times := slices.Sorted(slices.Values(s.times))
	result.Seconds, result.Timings = times[(len(times)-1)/2], s.checks
	for i := range times {
		times[i] = math.Abs(times[i] - result.Seconds)
	}
	slices.Sort(times)
	// Three in four of the turns lie within the noise, so among four or more one stall of the machine does not count.
	result.NoiseSeconds = times[(3*len(times)-1)/4]
	return result
}
