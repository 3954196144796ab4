package portfolio

// The switch tally asks whether each target can be reached. Walks tick off most of them. Those that are left go to the
// state equation, and then to the whole portfolio as questions of reachability: all at once, and one by one. A run to one
// target often lies close to others, so the walks go on from its end. Each round has three times the work of the last.

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/petri"
)

const shortestRound, roundGrowth = budget.Millisecond, 3

type tally struct {
	problem
	budget *budget.Budget
	// walks is nil on a coloured net.
	walks *walk.Tally
	// left are the targets that have not been reached, the one to ask about next first.
	left []int
	// helped are the techniques that have reached some.
	helped Techniques
}

func tallyTargets(b *budget.Budget, p problem) (Result, error) {
	m := b.Meter(tokengame.StepCost)
	defer m.Close()
	t := &tally{problem: p, budget: b, left: indices(len(p.Targets.Conditions))}
	stages := []func(budget.Work) (Result, error){t.askEach}
	if p.Net != nil {
		rules, err := p.Net.Rules(b)
		if err != nil {
			return Result{}, err
		}
		t.walks = walk.NewTally(m, p.Net.Net, rules, p.Targets.Conditions)
		stages = []func(budget.Work) (Result, error){t.walk, t.prove, t.askAll, t.askEach}
	}
	for work := shortestRound; ; work = min(work*roundGrowth, budget.Uncapped/roundGrowth) {
		for _, stage := range stages {
			result, err := stage(work)
			if err = cmp.Or(err, m.Err()); err != nil || result.Verdict == question.False {
				return result, err
			}
			if len(t.left) == 0 {
				return proved(t.helped), nil
			}
		}
	}
}

func indices(count int) []int {
	list := make([]int, count)
	for i := range list {
		list[i] = i
	}
	return list
}

// walk goes on for as long as that pays. It first spends about what any other stage would need to prepare the net.
func (t *tally) walk(work budget.Work) (Result, error) {
	work += budget.Work(len(t.Net.Places)+len(t.Net.Transitions)) * 4 * budget.Microsecond
	for before := 2 * len(t.left); 16*len(t.left) < 15*before; {
		before = len(t.left)
		t.walkFrom(nil, work)
	}
	return Result{}, nil
}

func (t *tally) walkFrom(run []int, work budget.Work) {
	t.budget.Enter(budget.Walking)
	t.walks.Walk(run, work)
	unseen := t.walks.Left()
	t.left = slices.DeleteFunc(t.left, func(target int) bool {
		_, found := slices.BinarySearch(unseen, target)
		return !found
	})
}

func (t *tally) prove(work budget.Work) (Result, error) {
	if !t.allowed.Has(Equation) {
		return Result{}, nil
	}
	net, err := t.Net.Proven(t.budget)
	if err != nil {
		return Result{}, err
	}
	facts, err := net.Facts(t.budget)
	if err != nil {
		return Result{}, err
	}
	t.budget.Enter(budget.Proving)
	conditions := pick(t.Targets.Conditions, t.left)
	var never []int
	for i, f := range conditions {
		if facts.Decide(t.budget, f).Op == ltl.False {
			never = append(never, i)
		}
	}
	if never == nil {
		never = prove.Unreachable(t.budget.Allow(work/2), net.Net, facts, conditions)
	}
	if never == nil {
		return Result{}, nil
	}
	return t.missing(pick(t.left, never), Result{Used: Equation}), nil
}

// askAll asks for any of the targets, for as long as that brings news.
func (t *tally) askAll(work budget.Work) (Result, error) {
	for before := len(t.left) + 1; 1 < len(t.left) && len(t.left) < before; {
		before = len(t.left)
		if result, err := t.askAny(t.left, work/2); err != nil || result.Verdict == question.False {
			return result, err
		}
	}
	return Result{}, nil
}

// askEach asks for one target after another, until a few have got no answer.
func (t *tally) askEach(work budget.Work) (Result, error) {
	const mostFailures = 4
	failures := min(len(t.left), mostFailures)
	for allowed := work / budget.Work(max(failures, 1)); failures > 0 && len(t.left) > 0; {
		target := t.left[0]
		if result, err := t.askAny([]int{target}, allowed); err != nil || result.Verdict == question.False {
			return result, err
		}
		if len(t.left) > 0 && t.left[0] == target {
			// Neighbours tend to be alike, so the next one comes from further on.
			skip := 1 + len(t.left)*3/8
			t.left = slices.Concat(t.left[skip:], t.left[:skip])
			failures--
		}
	}
	return Result{}, nil
}

// askAny asks whether any of the targets can be reached. It ticks off those that are, and returns False if none can be.
func (t *tally) askAny(targets []int, work budget.Work) (Result, error) {
	t.budget.Enter(budget.Searching)
	result, err := t.ask(t.budget, t.never(ltl.Join(ltl.Or, pick(t.Targets.Conditions, targets)...)), work)
	switch {
	case err != nil || result.Verdict == question.Unknown:
		return Result{}, err
	case result.Verdict == question.True:
		return t.missing(slices.Clone(targets), result), nil
	case len(targets) == 1:
		t.left = slices.DeleteFunc(t.left, func(target int) bool { return target == targets[0] })
	}
	t.helped |= result.Used
	if t.walks != nil {
		t.walkFrom(slices.Concat(result.Run.Prefix, result.Run.Cycle), min(work/8, 10*budget.Millisecond))
	}
	return Result{}, nil
}

// missing turns a proof that the targets cannot be reached into the answer.
func (t *tally) missing(targets []int, proof Result) Result {
	slices.Sort(targets)
	a := question.Missing(&petri.Net{}, &petri.Run{End: petri.EndOpen}, targets)
	a.Search = proof.Search
	return Result{Answer: a, Used: proof.Used}
}

// AllMissed adds to some targets that cannot be reached all the others that cannot.
// It reports the list as partial if that takes more than so much work, or meets a limit.
func AllMissed(b *budget.Budget, q question.Question, c Config, missed []int, work budget.Work) (all []int, partial bool) {
	nested, release := b.Nested(work)
	defer release()
	c.Threads, c.Log = 1, nil
	targets, left := q.Targets, indices(len(q.Targets.Conditions))
	for {
		all = append(all, missed...)
		slices.Sort(all)
		left = slices.DeleteFunc(left, func(target int) bool {
			_, found := slices.BinarySearch(missed, target)
			return found
		})
		if len(left) == 0 {
			return all, false
		}
		q.Targets = targets.Only(left)
		result, _ := Solve(nested, q, c)
		if result.Verdict != question.False {
			return all, result.Verdict != question.True
		}
		missed = pick(left, result.Missed)
	}
}
