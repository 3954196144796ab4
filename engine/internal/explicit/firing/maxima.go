package firing

import (
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Maxima keeps the most tokens seen in one place and in one marking.
type Maxima struct {
	InPlace, InMarking int64

	// places is how many places count, from the first on.
	places int
	total  *sum
	// within passes while no place holds more than InPlace. It is nil before the first marking.
	within []test
}

// NewMaxima returns maxima that have seen no marking. They leave out so many places at the end.
func (m *Machine) NewMaxima(leftOut int) *Maxima {
	terms := budget.Make[ltl.Term](m.meter, len(m.Layout.Cells)-leftOut)
	for place := range terms {
		terms[place] = ltl.Term{Place: place, Coefficient: 1}
	}
	return &Maxima{places: len(terms), total: m.compileSum(m.meter, terms)}
}

// Measure adds the current marking to the maxima. It decodes only a marking that raises InPlace.
func (m *Machine) Measure(x *Maxima) error {
	if x.total != nil && x.within != nil && pass(x.within, m.view) {
		m.meter.Spend(x.total.cost() + len(x.within))
		x.InMarking = max(x.InMarking, x.total.value(m.view))
		return nil
	}
	var total int64
	before := x.InPlace
	for _, tokens := range m.Vector()[:x.places] {
		total += tokens
		if total < 0 {
			return fmt.Errorf("%w: a marking holds more than %d tokens", budget.ErrSize, int64(petri.MaxTokens))
		}
		x.InPlace = max(x.InPlace, tokens)
	}
	x.InMarking = max(x.InMarking, total)
	if x.within == nil || x.InPlace > before {
		var conditions []condition
		for place := range x.places {
			conditions, _ = m.Program.view.appendConditions(conditions, []petri.Guard{{Place: place, Max: x.InPlace}})
		}
		x.within = appendTests([]test{}, conditions)
		m.meter.Spend(compileCost * len(m.Layout.Cells))
	}
	return nil
}
