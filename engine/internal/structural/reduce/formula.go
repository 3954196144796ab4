// The formula is reduced with the net: a removed place is replaced by its value, and the rules ask here
// which transitions are visible. As the formula loses atoms, more transitions become invisible.

package reduce

import (
	"maps"
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// observer is the formula, over the indices of the given net, and what it allows.
type observer struct {
	formula *ltl.Formula
	probeOf map[int]int // for each transition that the formula names
	stale   bool        // a place or a probe of the formula has changed
	change  []int64     // scratch: what a transition adds to each sum

	stutterInvariant, safety bool
	// shortens is set if the formula is treated as stutter-invariant only because its violations survive shortening.
	shortens bool
	// stutter allows the rules that drop invisible steps, and mayForgetEnds those that forget where runs stop or idle.
	stutter, mayForgetEnds bool
}

// summand is the part of a place in one of the formula's sums.
type summand struct {
	sum         int
	coefficient int64
}

// affine is factor times the tokens of place, plus offset.
type affine struct {
	place          int
	factor, offset int64
}

type visibility uint8

const (
	unknown visibility = iota
	visible
	invisible
)

// support returns the terms and the transitions that an atom names. The rules keep the value of an atom
// that depends on nothing but the sum of the former and the guards of the latter, or on whether the marking is dead.
// A firing depends on no place, and Reduce then keeps the transitions apart.
func support(atom *ltl.Atom) (terms []ltl.Term, transitions []int) {
	switch atom.Kind {
	case ltl.AtMost:
		terms = atom.Terms
	case ltl.Fireable:
		transitions = atom.Transitions
	case ltl.Deadlock, ltl.Fired:
	}
	return terms, transitions
}

// addProbes makes a probe for each transition that the formula names.
func (r *reducer) addProbes(f *ltl.Formula) {
	r.formula, r.probeOf = f, map[int]int{}
	for _, atom := range f.Atoms() {
		_, transitions := support(atom)
		for _, t := range transitions {
			if _, ok := r.probeOf[t]; ok {
				continue
			}
			probe := transition{probe: true}
			for _, a := range r.transitions[t].arcs {
				if a.guards() {
					probe.arcs = append(probe.arcs, arc{place: a.place, min: a.min, max: a.max})
				}
			}
			r.probeOf[t] = len(r.transitions)
			r.add(probe)
		}
	}
	r.observe()
}

// observe takes the removed nodes out of the formula, and releases the nodes that it then no longer names.
func (r *reducer) observe() {
	r.formula = r.options.simplify(r.formula.MapAtoms(r.update))
	for p := range r.places {
		r.places[p].sums = nil
	}
	atoms, named, deadlock := r.formula.Atoms(), map[int]bool{}, false
	for i, atom := range atoms {
		terms, transitions := support(atom)
		r.Spend(50 * (1 + len(terms) + len(transitions)))
		deadlock = deadlock || atom.Kind == ltl.Deadlock
		for _, term := range terms {
			r.places[term.Place].sums = append(r.places[term.Place].sums, summand{i, term.Coefficient})
		}
		for _, t := range transitions {
			named[t] = true
		}
	}
	for t, probe := range r.probeOf {
		if !named[t] {
			r.removeTransition(probe)
			delete(r.probeOf, t)
		}
	}
	for t := range r.transitions {
		r.transitions[t].visibility = unknown
	}
	r.change, r.stale = make([]int64, len(atoms)), false
	r.stutterInvariant = r.stutterInvariant || !r.formula.HasNext()
	r.safety = r.safety || r.formula.IsSafety()
	// Any step may be the one that makes the net dead, so the atom deadlock sees them all.
	r.stutter = r.options.Stutter && r.stutterInvariant && !deadlock
	r.mayForgetEnds = r.stutter && r.options.Keeps == "" && (r.safety || r.options.Approximate && !r.shortens)
}

func (r *reducer) update(atom *ltl.Atom) *ltl.Formula {
	if atom.Kind == ltl.Fired {
		return ltl.Of(atom)
	}
	terms, transitions := support(atom)
	result := &ltl.Atom{Kind: atom.Kind, Bound: atom.Bound}
	for _, t := range transitions {
		if probe := &r.transitions[r.probeOf[t]]; !probe.removed {
			if len(probe.arcs) == 0 {
				return ltl.Constant(true)
			}
			result.Transitions = append(result.Transitions, t)
		}
	}
	coefficients := map[int]int64{}
	for _, term := range terms {
		p, c := term.Place, term.Coefficient
		for c != 0 && r.places[p].removed {
			value := r.places[p].value
			result.Bound = r.mulAdd(result.Bound, c, -value.offset)
			p, c = value.place, r.mulAdd(0, c, value.factor)
		}
		coefficients[p] = r.mulAdd(coefficients[p], c, 1)
	}
	for _, p := range slices.Sorted(maps.Keys(coefficients)) {
		if coefficients[p] != 0 {
			result.Terms = append(result.Terms, ltl.Term{Place: p, Coefficient: coefficients[p]})
		}
	}
	return ltl.Of(result)
}

// visible reports whether t can change a sum of the formula, or a place that a probe reads.
// Moving a token between two places of one sum is not visible.
func (r *reducer) visible(t int) bool {
	tr := &r.transitions[t]
	if tr.visibility != unknown {
		return tr.visibility == visible
	}
	seen := false
	for _, a := range tr.arcs {
		p := &r.places[a.place]
		seen = seen || a.changes() && p.probes > 0 || a.reset && len(p.sums) > 0
		r.Spend(1 + len(p.sums))
		for _, s := range p.sums {
			r.change[s.sum] = r.mulAdd(r.change[s.sum], s.coefficient, a.delta)
		}
	}
	for _, a := range tr.arcs {
		for _, s := range r.places[a.place].sums {
			seen = seen || r.change[s.sum] != 0
			r.change[s.sum] = 0
		}
	}
	tr.visibility = invisible
	if seen {
		tr.visibility = visible
	}
	return seen
}
