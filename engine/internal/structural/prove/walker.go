// The provers sample runs before they ask the solver. What a random walk sees can happen, so no time is spent on disproving it.

package prove

import (
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/ltl"
)

// walker plays the token game at random.
type walker struct {
	*tokengame.Game
	random *rand.Rand
	// fires marks the transitions that have fired.
	fires []bool
}

// restarted is passed to a visitor in place of a transition when the marking is the initial one.
const restarted = -1

func newWalker(m *model) *walker {
	return &walker{tokengame.New(m.meter, m.net, m.rules, nil), m.meter.Budget().Rand(1, 2), make([]bool, len(m.rules))}
}

// walk samples runs for a few milliseconds, and less on a small net.
// It calls visit after each firing and each restart, until that returns false.
func (p *prover) walk(visit func(transition int) bool) {
	w, initial, steps := p.walker, p.net.InitialMarking(), min(firstEffort+20*p.size, p.size*p.size)<<p.round
	limit := p.meter.Steps() + int64(steps)
	for length := 32; p.meter.Steps() < limit && p.meter.Spend(10); length = min(length+length/2, steps) {
		w.MoveTo(initial)
		if !visit(restarted) {
			return
		}
		// Half of the walks repeat a transition while they can, which moves heaps of tokens.
		repeat, t := w.random.IntN(2) == 0, int32(restarted)
		for n := 0; n < length && len(w.Enabled) > 0 && p.meter.Steps() < limit && p.meter.Spend(10); n++ {
			if !repeat || t == restarted || !w.IsEnabled(t) || w.random.IntN(16) == 0 {
				t = w.Enabled[w.random.IntN(len(w.Enabled))]
			}
			w.fires[t] = true
			if !w.Fire(t) || !visit(int(t)) {
				return
			}
		}
	}
}

// holds evaluates a state formula on demand, as the provers soon lose interest in most atoms.
func (w *walker) holds(f *ltl.Formula) bool {
	return evaluate(f, func(a *ltl.Atom) (holds bool) {
		switch a.Kind {
		case ltl.AtMost:
			w.Meter.Spend(4 + len(a.Terms))
			holds = a.Holds(w.Rules, w.Marking)
		case ltl.Fireable:
			w.Meter.Spend(4 + len(a.Transitions)/4)
			holds = slices.ContainsFunc(a.Transitions, func(t int) bool { return w.IsEnabled(int32(t)) })
		case ltl.Fired:
			panic(ltl.ErrFired)
		case ltl.Deadlock:
			holds = len(w.Enabled) == 0
		}
		return holds
	})
}
