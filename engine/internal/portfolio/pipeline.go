package portfolio

// The pipeline takes the cheap steps first, and keeps searches running on the latest form of a problem:
//
//  1. The early searches start, on the problem as it is.
//  2. The formula is simplified.
//  3. A reduction may take the problem's place. Each of its parts then goes through the pipeline.
//  4. Otherwise the formula is translated, and the searches start. Other reductions are tried beside them.
//     A long translation goes on in a task of its own, and holds up only the searches that need it.
//  5. The provers get ever more work. When one learns something, the pipeline goes on from step 3.
//     The searches then start anew, but a complete search that is well on its way also goes on as it is.

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
)

// pipeline is the work on one problem.
type pipeline struct {
	*goal
	problem
	// complete is the goal of the running complete search, and searches is that of the others. Both are nil at first.
	complete, searches *goal
}

// rivalStake is the stake of a complete search beside another that answers the same question.
// It then goes first only if it promises to be ten times shorter, and otherwise has just its weight.
const rivalStake = 0.1

// pursue starts the work that settles g with the answer to p.
func (g *goal) pursue(p problem) {
	l := &pipeline{goal: g, problem: p}
	p.config.Log.offer(p)
	if p.Coloured != nil {
		g.start(task{weight: 1}, l.runColoured)
	} else {
		g.start(task{weight: 2}, l.run)
	}
}

func (l *pipeline) run(b *budget.Budget) error {
	if _, err := l.Net.Rules(b); err != nil {
		return err
	}
	l.restartSearches(true)
	for t := range l.techniques() {
		if t.simplify != nil {
			b.Enter(budget.Simplifying)
			l.learn(t.simplify(b, b, l.problem), t)
		}
	}
	if done, err := l.prepare(b); done || err != nil {
		return err
	}
	l.tryBeside()
	l.start(task{weight: l.provingWeight(), aside: true}, l.prove)
	return nil
}

// runColoured starts the techniques that need no unfolding. They go on beside it, and to the end if it fails.
func (l *pipeline) runColoured(b *budget.Budget) error {
	l.startSome(l.problem, func(technique) bool { return true })
	l.tryBeside()
	if l.folded {
		l.awaitEndless()
		return nil
	}
	_, err := l.replace(b)
	if budget.IsLimit(err) {
		l.awaitEndless()
	}
	return err
}

// learn goes on with what a technique has returned, and reports whether that is news.
func (l *pipeline) learn(p problem, from technique) bool {
	l.config.Log.note(from, Attempt{Helped: p.Formula != l.Formula || p.automaton != l.automaton})
	if p.Formula == l.Formula && p.automaton == l.automaton {
		return false
	}
	l.problem = p
	l.used |= from.Technique
	return true
}

// prepare is steps 3 and 4. It reports done if the problem is answered or replaced.
func (l *pipeline) prepare(b *budget.Budget) (done bool, err error) {
	if l.Targets != nil {
		return l.prepareTargets(b)
	}
	if l.Formula == nil {
		l.restartSearches(false)
		return false, nil
	}
	if l.Formula.Op == ltl.True {
		l.settle(proved(l.used))
		return true, nil
	}
	if l.automaton == nil {
		if l.Net, err = l.Net.Proven(b); err != nil {
			return false, err
		}
		if replaced, err := l.replace(b); replaced || err != nil {
			l.stopSearches()
			return replaced, err
		}
		decided, err := paper.Simplify(b, l.Question)
		if err != nil {
			return false, err
		}
		if simpler := l.with(decided); !l.verbatim && len(simpler.Formula.Atoms()) < len(l.Formula.Atoms()) {
			l.problem = simpler
			return l.prepare(b)
		}
		if l.automaton, err = l.violations(b.Allow(briefTranslation)); err != nil {
			l.translateBeside()
			return false, b.Err()
		}
	}
	if len(l.automaton.Initial) == 0 {
		l.settle(proved(l.used | l.usable()&Compact))
		return true, nil
	}
	// Otherwise each search would compile a copy of its own. A limit is theirs to report, as the provers need no program.
	if _, err := l.Net.Program(b, l.options().Packing()); err != nil && !budget.IsLimit(err) {
		return false, err
	}
	l.restartSearches(false)
	return false, nil
}

