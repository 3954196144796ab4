// Package firing compiles a net's transitions and a formula's propositions against a layout, and runs
// them: directly on the packed words (drw.go), or on a decoded vector, as the paper's baseline does (ori.go).
//
// This is a second copy of the firing rule of package petri, kept for speed and tested against the
// reference checker. The meters that the package takes count in units of work, so their step cost is 1.
package firing

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/petri"
)

// Program is a compiled net. It does not change, so goroutines may share it.
type Program struct {
	Layout *encoding.Layout
	Rules  []petri.Rule
	// Initial is the packed initial marking.
	Initial []uint64
	// Direct is the DRW switch.
	Direct bool
	// Bytes is the memory that the program and its layout take.
	Bytes int

	view        *view
	initialView []uint64
	index       *index
	// firstAbove[t+1] is the first position in the index of a transition above t.
	firstAbove []int32
	// The work of decoding a marking, and of making one successor.
	decodeCost, fireCost int

	effects []effects
	// dense has an update for every word of every transition, if markings are short and no effect needs more.
	dense []update
}

// compileCost is the work of one pass of the compiler over a place, a guard or an effect.
const compileCost = 80

// Compile prepares the rules of a net for a layout that holds its initial marking.
func Compile(b *budget.Budget, rules []petri.Rule, initial petri.Marking, l *encoding.Layout, direct bool) (*Program, error) {
	m := b.Meter(1)
	defer m.Close()
	m.Hold(l.Bytes())
	p := &Program{Layout: l, Rules: rules, Initial: make([]uint64, l.Words), Direct: direct, decodeCost: 2 * len(l.Cells)}
	if !encoding.Encode(l, initial, p.Initial) {
		return nil, errors.New("the layout does not hold the initial marking")
	}
	for _, r := range l.Redundant {
		p.decodeCost += len(r.Terms)
	}
	if direct {
		p.view, p.fireCost = packedView(m, l), 4+l.Words/2
		p.compileEffects(m)
	} else {
		p.view, p.fireCost = decodedView(m, l), 10+len(l.Cells)
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	machine := p.NewMachine(m)
	machine.Load(p.Initial)
	p.initialView = machine.view
	all := budget.Make[int](m, len(rules))
	for t := range all {
		all[t] = t
	}
	p.index = p.newIndex(m, all)
	p.firstAbove = budget.Make[int32](m, len(rules)+1)
	for _, t := range p.index.transitions {
		p.firstAbove[t+1] = 1
	}
	for t := range rules {
		p.firstAbove[t+1] += p.firstAbove[t]
	}
	p.Bytes = m.Held() - budget.Bytes(all)
	return p, m.Err()
}

func (p *Program) compileEffects(m *budget.Meter) {
	const denseWords = 2
	redundant := make([]bool, len(p.Layout.Cells))
	for _, r := range p.Layout.Redundant {
		redundant[r.Place] = true
	}
	p.effects = budget.Make[effects](m, len(p.Rules))
	words := p.Layout.Words
	dense := words <= denseWords
	for t := 0; t < len(p.Rules) && m.Spend(compileCost*(1+len(p.Rules[t].Effects))); t++ {
		p.effects[t] = compileEffects(p.Layout, redundant, p.Rules[t].Effects)
		m.Hold(budget.Bytes(p.effects[t].updates) + budget.Bytes(p.effects[t].fields))
		dense = dense && len(p.effects[t].fields) == 0
	}
	if dense {
		p.dense = budget.Make[update](m, words*len(p.Rules))
		for t := range p.effects {
			for _, u := range p.effects[t].updates {
				p.dense[words*t+u.word] = u.update
			}
		}
	}
}
