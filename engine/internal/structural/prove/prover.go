package prove

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

const (
	// Each question first gets firstEffort steps. Those left open are asked again with effortGrowth times as many.
	firstEffort  = 1_000_000
	effortGrowth = 5
	maxRounds    = 6
	maxBranches  = 24
	// maxBytes stops the solver when there is no memory limit. bytesPerArc is an estimate.
	maxBytes    = 1 << 30
	bytesPerArc = 200
)

// answer is what is known about whether something can happen. All but impossible are guesses.
type answer uint8

const (
	open answer = iota
	possible
	impossible
)

// prover asks the state equation whether markings are reachable, and refines it as it goes.
type prover struct {
	*model
	budget *budget.Budget
	walker *walker
	// built is nil until the first question.
	built *equation

	round, effort int
	// gaveUp is set when a question of this round was left open.
	gaveUp bool
	// ownWork counts steps outside the solver.
	ownWork     int
	reserved    int64
	outOfMemory bool
	// startChecked and unitAsserted keep a class or a unit from being looked at twice.
	startChecked, unitAsserted []bool
	// fired marks the classes that fire in the last solution.
	fired []bool

	// pairs is nil if the net is too large for it. It gets more work when round pairsRound begins.
	pairs        *pairs
	pairsRound   int
	pairAsserted map[[2]int]bool
}

// reason calls round with a growing effort, until it reports that it is done or has no question left open.
func reason(b *budget.Budget, net *petri.Net, facts *invariant.Facts, round func(*prover) (done bool)) {
	m := newModel(b, net, facts)
	if m == nil {
		return
	}
	p := &prover{model: m, budget: b, walker: newWalker(m), effort: firstEffort + 20*m.size}
	p.startChecked, p.unitAsserted = make([]bool, len(m.classes)), make([]bool, len(net.Units))
	defer func() { b.Release(p.reserved) }()
	for p.round = range maxRounds {
		if p.gaveUp = false; p.stopped() || round(p) || !p.gaveUp {
			return
		}
		p.effort *= effortGrowth
	}
}

// stopped reports whether time or memory has run out.
func (p *prover) stopped() bool {
	bytes := bytesPerArc * int64(p.size)
	if p.built != nil {
		bytes += p.built.solver.Bytes()
	}
	if bytes > maxBytes || bytes > p.reserved && p.budget.Reserve(bytes-p.reserved) != nil {
		p.outOfMemory = true
	} else {
		p.reserved = max(p.reserved, bytes)
	}
	return p.outOfMemory || p.budget.Poll() != nil
}

func (p *prover) equation() *equation {
	if p.built == nil {
		p.built, p.pairs, p.pairAsserted = newEquation(p.budget, p.model), newPairs(p.model), map[[2]int]bool{}
	}
	return p.built
}

func (p *prover) work() int { return p.ownWork + p.equation().solver.Work() }

// deadline returns the work at which a question asked now is given up.
func (p *prover) deadline() int { return p.work() + p.effort }

func (p *prover) giveUp() answer {
	p.gaveUp = true
	return open
}

// walk samples runs for a few milliseconds, and less on a small net.
func (p *prover) walk(visit func(transition int) bool) {
	p.walker.walk(p.budget, min(firstEffort+20*p.size, p.size*p.size)<<p.round, visit)
}

// reachable asks whether a reachable marking meets the goals.
func (p *prover) reachable(deadline int, goals ...smt.Lit) answer {
	for {
		if a := p.solve(deadline, goals); a != possible {
			return a
		}
		if !p.refineByDeadClasses(deadline) {
			return possible
		}
	}
}

// solve looks for a solution that no lemma excludes: first a fractional one, then a whole one.
func (p *prover) solve(deadline int, goals []smt.Lit) answer {
	for branches := 0; !p.stopped() && p.work() < deadline; {
		switch p.equation().solver.Solve(p.budget, deadline-p.work(), branches, goals...) {
		case lp.Infeasible:
			return impossible
		case lp.Unknown:
			return p.giveUp()
		}
		if !p.refine() {
			if branches > 0 {
				return possible
			}
			branches = maxBranches
		}
	}
	return p.giveUp()
}
