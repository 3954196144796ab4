package portfolio

// The switch home shows that the targets can always be reached by showing it for a few markings only: the homes.
// Every marking can descend to one that is stuck (see package descent), so it is enough that each stuck marking is a home.
// That is a question of reachability, which the state equation often answers on a net with countless markings.
// A stuck marking that is no home either teaches a new way down, or becomes a home, or is the counterexample.

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/descent"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

const (
	mostHomes = 16
	// quietWalks is how many walks in a row must lead home before a proof is tried.
	quietWalks = 8
)

type homing struct {
	problem
	*descent.Descent
	budget *budget.Budget
	rules  []petri.Rule
	// home holds only in markings from which each target can be reached. homes counts those that were added to it one by one.
	home  *ltl.Formula
	homes int
	// work is what each step may take. It grows whenever that was too little.
	work   budget.Work
	helped Techniques
}

func findHomes(b *budget.Budget, p problem) (Result, error) {
	rules, err := p.Net.Rules(b)
	if err != nil {
		return Result{}, err
	}
	m, game := b.Meter(descent.StepCost), b.Meter(tokengame.StepCost)
	defer m.Close()
	defer game.Close()
	h := &homing{problem: p, budget: b, rules: rules, home: ltl.Constant(false), work: 4 * budget.Millisecond}
	if len(p.Targets.Conditions) == 1 {
		h.home = p.Targets.Conditions[0]
	}
	lowest := p.Targets.Marking
	if lowest == nil {
		lowest = p.Net.InitialMarking()
	}
	h.Descent = descent.New(m, rules, lowest)
	walks := walk.NewTally(game, p.Net.Net, rules, nil)
	for quiet := 0; h.homes <= mostHomes && m.Err() == nil && game.Err() == nil; {
		var result Result
		if quiet < quietWalks {
			b.Enter(budget.Walking)
			quiet++
			var news bool
			result, news, err = h.descendAfter(walks.Wander(4 << quiet))
			if news {
				quiet = 0
			}
		} else {
			quiet = 0
			result, err = h.proveHomes()
		}
		if err != nil || result.Verdict != question.Unknown {
			return result, err
		}
	}
	return Result{}, cmp.Or(m.Err(), game.Err())
}

// proveHomes asks for a stuck marking that is no home. If there is none, the answer is True.
func (h *homing) proveHomes() (Result, error) {
	stray := ltl.New(ltl.And, h.Stuck(), ltl.New(ltl.Not, h.home))
	result, err := h.ask(h.budget, h.never(stray), 16*h.work)
	switch {
	case err != nil || result.Verdict == question.Unknown:
		h.work *= 2
		return Result{}, err
	case result.Verdict == question.True:
		return proved(h.helped | result.Used), nil
	}
	// The run may go on past the marking.
	steps, marking := slices.Concat(result.Run.Prefix, result.Run.Cycle), h.Net.InitialMarking()
	for i := 0; i < len(steps) && h.budget.Spend(budget.Work(4*(len(h.rules)+len(marking)))) == nil; i++ {
		if stray.HoldsIn(h.rules, marking) {
			steps = steps[:i]
			break
		}
		h.rules[steps[i]].Fire(marking)
	}
	result, _, err = h.descendAfter(steps)
	return result, err
}

// descendAfter goes down from the end of a run, and reports news if the marking where it gets stuck was no home yet.
func (h *homing) descendAfter(steps []int) (refuted Result, news bool, err error) {
	_, marking, err := witness.Follow(h.budget, h.Net.Net, steps)
	if err != nil {
		return Result{}, false, err
	}
	steps, stuck := h.Descend(marking, slices.Clip(steps))
	if !stuck {
		return Result{}, false, cmp.Or(h.budget.Err(), budget.ErrSpent)
	}
	if h.home.HoldsIn(h.rules, marking) {
		return Result{}, false, nil
	}
	if h.Learn(marking, h.work) {
		return Result{}, true, nil
	}
	result, err := h.askAfter(h.budget, steps, indices(len(h.Targets.Conditions)), 16*h.work)
	if err != nil || result.Verdict == question.False {
		return result, true, err
	}
	if result.Verdict == question.True {
		h.home = ltl.New(ltl.Or, h.home, question.TheMarking(marking).Conditions[0])
		h.homes++
		h.helped |= result.Used
	}
	h.work *= 2
	return Result{}, true, nil
}
