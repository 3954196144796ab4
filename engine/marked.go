package engine

import (
	"errors"
	"fmt"
	"slices"
)

// Marked returns the model with another initial marking, given as in "p=2, q=0". The other places keep their tokens, and
// the name of a family, such as idle for idle[i], sets each of its places. A fault in the text is a *FormulaError.
func (m *Model) Marked(text string) (*Model, error) {
	if m.Coloured() {
		return nil, errors.New("the marking of a coloured net cannot be changed: save the net unfolded, and load that")
	}
	changes, err := m.loadedNames().ParseMarking(text)
	if err != nil {
		return nil, formulaError(err)
	}
	net := *m.net
	net.Places = slices.Clone(net.Places)
	for _, change := range changes {
		for _, p := range change.Places {
			place := &net.Places[p]
			if place.Initial = change.Count; place.Capacity > 0 && place.Initial > place.Capacity {
				return nil, fmt.Errorf("%s has a capacity of %d, and cannot hold %d tokens", QuoteName(place.ID), place.Capacity, place.Initial)
			}
		}
	}
	// The file promised safe units only of its own marking.
	net.UnitSafe = net.UnitSafe && slices.Equal(net.InitialMarking(), m.net.InitialMarking())
	marked := &Model{name: m.name, format: m.format, memory: m.memory, net: &net, family: m.family, instance: m.instance}
	for _, e := range m.exams {
		marked.exams = append(marked.exams, &exam{name: e.name, onDemand: e.onDemand, read: e.read})
	}
	return marked, nil
}
