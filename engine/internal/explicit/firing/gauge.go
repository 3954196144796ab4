package firing

import (
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Gauge keeps the most tokens seen in one place and in one marking.
type Gauge struct {
	InPlace, InMarking int64

	total *sum
	// within passes while no place holds more than InPlace. It is nil before the first marking.
	within     []test
	conditions []condition
}

// NewGauge returns a gauge that has seen no marking.
func (p *Program) NewGauge() *Gauge {
	terms := make([]ltl.Term, len(p.Layout.Cells))
	for place := range terms {
		terms[place] = ltl.Term{Place: place, Coefficient: 1}
	}
	return &Gauge{total: p.compileSum(terms)}
}

// Measure shows the current marking to the gauge. It decodes only a marking that sets a record for a place.
func (m *Machine) Measure(g *Gauge) error {
	if g.total != nil && g.within != nil && pass(g.within, m.view) {
		g.InMarking = max(g.InMarking, g.total.value(m.view))
		return nil
	}
	var total int64
	before := g.InPlace
	for _, tokens := range m.Vector() {
		if total += tokens; total < 0 {
			return fmt.Errorf("%w: a marking holds more than %d tokens", budget.ErrSize, int64(petri.MaxTokens))
		}
		g.InPlace = max(g.InPlace, tokens)
	}
	g.InMarking = max(g.InMarking, total)
	if g.within == nil || g.InPlace > before {
		m.raise(g)
	}
	return nil
}

func (m *Machine) raise(g *Gauge) {
	if g.within == nil {
		g.within = []test{}
	}
	g.within = g.within[:0]
	g.conditions = g.conditions[:0]
	for place := range m.Layout.Cells {
		g.conditions, _ = m.Program.view.appendConditions(g.conditions, []petri.Guard{{Place: place, Max: g.InPlace}})
	}
	g.within = appendTests(g.within, g.conditions)
}
