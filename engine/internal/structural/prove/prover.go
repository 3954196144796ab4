package prove

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// The prover answers whether a reachable marking can meet some goals. It solves the state equation, and
// while a solution breaks a lemma that all runs obey (a unit, a pair, a trap or a siphon), adds that lemma
// and solves again. This follows Esparza and Melzer, "Verification of safety properties using integer
// programming: beyond the state equation", 2000. Only the answer "impossible" is a proof.

const (
	// Each question first gets firstEffort steps. Those left open are asked again with effortGrowth times as many.
	firstEffort  = 1_000_000
	effortGrowth = 5
	maxRounds    = 6
	// A question may split on fewBranches fractional values, and one about a dead marking on manyBranches.
	fewBranches, manyBranches = 24, 400
	// maxBytes stops the solver before it takes the memory that the searches need.
	maxBytes = 1 << 30
	// bytesPerEntry is the estimate for each node, guard and effect of the net.
	bytesPerEntry = 200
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
	walker *walker
	// built is nil until the first question.
	built *equation

	round  int
	effort int64
	// thorough is set while a question may split on manyBranches values.
	thorough bool
	// gaveUp is set when a question of this round was left open.
	gaveUp bool
	// startChecked and unitAsserted keep a class or a unit from being looked at twice.
	startChecked, unitAsserted []bool
	// fired marks the classes that fire in the last solution.
	fired []bool

	// pairs is nil if the net is too large for it. It gets more work when round pairsRound begins.
	pairs        *pairs
	pairsRound   int
	pairAsserted map[[2]int]bool
}

// inRounds calls round with a growing effort, until it reports that it is done or has no question left open.
func inRounds(b *budget.Budget, net *petri.Net, facts *invariant.Facts, round func(*prover) (done bool)) {
	meter := b.Meter(lp.StepCost)
	defer meter.Close()
	m := newModel(meter, net, facts)
	if m == nil {
		return
	}
	p := &prover{model: m, walker: newWalker(m), effort: int64(firstEffort + 20*m.size)}
	p.startChecked, p.unitAsserted = make([]bool, len(m.classes)), make([]bool, len(net.Units))
	for p.round = range maxRounds {
		p.gaveUp = false
		if p.stopped() || round(p) || !p.gaveUp {
			return
		}
		p.effort *= effortGrowth
	}
}

// stopped reports whether the budget has ended, or the solver has grown too large.
func (p *prover) stopped() bool {
	return !p.meter.Spend(1) || p.built != nil && p.built.solver.Bytes() > maxBytes
}

func (p *prover) equation() *equation {
	if p.built == nil {
		p.built, p.pairs, p.pairAsserted = newEquation(p.model), newPairs(p.model), map[[2]int]bool{}
	}
	return p.built
}

// deadline returns the count of steps at which a question asked now is given up.
func (p *prover) deadline() int64 {
	p.equation() // Building it is no part of the question.
	return p.meter.Steps() + p.effort
}

// shortDeadline leaves a small part of the effort, but enough to propagate through the whole net.
func (p *prover) shortDeadline() int64 { return p.meter.Steps() + p.effort/32 + 24*int64(p.size) }

func (p *prover) giveUp() answer {
	p.gaveUp = true
	return open
}

// thoroughly lets a question split on more values. A dead marking is the last thing in the way of many proofs.
func (p *prover) thoroughly(ask func() bool) bool {
	p.thorough = true
	defer func() { p.thorough = false }()
	return ask()
}

// reachable asks whether a reachable marking meets the goals.
func (p *prover) reachable(deadline int64, goals ...smt.Lit) answer {
	for {
		if a := p.solve(deadline, goals); a != possible {
			return a
		}
		if !p.refineByDeadClasses(deadline) {
			return possible
		}
	}
}

// roughly is reachable without traps, siphons and integers, which make a satisfiable question costly.
func (p *prover) roughly(deadline int64, goals []smt.Lit) answer {
	for !p.stopped() {
		switch p.equation().solver.Solve(deadline, 0, goals...) {
		case lp.Infeasible:
			return impossible
		case lp.Unknown:
			return p.giveUp()
		case lp.Feasible:
		}
		if !p.refineByUnits() && !p.refineByPairs() {
			return possible
		}
	}
	return open
}

// solve looks for a solution that no lemma excludes: first a fractional one, then a whole one.
func (p *prover) solve(deadline int64, goals []smt.Lit) answer {
	for branches := 0; !p.stopped() && p.meter.Steps() < deadline; {
		switch p.equation().solver.Solve(deadline, branches, goals...) {
		case lp.Infeasible:
			return impossible
		case lp.Unknown:
			return p.giveUp()
		case lp.Feasible:
		}
		if !p.refine() {
			if branches > 0 {
				return possible
			}
			branches = fewBranches
			if p.thorough {
				branches = manyBranches
			}
		}
	}
	return p.giveUp()
}
