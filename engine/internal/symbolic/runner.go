package symbolic

import (
	"iter"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/order"
	"enpac/engine/petri"
)

// plan is a way to saturate.
type plan struct {
	order  order.Order
	tactic tactic
}

// runner is a saturation that can be paused.
type runner struct {
	plan
	// resume lets it run until its work has come to turnEnd. It reports false once result or err is set.
	resume  func() (progress, bool)
	stop    func()
	turnEnd int64
	result  *Reachable
	err     error

	history []progress
	// pace is the work that the leader took to come as far, divided by its own.
	pace float64
	// debt is its work divided by its shares.
	debt float64
}

// progress says that a saturation has found 2^found markings with so much work.
type progress struct {
	work  int64
	found float64
}

// newRunner returns a runner that has not started. The caller must stop it.
func newRunner(b *budget.Budget, p plan, initial petri.Marking, rules []petri.Rule) *runner {
	u := &runner{plan: p}
	u.resume, u.stop = iter.Pull(func(pause func(progress) bool) {
		s := NewSpace(b, p.order, len(initial))
		defer s.Close()
		start := s.Only(initial)
		job := s.newSaturation(s.Events(rules), p.tactic)
		// The first turn has to be worth what it took to prepare.
		prepared := s.Meter.Steps()
		job.pauseAt = prepared + max(u.turnEnd, prepared)
		job.pause = func() {
			if !pause(progress{s.Meter.Steps() - prepared, job.found()}) {
				s.Meter.Fail(budget.ErrSpent)
			}
			job.pauseAt = prepared + u.turnEnd
		}
		diagram := s.Export(job.run(start), len(s.Levels))
		if u.err = s.Err(); u.err == nil {
			u.result = &Reachable{Encoding: s.Encoding, Diagram: diagram}
		}
	})
	return u
}

// run gives the runner a turn, which grows with its own work and with that of the race.
func (u *runner) run(raceWork budget.Work) {
	const shortestTurn = budget.Millisecond / 2
	done := u.last().work
	u.turnEnd = done + max(done/4, int64(max(shortestTurn, raceWork/200)))
	if p, running := u.resume(); running {
		p.found = max(p.found, u.last().found)
		u.history = append(u.history, p)
	}
}

func (u *runner) last() progress {
	if len(u.history) == 0 {
		return progress{}
	}
	return u.history[len(u.history)-1]
}

// workFor returns about the work with which the runner had found so much.
func (u *runner) workFor(found float64) float64 {
	var before progress
	for _, p := range u.history {
		if p.found >= found && p.found > before.found {
			return float64(before.work) + float64(p.work-before.work)*(found-before.found)/(p.found-before.found)
		}
		before = p
	}
	return float64(before.work)
}
