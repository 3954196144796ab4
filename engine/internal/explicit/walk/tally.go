// A tally ticks off the conditions that hold somewhere along its walks, for questions with thousands of them, such as whether
// each transition can fire. A step evaluates only the conditions that are left and that read a place which it changes.
// As in a fuzzer, many walks start from a marking that has brought news, and many head for a condition that is left (aim.go).

package walk

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Tally knows which conditions it has seen. Once its meter has ended, it sees no more.
type Tally struct {
	chooser
	meter   *budget.Meter
	initial petri.Marking

	circuit *circuit.Circuit
	// A gate's value is current if it was evaluated at this time.
	values      []bool
	evaluatedAt []uint64
	now         uint64

	seen []bool
	left int
	// readers lists the conditions that read each place. The last entry has those that ask for a deadlock.
	readers [][]int32
	// spent is the work that went into the walks of each length.
	spent [bits.UintSize]int64

	// finds are the latest markings that have ticked something off, and foundAt is the meter's count at the last.
	finds   []petri.Marking
	foundAt int64
	aim     aim
}

// NewTally returns a tally that has seen the initial marking. The meter's step is tokengame.StepCost.
func NewTally(m *budget.Meter, net *petri.Net, rules []petri.Rule, conditions []*ltl.Formula) *Tally {
	const gateBytes, gateSteps = 150, 100
	c := circuit.New(conditions)
	m.Hold(gateBytes * len(c.Gates))
	m.Spend(gateSteps * len(c.Gates))
	t := &Tally{meter: m, initial: net.InitialMarking(), circuit: c, values: make([]bool, len(c.Gates)), evaluatedAt: make([]uint64, len(c.Gates)),
		seen: make([]bool, len(conditions)), left: len(conditions), readers: budget.Make[[]int32](m, len(net.Places)+1)}
	t.chooser = newChooser(tokengame.New(m, net, rules, c.Atoms), m.Budget().Rand(2, 0))
	for i := 0; i < len(conditions) && m.Err() == nil; i++ {
		t.now++
		if !t.tick(int32(i)) {
			t.now++
			t.register(int32(i), c.Roots[i])
		}
	}
	return t
}

// register makes the condition a reader of the places below a gate.
func (t *Tally) register(condition int32, gate int) {
	if t.evaluatedAt[gate] == t.now {
		return
	}
	t.evaluatedAt[gate] = t.now
	read := func(place int) {
		if list := t.readers[place]; t.meter.Spend(4) && (len(list) == 0 || list[len(list)-1] != condition) && t.meter.Hold(8) {
			t.readers[place] = append(list, condition)
		}
	}
	for _, arg := range t.circuit.Gates[gate].Args {
		t.register(condition, arg)
	}
	atom := t.circuit.Gates[gate].Atom
	if atom == nil {
		return
	}
	for _, term := range atom.Terms {
		read(term.Place)
	}
	for _, transition := range atom.Transitions {
		for _, guard := range t.game.Rules[transition].Guards {
			read(guard.Place)
		}
	}
	if atom.Kind == ltl.Deadlock {
		read(len(t.initial))
	}
}

// Left returns the conditions that have not been seen.
func (t *Tally) Left() []int {
	left := make([]int, 0, t.left)
	for i, seen := range t.seen {
		if !seen {
			left = append(left, i)
		}
	}
	t.meter.Spend(len(t.seen) / 2)
	return left
}

// Walk follows the steps of a run, and then walks on from its end again and again, for about so much work.
func (t *Tally) Walk(run []int, work budget.Work) {
	if t.meter.Err() != nil {
		return
	}
	t.game.MoveTo(t.initial)
	for _, step := range run {
		if !t.game.IsEnabled(int32(step)) || !t.fire(int32(step)) {
			break
		}
	}
	start, steps := slices.Clone(t.game.Marking), int64(work/tokengame.StepCost)
	end := t.meter.Steps() + steps
	for t.left > 0 && t.meter.Steps() < end && t.meter.Spend(48) {
		// Walks of each length get about the same time.
		class := 0
		for c := 1; int64(shortest<<(2*c)) <= steps/16; c++ {
			if t.spent[c] < t.spent[class] {
				class = c
			}
		}
		before := t.meter.Steps()
		if len(t.finds) == 0 || t.rng.IntN(3) == 0 {
			t.game.MoveTo(start)
		} else {
			t.game.MoveTo(t.finds[len(t.finds)-1-t.rng.IntN(1+t.rng.IntN(len(t.finds)))])
		}
		t.walk(shortest<<(2*class), end)
		t.spent[class] += t.meter.Steps() - before
	}
}

