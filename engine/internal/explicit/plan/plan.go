// Package plan proposes firings that lead from a marking towards a label of an automaton, or towards another marking.
//
// It solves a relaxed problem in which no firing takes away what another needs, as the planner FF does (Hoffmann and
// Nebel, 2001), with the additive costs of Bonet and Geffner (2001). Such a plan is quickly had, and sees a goal that is
// thousands of steps away. It may not work, so the caller fires what it can and asks again. A plan only steers.
package plan

import (
	"math"
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Goal is a marking in which the label holds. Unless Marking is nil, it is that one.
type Goal struct {
	Label   buchi.Label
	Marking petri.Marking
	// Dead asks for a dead marking. A relaxed plan cannot see one coming, so only the state equation is asked for that.
	Dead bool
}

// Step says to fire a transition so many times.
type Step struct {
	Transition int32
	Times      int32
}

// MostTimes limits the firings of one step.
const MostTimes = 1 << 24

// Planner plans from the marking of a game that follows the atoms of the circuit.
type Planner struct {
	game    *tokengame.Game
	circuit *circuit.Circuit
	// movers has the transitions that change each place, and after the places each sum among the atoms.
	movers []movers
	graph

	goal Goal
	// A transition costs from 1 to 1 + noise, by the salt, and harm more if it moves a sum of the label the wrong way.
	salt        uint64
	noise, harm float64
	harmful     []bool
	// failures multiply those costs, and failed lists the transitions that have any. growth is the factor for each.
	failures []float64
	failed   []int32
	growth   float64

	steps []Step
}

// direction is the way in which a number of tokens changes.
type direction int

const (
	down direction = iota
	up
)

// movers has, for each direction, the transitions that move a number of tokens that way.
type movers [2][]mover

type mover struct {
	transition int32
	by         float32
}

func (m *movers) add(t int32, change float64) {
	if change > 0 {
		m[up] = append(m[up], mover{t, float32(change)})
	} else if change < 0 {
		m[down] = append(m[down], mover{t, float32(-change)})
	}
}

// New returns a planner that counts on the game's meter. It must not be used if that has an error.
func New(g *tokengame.Game, c *circuit.Circuit) *Planner {
	const moverBytes = 16
	m, places, transitions := g.Meter, len(g.Marking), len(g.Rules)
	p := &Planner{game: g, circuit: c}
	if m.Err() != nil {
		return p
	}
	p.movers, p.graph = budget.Make[movers](m, places+len(c.Atoms)), newGraph(m, len(c.Gates), places, transitions)
	p.harmful, p.failures = budget.Make[bool](m, transitions), budget.Make[float64](m, transitions)
	for t := 0; t < transitions && m.Spend(1+12*len(g.Rules[t].Effects)) && m.Hold(moverBytes*len(g.Rules[t].Effects)); t++ {
		for _, e := range g.Rules[t].Effects {
			if e.Delta == 0 {
				// A reset takes at least one token, where it matters.
				e.Delta = -1
			}
			p.movers[e.Place].add(int32(t), float64(e.Delta))
		}
	}
	for i, atom := range c.Atoms {
		sum := &p.movers[places+i]
		p.addSum(sum, atom.Terms)
		m.Hold(budget.Bytes(sum[up]) + budget.Bytes(sum[down]))
	}
	return p
}

// addSum finds the transitions that change a sum. It borrows failures for the changes.
func (p *Planner) addSum(sum *movers, terms []ltl.Term) {
	var touched []int32
	for _, term := range terms {
		for way, list := range p.movers[term.Place] {
			if !p.game.Meter.Spend(1 + 3*len(list)) {
				return
			}
			for _, m := range list {
				if p.failures[m.transition] == 0 {
					touched = append(touched, m.transition)
				}
				p.failures[m.transition] += float64(float64(2*way-1) * float64(m.by) * float64(term.Coefficient))
			}
		}
	}
	for _, t := range touched {
		sum.add(t, p.failures[t])
		p.failures[t] = 0
	}
}

// Aim sets the goal of the next plans, and draws the costs of the transitions.
func (p *Planner) Aim(goal Goal, rng *rand.Rand) {
	oneOf := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	p.goal, p.salt = goal, rng.Uint64()
	p.noise, p.harm, p.growth = oneOf(0.1, 3, 100), oneOf(0, 10, 1e6, 1e6), oneOf(1.1, 2, 8)
	p.Forgive()
	p.game.Meter.Spend(len(p.harmful)/32 + len(p.circuit.Gates))
	clear(p.harmful)
	// wanted says which values the label could ask of each gate. Operands come before their gates.
	wanted := make([][2]bool, len(p.circuit.Gates))
	for gate, value := range p.literals {
		wanted[gate][index(value)] = true
	}
	for at, gate := range slices.Backward(p.circuit.Gates) {
		no, yes := wanted[at][0], wanted[at][1]
		if gate.Op == ltl.Not {
			no, yes = yes, no
		}
		for _, arg := range gate.Args {
			wanted[arg] = [2]bool{wanted[arg][0] || no, wanted[arg][1] || yes}
		}
		if gate.Op == ltl.Atomic && no != yes {
			wrong := p.sumMovers(gate.AtomIndex, no)
			p.game.Meter.Spend(len(wrong) / 2)
			for _, m := range wrong {
				p.harmful[m.transition] = true
			}
		}
	}
}

// literals yields the gates of the label with their values.
func (p *Planner) literals(yield func(gate int, value bool) bool) {
	label := p.goal.Label
	for i, root := range p.circuit.Roots {
		if (label.Must|label.MustNot)>>i&1 != 0 && !yield(root, label.Must>>i&1 != 0) {
			return
		}
	}
}

// sumMovers returns the transitions that move the sum of an atom towards giving it the value.
func (p *Planner) sumMovers(atom int, value bool) []mover {
	return p.movers[len(p.game.Marking)+atom][index(!value)]
}

func index(value bool) int {
	if value {
		return 1
	}
	return 0
}

// Blame makes a transition dearer, so that plans which go round in circles give way to others.
func (p *Planner) Blame(t int32) {
	if p.failures[t] == 0 {
		p.failed = append(p.failed, t)
	}
	p.failures[t]++
}

// Forgive takes all blame back.
func (p *Planner) Forgive() {
	for _, t := range p.failed {
		p.failures[t] = 0
	}
	p.failed = p.failed[:0]
}

func (p *Planner) cost(t int32) float64 {
	const mostFailures = 64
	chance := float64(store.HashWord(int(t), p.salt)>>40) / (1 << 24)
	cost := 1 + float64(p.noise*chance*chance)
	if p.harmful[t] {
		cost += p.harm
	}
	if p.failures[t] > 0 {
		cost *= math.Pow(p.growth, min(p.failures[t], mostFailures))
	}
	return cost
}

// Plan returns steps towards the goal, each after those that it needs. gates has the values in the game's marking.
// There are none if the goal is met, or even the relaxed problem has no solution. The next call writes over them.
// A serial plan meets one need in full before it begins with the next. In any other, the cheapest steps come first.
func (p *Planner) Plan(gates []bool, serial bool) []Step {
	p.steps = p.steps[:0]
	p.regress(gates)
	if !p.solve() {
		return nil
	}
	p.passDown()
	if serial {
		p.listSerially(root)
		return p.steps
	}
	for _, at := range p.solved {
		p.list(at)
	}
	return p.steps
}
