package symbolic

// One order may need a thousand times the work of another, and only a trial tells which. So orders race. Each saturation
// is a coroutine that pauses after its turn and says how many markings it has found. The one that has found most leads, and
// as a rule gets most of the work. The others are ranked by how much sooner or later than the leader they have come as far
// as they are. A part of the work goes into new runners, which take the place of the last.

import (
	"cmp"
	"math"
	"slices"

	"enpac/engine/internal/budget"
)

// The race is given up once limits have ended mostLimited runners.
const mostRunners, mostLimited = 8, 3

type race struct {
	budget *budget.Budget
	field  *field
	// runners are sorted by rank.
	runners []*runner
	// newDebt is to the new runners what a runner's debt is to it.
	newDebt float64
	// limited counts the runners that a limit has ended, and limit is the last of those.
	limited int
	limit   error
}

func (r *race) run() (*Reachable, error) {
	defer func() {
		for _, u := range r.runners {
			u.stop()
		}
	}()
	for r.budget.Err() == nil {
		u, err := r.turn()
		switch {
		case err != nil:
			return nil, err
		case u == nil:
			continue
		case u.result != nil:
			return u.result, nil
		case u.err != nil:
			r.limited++
			r.limit = u.err
			r.runners = slices.DeleteFunc(r.runners, func(other *runner) bool { return other == u })
			if !budget.IsLimit(u.err) || r.limited == mostLimited {
				return nil, u.err
			}
		}
		r.rank()
	}
	return nil, r.budget.Err()
}

// turn runs the runner with the least debt, or a new one. It returns nil if there was no new one to be had this time.
func (r *race) turn() (*runner, error) {
	before := r.budget.Done()
	rank := r.next()
	if rank >= 0 {
		u := r.runners[rank]
		u.run(before)
		u.debt += float64(r.budget.Done()-before) / share(rank, u.pace)
		return u, nil
	}
	var leader *runner
	if len(r.runners) > 0 {
		leader = r.runners[0]
	}
	u, err := r.field.enter(leader)
	if u == nil && err == nil && leader == nil {
		// Every runner has met a limit, and no other is in sight.
		err = r.limit
	}
	if u != nil {
		u.debt = r.newDebt
		r.runners = append(r.runners, u)
		u.run(before)
	}
	// The longer no new runner has won, the less the next one promises.
	const firstShare, halvedAfter = 0.7, budget.Second
	r.newDebt += float64(r.budget.Done()-before) / firstShare * (1 + float64(before)/float64(halvedAfter))
	return u, err
}

// share returns a runner's part of the work, where the leader has 1. One that only keeps pace gets little, as it could gain
// little. One that is several times faster gets more than the leader, so that it soon overtakes.
func share(rank int, pace float64) float64 {
	if rank == 0 {
		return 1
	}
	promise := min(max(pace, 0.5), 4) / 2
	return promise * promise * promise / float64(rank)
}

// next returns the rank of the runner whose turn it is, or -1 for a new one.
func (r *race) next() int {
	next, least := -1, r.newDebt
	if r.cramped() {
		least = math.Inf(1)
	}
	for rank, u := range r.runners {
		if u.debt < least {
			next, least = rank, u.debt
		}
	}
	return next
}

// cramped reports whether memory is so short that what is left should go to the leader.
func (r *race) cramped() bool {
	return r.budget.Limit() > 0 && r.budget.Used() > r.budget.Limit()/4*3
}

// rank sorts the runners, and drops the last ones if there are too many.
func (r *race) rank() {
	if len(r.runners) == 0 {
		return
	}
	leader := slices.MaxFunc(r.runners, func(a, b *runner) int { return cmp.Compare(a.last().found, b.last().found) })
	for _, u := range r.runners {
		u.pace = leader.workFor(u.last().found) / float64(u.last().work+1)
	}
	leader.pace = math.Inf(1)
	slices.SortStableFunc(r.runners, func(a, b *runner) int { return cmp.Compare(b.pace, a.pace) })
	for last := len(r.runners) - 1; last >= mostRunners || last > 0 && r.cramped(); last-- {
		r.runners[last].stop()
		r.runners = r.runners[:last]
	}
}
