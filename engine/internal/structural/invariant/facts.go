// Package invariant finds what holds in every reachable marking of a net without visiting any: place
// invariants, bounds, and the places that others determine. Encodings, reductions and proofs build on
// these facts. All arithmetic is exact, and work that is cut short only leaves facts out.
package invariant

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Unbounded stands for the bound of a place that has no known one.
const Unbounded = -1

// A step touches one entry of a matrix. Each phase has a fixed number, so all machines find the same facts.
const (
	stepCost         = 4
	eliminationSteps = 80_000_000
	simplexSteps     = 20_000_000
	propagationSteps = 2_000_000
	exchangeSteps    = 4_000_000
)

// Facts hold in every reachable marking. They are not changed once found.
type Facts struct {
	// Bounds has the most tokens of each place: proven, or given by a safe unit or a capacity.
	Bounds []int64
	// Redundant is sorted by place.
	Redundant []Redundancy
	// Invariants are linearly independent, and a basis when Complete is set.
	Invariants []Invariant
	// SemiPositive holds the invariants without negative coefficients that gave a place its bound.
	SemiPositive []Invariant
	// Complete is set when the elimination ended within its budget and within 64 bits.
	Complete bool

	net *petri.Net
	// semiPositiveOf has the numbers of those of SemiPositive that name each place.
	semiPositiveOf map[int][]int
	// unit has the safe unit of each place, or noUnit.
	unit []int
}

const noUnit = -1

// Redundancy says that Divisor * m[Place] = Constant + the sum of Terms, which name no redundant place.
// Divisor is positive, and above 1 only if its product with the place's bound fits in 63 bits.
type Redundancy struct {
	Place             int
	Divisor, Constant int64
	Terms             []ltl.Term
}

// Invariant says that the sum of Terms is Constant.
type Invariant struct {
	Terms    []ltl.Term
	Constant int64
}

// Declared returns only what the net declares: its capacities and its safe units. Like Analyse it takes
// UnitSafe at its word, so the units of a user's net must have been through prove.Units.
func Declared(net *petri.Net) *Facts {
	f := &Facts{net: net, Bounds: make([]int64, len(net.Places)), unit: make([]int, len(net.Places))}
	f.semiPositiveOf = map[int][]int{}
	for p := range net.Places {
		f.Bounds[p], f.unit[p] = Unbounded, noUnit
		if place := &net.Places[p]; place.Capacity > 0 {
			f.Bounds[p] = max(place.Capacity, place.Initial)
		}
	}
	if !net.UnitSafe || !startsUnitSafe(net) {
		return f
	}
	for u := range net.Units {
		for _, p := range net.Units[u].Places {
			f.unit[p] = u
			f.tighten(p, 1)
		}
	}
	return f
}

func startsUnitSafe(net *petri.Net) bool {
	for u := range net.Units {
		room := int64(1)
		for _, p := range net.Units[u].Places {
			room -= net.Places[p].Initial
			if room < 0 {
				return false
			}
		}
	}
	return true
}

// Analyse adds to the declared facts what the invariants prove. It fails only when b ends:
// at the memory limit it returns fewer facts.
func Analyse(b *budget.Budget, net *petri.Net) (*Facts, error) {
	meter := b.Meter(stepCost)
	defer meter.Close()
	f := Declared(net)
	rules := liveRules(meter, net)
	if meter.Err() == nil {
		f.boundByGuards(meter, rules)
		var basis []row
		basis, f.Complete = eliminate(meter, eliminationSteps, net, rules)
		f.boundByInvariants(meter, basis)
		f.chooseRedundant(meter, exchangeSteps, basis)
	}
	if err := b.Err(); err != nil {
		return nil, err
	}
	return f, nil
}

// Bytes returns the memory that the facts take.
func (f *Facts) Bytes() int {
	bytes := budget.Bytes(f.Bounds) + budget.Bytes(f.unit) + budget.Bytes(f.Redundant) + budget.Bytes(f.Invariants) + budget.Bytes(f.SemiPositive)
	for _, r := range f.Redundant {
		bytes += budget.Bytes(r.Terms)
	}
	for _, list := range [][]Invariant{f.Invariants, f.SemiPositive} {
		for _, invariant := range list {
			bytes += budget.Bytes(invariant.Terms)
		}
	}
	return bytes
}

// SafeUnit returns the index of the place's unit, if the net is declared to hold at most one token in it.
func (f *Facts) SafeUnit(place int) (unit int, ok bool) {
	return f.unit[place], f.unit[place] != noUnit
}

// SetsWith returns the places of the safe unit and of each semi-positive invariant that the place is in, sorted.
func (f *Facts) SetsWith(place int) (sets [][]int) {
	if unit, ok := f.SafeUnit(place); ok {
		sets = append(sets, slices.Sorted(slices.Values(f.net.Units[unit].Places)))
	}
	for _, i := range f.semiPositiveOf[place] {
		var set []int
		for _, term := range f.SemiPositive[i].Terms {
			set = append(set, term.Place)
		}
		sets = append(sets, set)
	}
	return sets
}

// tighten lowers the bound of p, and reports whether it was higher.
func (f *Facts) tighten(p int, bound int64) bool {
	if f.Bounds[p] != Unbounded && f.Bounds[p] <= bound {
		return false
	}
	f.Bounds[p] = bound
	return true
}
