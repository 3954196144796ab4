package walk

import (
	"slices"

	"enpac/engine/internal/explicit/plan"
)

// route is what is left of a plan. A walk goes round its legs, and fires those that it can.
type route struct {
	legs []leg
	// The walk is at cursor, and has passed over idle legs since it last fired.
	cursor, idle int
	// burst fires a leg as often as it can before going on. A serial route also ends at the first leg that it cannot fire.
	burst, serial bool
	// tried lists the transitions of the plan that have been enabled, and fired counts the firings that were kept.
	tried []int32
	fired int
}

type leg struct {
	plan.Step
	tried bool
}

// take replaces the plan.
func (r *route) take(steps []plan.Step) {
	*r = route{legs: r.legs[:0], tried: r.tried[:0], burst: r.burst, serial: r.serial}
	for _, step := range steps {
		r.legs = append(r.legs, leg{Step: step})
	}
}

// follow fires the next leg that is enabled and leaves the automaton a state, and returns its transition or -1.
func (r *route) follow(j *automatonJudge) int32 {
	for ; r.idle < len(r.legs) && j.Meter.Spend(1); r.cursor, r.idle = r.cursor+1, r.idle+1 {
		if r.cursor >= len(r.legs) && !r.turn() {
			break
		}
		l := &r.legs[r.cursor]
		if r.serial && r.fired > 0 && !l.tried && !j.IsEnabled(l.Transition) {
			break
		}
		if l.Times == 0 || !j.IsEnabled(l.Transition) || !j.Fire(l.Transition) {
			continue
		}
		j.Meter.Spend(12)
		if !l.tried {
			l.tried, r.tried = true, append(r.tried, l.Transition)
		}
		if _, viable := j.rate(false); !viable {
			j.Undo()
			continue
		}
		l.Times--
		r.fired, r.idle = r.fired+1, 0
		if !r.burst {
			r.cursor++
		}
		return l.Transition
	}
	return -1
}

// turn goes back to the first leg, and drops those that are done. It reports whether any is left.
func (r *route) turn() bool {
	before := len(r.legs)
	r.legs = slices.DeleteFunc(r.legs, func(l leg) bool { return l.Times == 0 })
	r.cursor, r.idle = 0, max(r.idle-(before-len(r.legs)), 0)
	return len(r.legs) > 0
}