// walk takes up to so many steps by one policy, and stops when the meter's count is at end.
func (t *Tally) walk(length int, end int64) {
	t.drawPolicy(false)
	dice := t.rng.IntN(4)
	if dice == 0 {
		t.policy.exploring, t.policy.among = leastFired, 16<<t.rng.IntN(5)
	}
	aimed := dice >= 2 && t.takeAim()
	for ; length > 0 && t.left > 0 && len(t.game.Enabled) > 0 && t.meter.Steps() < end; length-- {
		if aimed && t.seen[t.aim.condition] {
			aimed = t.takeAim()
		}
		var step int32
		if aimed {
			step = t.pickAimed()
		} else {
			step = t.pick(0, false)
		}
		if !t.fire(step) {
			return
		}
	}
}

// noteFind keeps the marking, unless copying markings would take much of the time.
func (t *Tally) noteFind() {
	const mostFinds, mostTokens = 256, 1 << 20
	size := len(t.initial)
	if t.meter.Steps()-t.foundAt < int64(4*size) {
		return
	}
	t.meter.Spend(size / 2)
	t.foundAt = t.meter.Steps()
	if len(t.finds) >= mostFinds || len(t.finds)*size > mostTokens {
		oldest := t.finds[0]
		copy(oldest, t.game.Marking)
		t.finds = append(t.finds[1:], oldest)
	} else if t.meter.Hold(8 * size) {
		t.finds = append(t.finds, slices.Clone(t.game.Marking))
	}
}

// Wander returns a walk from the initial marking of at most so many steps.
func (t *Tally) Wander(length int) []int {
	var run []int
	if t.meter.Err() != nil {
		return nil
	}
	t.game.MoveTo(t.initial)
	t.drawPolicy(false)
	for len(run) < length && len(t.game.Enabled) > 0 {
		step := t.pick(0, false)
		if !t.fire(step) {
			break
		}
		run = append(run, int(step))
	}
	return run
}

// fire reports false if a place would overflow, or the meter has ended.
func (t *Tally) fire(transition int32) bool {
	if !t.meter.Spend(16) || !t.game.Fire(transition) {
		return false
	}
	left := t.left
	t.count(transition)
	t.now++
	for _, e := range t.game.Rules[transition].Effects {
		t.tickReaders(e.Place)
	}
	t.tickReaders(len(t.initial))
	if t.left < left {
		t.noteFind()
	}
	return true
}

func (t *Tally) tickReaders(place int) {
	if len(t.readers[place]) > 0 {
		t.readers[place] = slices.DeleteFunc(t.readers[place], t.tick)
	}
}

// tick reports whether the condition has been seen, now or before.
func (t *Tally) tick(condition int32) bool {
	if !t.seen[condition] && t.holds(t.circuit.Roots[condition]) {
		t.seen[condition] = true
		t.left--
	}
	return t.seen[condition]
}

func (t *Tally) holds(index int) bool {
	t.meter.Spend(3)
	if t.evaluatedAt[index] == t.now {
		return t.values[index]
	}
	var value bool
	switch gate := &t.circuit.Gates[index]; gate.Op {
	case ltl.Atomic:
		value = t.game.Holds(gate.AtomIndex)
	case ltl.Not:
		value = !t.holds(gate.Args[0])
	case ltl.And, ltl.True:
		value = !slices.ContainsFunc(gate.Args, func(arg int) bool { return !t.holds(arg) })
	default:
		value = slices.ContainsFunc(gate.Args, t.holds)
	}
	t.values[index], t.evaluatedAt[index] = value, t.now
	return value
}
