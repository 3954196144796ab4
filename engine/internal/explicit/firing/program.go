// Package firing compiles a net's transitions and a formula's propositions against a layout,
// and runs them: directly on the packed words (the paper's DRW), or on a decoded vector.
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

	view        *view
	initialView []uint64
	// guarded has an entry for each transition. Its transition is -1 if it can never be enabled.
	guarded []guarded
	index   *index

	effects []effects
	// dense has an update for every word of every transition, if markings are short and no effect needs more.
	dense []update
}

const denseWords = 2

// Compile prepares the rules of a net for a layout that holds its initial marking.
func Compile(b *budget.Budget, rules []petri.Rule, initial petri.Marking, l *encoding.Layout, direct bool) (*Program, error) {
	p := &Program{Layout: l, Rules: rules, Initial: make([]uint64, l.Words), Direct: direct}
	if !encoding.Encode(l, initial, p.Initial) {
		return nil, errors.New("the layout does not hold the initial marking")
	}
	if direct {
		p.view = packedView(l)
		if err := p.compileEffects(b); err != nil {
			return nil, err
		}
	} else {
		p.view = decodedView(l)
	}
	m := p.NewMachine()
	m.Load(p.Initial)
	p.initialView = m.view

	p.guarded = make([]guarded, len(rules))
	all := make([]int, len(rules))
	for t := range rules {
		if t%1024 == 0 && b.Poll() != nil {
			return nil, b.Poll()
		}
		conditions, possible := p.view.appendConditions(make([]condition, 0, len(rules[t].Guards)), rules[t].Guards)
		p.guarded[t], all[t] = guarded{int32(t), conditions}, t
		if !possible {
			p.guarded[t] = guarded{transition: -1}
		}
	}
	var err error
	p.index, err = p.indexOf(b, all)
	return p, err
}

func (p *Program) indexOf(b *budget.Budget, transitions []int) (*index, error) {
	list := make([]guarded, 0, len(transitions))
	for _, t := range transitions {
		if p.guarded[t].transition >= 0 {
			list = append(list, p.guarded[t])
		}
	}
	return newIndex(b, list, p.view, p.initialView)
}

func (p *Program) compileEffects(b *budget.Budget) error {
	redundant := make([]bool, len(p.Layout.Cells))
	for _, r := range p.Layout.Redundant {
		redundant[r.Place] = true
	}
	p.effects = make([]effects, len(p.Rules))
	words := p.Layout.Words
	dense := words <= denseWords
	for t := range p.Rules {
		if t%1024 == 0 && b.Poll() != nil {
			return b.Poll()
		}
		p.effects[t] = compileEffects(p.Layout, redundant, p.Rules[t].Effects)
		dense = dense && len(p.effects[t].fields) == 0
	}
	if dense {
		p.dense = make([]update, words*len(p.Rules))
		for t := range p.effects {
			for _, u := range p.effects[t].updates {
				p.dense[words*t+u.word] = u.update
			}
		}
	}
	return nil
}

// Cost estimates the work of making one successor, in words.
func (p *Program) Cost() int {
	if p.Direct {
		return p.Layout.Words
	}
	return len(p.Layout.Cells)
}
