package prove

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// Initial simplifies f by the markings that the first few firings reach. It leaves constants
// for the rewriter to fold, and returns f itself if it learns nothing.
//
// It is sound because a subformula under k operators X is read only after exactly k firings,
// so an atom there may be replaced by the value that it has in all those markings.
func Initial(b *budget.Budget, net *petri.Net, f *ltl.Formula) *ltl.Formula {
	nodes := f.Subformulas()
	if len(nodes) > maxNodes {
		return f
	}
	meter := b.Meter(lp.StepCost)
	defer meter.Close()
	u := &unrolling{meter: meter, rules: invariant.Rules(meter, net), done: map[position]*ltl.Formula{}, temporal: map[*ltl.Formula]bool{}}
	for _, g := range nodes {
		u.temporal[g] = g.Op.Temporal() || slices.ContainsFunc(g.Args, func(arg *ltl.Formula) bool { return u.temporal[arg] })
	}
	u.levels = [][]arrival{{{net.InitialMarking(), noStep}}}
	u.firings = hasFired(f)
	u.work = min(maxUnrollingWork, 200*(len(net.Places)+len(net.Transitions))*len(net.Transitions)+1000)
	return u.simplify(f, 0)
}

const (
	maxUnrollingWork = 1_000_000
	maxLevels        = 128
	maxNodes         = 4096
)

type position struct {
	formula *ltl.Formula
	level   int
}

// arrival is a marking, and the transition that has led to it or noStep.
type arrival struct {
	marking petri.Marking
	by      int
}

const noStep = -1

type unrolling struct {
	meter *budget.Meter
	rules []petri.Rule
	// levels[k] holds the markings after exactly k steps.
	levels [][]arrival
	// firings is set if the formula tells apart the steps that lead to one marking.
	firings bool
	work    int
	done    map[position]*ltl.Formula
	// temporal marks the subformulas that have a temporal operator in them.
	temporal map[*ltl.Formula]bool
}

// reach reports whether the level is known, after computing it if the work allows.
func (u *unrolling) reach(level int) bool {
	for len(u.levels) <= level && len(u.levels) < maxLevels && u.work > 0 {
		if next := u.successors(u.levels[len(u.levels)-1]); next != nil {
			u.levels = append(u.levels, next)
		} else {
			u.work = 0
		}
	}
	return level < len(u.levels)
}

// successors returns nil if they are too many, or one of them overflows.
func (u *unrolling) successors(arrivals []arrival) (next []arrival) {
	seen := map[string]bool{}
	var key []byte
	add := func(m petri.Marking, by int) {
		if !u.firings {
			by = noStep
		}
		key = binary.AppendVarint(key[:0], int64(by))
		for _, tokens := range m {
			key = binary.AppendUvarint(key, uint64(tokens))
		}
		u.work -= len(m) + 20
		u.meter.Spend(len(m) + 20)
		if !seen[string(key)] {
			u.meter.Hold(10*len(m) + 64)
			seen[string(key)], next = true, append(next, arrival{slices.Clone(m), by})
		}
	}
	var successor petri.Marking
	for _, at := range arrivals {
		m, dead := at.marking, true
		for t := range u.rules {
			u.work--
			if !u.rules[t].Enabled(m) {
				continue
			}
			successor, dead = append(successor[:0], m...), false
			if u.work < 0 || !u.rules[t].Fire(successor) {
				return nil
			}
			add(successor, t)
		}
		if dead {
			add(m, noStep)
		}
		if !u.meter.Spend(len(u.rules)) {
			return nil
		}
	}
	return next
}

// simplify returns a formula that agrees with f at this position of every run.
func (u *unrolling) simplify(f *ltl.Formula, level int) *ltl.Formula {
	if isConstant(f) || !u.meter.Spend(100) || !u.reach(level) {
		return f
	}
	g, ok := u.done[position{f, level}]
	if !ok {
		g = u.simplifyRoot(f, level)
		u.done[position{f, level}] = g
	}
	return g
}

func (u *unrolling) simplifyRoot(f *ltl.Formula, level int) *ltl.Formula {
	if !u.temporal[f] && !tooLarge(f) {
		if value, constant := u.valueAt(f, level); constant {
			return ltl.Constant(value)
		}
	}
	switch f.Op {
	case ltl.Atomic:
		return f
	case ltl.Next:
		if operand := u.simplify(f.Args[0], level+1); u.waits(operand, level) {
			return operand
		}
		return rebuild(f, func(arg *ltl.Formula) *ltl.Formula { return u.simplify(arg, level+1) })
	}
	if f.Op.Temporal() {
		return u.unfold(f, level)
	}
	return rebuild(f, func(arg *ltl.Formula) *ltl.Formula { return u.simplify(arg, level) })
}

// expansion returns the parts of a formula with a temporal operator other than X. The formula is
// "right or (left and X f)" if decisive is true, and "right and (left or X f)" if it is false.
func expansion(f *ltl.Formula) (left, right *ltl.Formula, decisive ltl.Op) {
	switch f.Op {
	case ltl.Finally:
		return ltl.Constant(true), f.Args[0], ltl.True
	case ltl.Globally:
		return ltl.Constant(false), f.Args[0], ltl.False
	case ltl.Release:
		return f.Args[0], f.Args[1], ltl.False
	}
	return f.Args[0], f.Args[1], ltl.True
}

// waits reports whether f is the same as X f at this level. Dropping such an X often makes
// a formula stutter-invariant, which allows reductions.
func (u *unrolling) waits(f *ltl.Formula, level int) bool {
	if !f.Op.Temporal() || f.Op == ltl.Next {
		return false
	}
	left, right, decisive := expansion(f)
	right = u.simplify(right, level)
	return isConstant(right) && right.Op != decisive && u.simplify(left, level).Op == decisive
}

func (u *unrolling) unfold(f *ltl.Formula, level int) *ltl.Formula {
	left, right, decisive := expansion(f)
	right = u.simplify(right, level)
	if right.Op == decisive {
		return right
	}
	left = u.simplify(left, level)
	if isConstant(left) && left.Op != decisive {
		return right
	}
	switch later := u.simplify(f, level+1); {
	case !isConstant(later):
		return f
	case later.Op != decisive:
		return right
	case decisive == ltl.True:
		return fold(ltl.New(ltl.Or, right, left))
	default:
		return fold(ltl.New(ltl.And, right, left))
	}
}

func (u *unrolling) valueAt(f *ltl.Formula, level int) (value, constant bool) {
	for i, at := range u.levels[level] {
		here := evaluate(f, func(a *ltl.Atom) bool {
			return u.meter.Spend(8+a.Size(len(u.rules))) && (a.FiredBy(at.by) || a.Holds(u.rules, at.marking))
		})
		if i > 0 && here != value || u.meter.Err() != nil {
			return false, false
		}
		value = here
	}
	return value, true
}
