// The standard's symmetric nets have no inhibitor arcs, so they are read as TAPAAL means them: the weight is
// a plain number, and bounds the tokens of all colours together. TAPAAL also writes the dot as a declared
// constant, and lets a successor wrap around in a range.

package symmetric

import (
	"slices"

	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// appendInhibitor adds an arc to a list that is sorted by place. Of two from one place, the lower weight counts.
func (r *compiler) appendInhibitor(list []petri.Arc, arc SourceArc) []petri.Arc {
	weight := r.inhibitorWeight(arc)
	if last := len(list) - 1; last >= 0 && list[last].Place == arc.Place {
		list[last].Weight = min(list[last].Weight, weight)
		return list
	}
	return append(list, petri.Arc{Place: arc.Place, Weight: weight})
}

// inhibitorWeight returns the number of tokens that disables the transition. TAPAAL pays no heed to a coloured
// inscription, though some versions write one. Other tools mean a bound for each colour by it, so in their
// files it is taken only where the two meanings agree.
func (r *compiler) inhibitorWeight(arc SourceArc) int64 {
	if arc.Weight == 0 {
		r.errorf(arc.Element, "an inhibitor arc has weight 0: write 1 to test for an empty place")
	}
	if r.tapaal {
		return arc.Weight
	}
	term := r.label(arc.Element, "hlinscription")
	if term == nil {
		return arc.Weight
	}
	var each int64
	if !hasVariable(term) {
		each = r.countOfEachColour(term, arc.Place)
	}
	weighted := arc.Element.SelectAttr("weight") != nil || arc.Element.SelectElement("inscription") != nil
	switch {
	case r.Err() != nil:
	case each == 0:
		r.errorf(term, "an inhibitor arc counts the tokens of all colours together, and cannot test for some of them")
	case each == 1 && arc.Weight == 1, weighted && each == arc.Weight, !weighted && r.net.Colours(arc.Place) == 1:
	default:
		r.errorf(term, "tools differ on an inhibitor arc with %d of each colour and the weight %d: "+
			"for a bound on all colours together, write it as <inscription> and leave out <hlinscription>", each, arc.Weight)
	}
	return each
}

func hasVariable(term *etree.Element) bool {
	return term.Tag == "variable" || slices.ContainsFunc(parts(term), hasVariable)
}

// countOfEachColour returns n if the term is n times all the colours of the place, and 0 otherwise.
func (r *compiler) countOfEachColour(term *etree.Element, place int) int64 {
	bag := r.coerce(term, r.bag(term), r.net.Graph.Places[place].ID, r.net.Places[place].Sorts)
	r.size(term, &bag)
	if r.Err() != nil {
		return 0
	}
	list := r.evaluator.Evaluate(&bag, nil)
	if len(list) < r.net.Colours(place) || slices.ContainsFunc(list, func(t coloured.ColourCount) bool { return t.Count != list[0].Count }) {
		return 0
	}
	return list[0].Count
}

// isDot reports whether a <useroperator> is TAPAAL's plain token, which refers to the sort named dot.
func (r *compiler) isDot(el *etree.Element) bool {
	sort := r.declared["dot"]
	return el.SelectAttrValue("declaration", "") == "dot" && sort != nil && sort.Tag == "namedsort" && sort.SelectElement("dot") != nil
}