// prepareTargets is prepare for a question about targets, which has nothing to translate. The early searches go on as they are.
func (l *pipeline) prepareTargets(b *budget.Budget) (done bool, err error) {
	if answered, err := l.glance(b); answered || err != nil {
		return answered, err
	}
	if l.Net, err = l.Net.Proven(b); err != nil {
		return false, err
	}
	if replaced, err := l.replace(b); replaced || err != nil {
		l.stopSearches()
		return replaced, err
	}
	// Otherwise each search would find the facts for itself.
	if _, err := l.Net.Facts(b); err != nil {
		return false, err
	}
	l.searches.startSome(l.problem, func(t technique) bool { return !t.early })
	return false, nil
}

// glance gives each technique that can a moment to answer, and reports whether one has.
func (l *pipeline) glance(b *budget.Budget) (bool, error) {
	// On a large net that is enough to go through it a few times.
	moment := 20*budget.Millisecond + 2*budget.Microsecond*budget.Work(len(l.Net.Transitions))
	for t := range l.techniques() {
		if t.glance == nil {
			continue
		}
		result, err := t.glance(b, b.Allow(moment), l.problem)
		if err != nil {
			return false, err
		}
		if result.Verdict != question.Unknown {
			result.Used |= l.used | t.Technique
			l.settle(result)
			return true, nil
		}
	}
	return false, nil
}

// briefTranslation is the most work that the pipeline waits for an automaton.
const briefTranslation = 30 * budget.Millisecond

// translateBeside leaves a long translation to a task of its own, so that the steps which need no automaton go ahead.
func (l *pipeline) translateBeside() {
	l.restartSearches(true)
	g, p := l.searches, l.problem
	g.start(task{weight: 2}, func(b *budget.Budget) (err error) {
		p.automaton, err = p.violations(b)
		if err == nil {
			p.allowed &= factFree&^Split | Prune
			g.pursue(p)
		} else if budget.IsLimit(err) && !g.aside {
			g.awaitEndless()
		}
		return err
	})
}

// prove gives the provers ever more work, for as long as one of them uses it up.
func (l *pipeline) prove(b *budget.Budget) error {
	for allowed, wanted := 40*budget.Millisecond, true; wanted && b.Err() == nil; allowed *= 6 {
		wanted = false
		for t := range l.techniques() {
			if t.prove == nil {
				continue
			}
			b.Enter(budget.Proving)
			brief := b.Allow(allowed)
			learnt := l.learn(t.prove(b, brief, l.problem), t)
			wanted = wanted || brief.Err() != nil
			if !learnt {
				continue
			}
			if done, err := l.prepare(b); done || err != nil {
				return err
			}
		}
	}
	return b.Err()
}

// replace hands the problem over to the first reduction that applies, and reports whether there is one.
func (l *pipeline) replace(b *budget.Budget) (bool, error) {
	for t := range l.techniques() {
		if t.replace == nil {
			continue
		}
		r, err := t.replace(b, l.problem)
		l.config.Log.note(t, Attempt{Helped: r != nil, Err: err})
		if err != nil {
			return false, err
		}
		if r != nil {
			l.reduce(r)
			return true, nil
		}
	}
	return false, nil
}

func (l *pipeline) tryBeside() {
	p, side := l.problem, l.subgoal(1, l.settle)
	side.aside, side.stake, side.forProof = true, 0, p.Goal == question.Holds
	for t := range p.techniques() {
		if t.beside == nil {
			continue
		}
		side.start(task{weight: max(t.task.weight, 1)}, func(b *budget.Budget) error {
			reductions, err := t.beside(b, p)
			p.config.Log.note(t, Attempt{Helped: len(reductions) > 0, Err: err})
			for _, r := range reductions {
				side.reduce(r)
			}
			return err
		})
	}
}

func (l *pipeline) restartSearches(earlyOnly bool) {
	l.stopSearches()
	l.complete, l.searches = l.subgoal(1, l.settle), l.subgoal(1, l.settle)
	l.complete.startSome(l.problem, func(t technique) bool { return t.complete && !earlyOnly })
	l.searches.startSome(l.problem, func(t technique) bool { return !t.complete && (t.early || !earlyOnly) })
}

func (l *pipeline) stopSearches() {
	if l.searches == nil {
		return
	}
	l.searches.abandon()
	if !l.complete.wellOnItsWay() {
		l.complete.abandon()
		return
	}
	l.goal = l.subgoal(1, l.settle)
	l.stake *= rivalStake
}
