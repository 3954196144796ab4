// The search lists the markings breadth first, and compares each new one with those on the way to it. By Dickson's
// lemma, every endless way has a marking that covers an earlier one, and the steps between the two are a pump.
//
// If that pump does not raise the sum, the search can accelerate: the places that it fills get ω, which stands for any
// number of tokens (Karp and Miller, "Parallel program schemata", 1969). It then ends on unbounded nets too, with the
// greatest value or with a chain of pumps. That is exact as long as more tokens in an ω place can only help.
// So a place stays finite if a transition limits or resets it, or if it counts against the sum.

package pump

import (
	"fmt"
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// Outcome is what a search has found out about a sum.
type Outcome struct {
	// Pumps, if any, show that the sum is unbounded. A single one is a growing run, and several are a witness.Chain.
	Pumps []petri.Run
	// Greatest is the greatest value, if there is neither a pump nor an error.
	Greatest int64
}

type node struct {
	marking                   packed
	parent, transition, depth int32
	// pumpedFrom is the ancestor by which the node has got a new ω, or none.
	pumpedFrom int32
}

const none = -1

type search struct {
	*budget.Meter
	net  *petri.Net
	game *tokengame.Game
	sum  []ltl.Term
	// finite marks the places that never get ω.
	finite []bool

	nodes []node
	seen  map[packed]struct{}
	// next is the marking at hand, and earlier is room for that of another node.
	next, earlier petri.Marking
	outcome       Outcome
}

var errHuge = fmt.Errorf("%w: a place or the sum does not fit in 64 bits", budget.ErrSize)

// Search finds the greatest value of a sum, or pumps that raise it for ever, unless b ends first.
func Search(b *budget.Budget, net *petri.Net, rules []petri.Rule, sum []ltl.Term, accelerate bool) (Outcome, error) {
	m := b.Meter(tokengame.StepCost)
	defer m.Close()
	s := &search{Meter: m, net: net, game: tokengame.New(m, net, rules, nil), sum: sum, finite: finitePlaces(net, rules, sum, accelerate),
		seen: map[packed]struct{}{}, next: net.InitialMarking(), earlier: net.InitialMarking(), outcome: Outcome{Greatest: math.MinInt64}}
	if m.Hold(17*len(net.Places)) && slices.Contains(s.next, omega) {
		m.Fail(errHuge)
	}
	s.admit(node{parent: none, pumpedFrom: none})
	for i := 0; i < len(s.nodes) && s.goesOn(); i++ {
		s.expand(int32(i))
	}
	if s.outcome.Pumps != nil {
		return s.outcome, nil
	}
	return s.outcome, m.Err()
}

func finitePlaces(net *petri.Net, rules []petri.Rule, sum []ltl.Term, accelerate bool) []bool {
	finite := slices.Repeat([]bool{!accelerate}, len(net.Places))
	for t := 0; t < len(rules) && accelerate; t++ {
		for _, g := range rules[t].Guards {
			finite[g.Place] = finite[g.Place] || g.Max < petri.MaxTokens
		}
		for _, e := range rules[t].Effects {
			finite[e.Place] = finite[e.Place] || e.Reset
		}
	}
	for _, term := range sum {
		finite[term.Place] = finite[term.Place] || term.Coefficient < 0
	}
	return finite
}

func (s *search) goesOn() bool { return s.outcome.Pumps == nil && s.Spend(len(s.next)) }

func (s *search) expand(parent int32) {
	s.nodes[parent].marking.unpack(s.earlier)
	s.game.MoveTo(s.earlier)
	for _, t := range s.game.Enabled {
		copy(s.next, s.game.Marking)
		if !fire(&s.game.Rules[t], s.next) {
			s.Fail(errHuge)
		}
		if !s.goesOn() {
			return
		}
		s.admit(node{parent: parent, transition: t, depth: s.nodes[parent].depth + 1, pumpedFrom: none})
	}
}

// admit adds the node of the marking at hand, if that is new.
func (s *search) admit(n node) {
	const nodeBytes, lookupSteps = 144, 60
	n.marking = pack(s.next)
	if _, known := s.seen[n.marking]; !s.Spend(lookupSteps+len(n.marking)) || known {
		return
	}
	if n.pumpedFrom == none {
		if n.pumpedFrom = s.compare(n); n.pumpedFrom != none {
			s.admit(n)
			return
		}
	}
	if len(s.nodes) == math.MaxInt32 {
		s.Fail(fmt.Errorf("%w: more than %d markings", budget.ErrSize, len(s.nodes)))
	}
	if s.Hold(nodeBytes+len(n.marking)) && s.outcome.Pumps == nil {
		s.seen[n.marking], s.nodes = struct{}{}, append(s.nodes, n)
		s.measure(n)
	}
}

// compare looks for an ancestor that the node covers, back to the latest new ω. If it accelerates, it returns that ancestor.
// Only at depths that are powers of two does it look far back, which is enough for Dickson's lemma.
func (s *search) compare(n node) (pumpedFrom int32) {
	const nearest = 64
	for at := n.parent; at != none && s.Spend(6) && s.outcome.Pumps == nil; at = s.nodes[at].parent {
		ancestor := &s.nodes[at]
		if ancestor.marking.atMost(s.next) && s.pump(n, at) {
			return at
		}
		if ancestor.pumpedFrom != none || n.depth-ancestor.depth >= nearest && n.depth&(n.depth-1) != 0 {
			break
		}
	}
	return none
}

// pump tries the steps from a covered ancestor as a cycle, and reports whether they have given some places ω.
func (s *search) pump(n node, ancestor int32) bool {
	s.Spend(2*len(s.next) + len(s.sum))
	s.nodes[ancestor].marking.unpack(s.earlier)
	gain := 0.0
	for _, term := range s.sum {
		gain += float64(term.Coefficient) * float64(s.next[term.Place]-s.earlier[term.Place])
	}
	if gain > 0 && !slices.Contains(s.next, omega) {
		steps, loop := s.steps(n), s.nodes[ancestor].depth
		if run, err := witness.Pump(s.Budget(), s.net, s.sum, steps[:loop:loop], steps[loop:]); err == nil {
			s.outcome.Pumps = []petri.Run{run}
			return false
		}
	}
	for p := range s.next {
		if s.finite[p] && s.next[p] > s.earlier[p] {
			return false
		}
	}
	for p := range s.next {
		if s.next[p] > s.earlier[p] {
			s.next[p] = omega
		}
	}
	return true
}

// measure takes in the sum of the marking at hand.
func (s *search) measure(n node) {
	s.Spend(len(s.sum))
	if slices.ContainsFunc(s.sum, func(term ltl.Term) bool { return s.next[term.Place] == omega }) {
		s.outcome.Pumps = s.chain(n)
		return
	}
	var value int64
	for _, term := range s.sum {
		var fits bool
		if value, fits = exact.MulAdd(value, term.Coefficient, s.next[term.Place]); !fits {
			s.Fail(errHuge)
		}
	}
	s.outcome.Greatest = max(s.outcome.Greatest, value)
}

func (s *search) steps(n node) []int {
	s.Spend(2 * int(n.depth))
	steps := make([]int, n.depth)
	for ; n.parent != none; n = s.nodes[n.parent] {
		steps[n.depth-1] = int(n.transition)
	}
	return steps
}

// chain returns the pumps on the way to a node that has just got an ω.
func (s *search) chain(n node) (pumps []petri.Run) {
	steps := s.steps(n)
	for n.parent != none {
		loop, end := s.nodes[n.pumpedFrom].depth, n.depth
		for n = s.nodes[n.pumpedFrom]; n.parent != none && n.pumpedFrom == none; {
			n = s.nodes[n.parent]
		}
		pumps = append(pumps, petri.Run{Prefix: steps[n.depth:loop:loop], Cycle: steps[loop:end:end], End: petri.EndGrowing})
	}
	slices.Reverse(pumps)
	return pumps
}
