package question

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/symbolic"
	"enpac/engine/petri"
)

// Net is a place/transition net with what has been worked out about it, which the checks on it share.
type Net struct {
	*petri.Net
	// Counters is, for an unfolding, how many places at its end only count the tokens of others.
	Counters int

	// claim is nil unless this is a form of a loaded net that declares safe units.
	claim *claim

	rules    cache[struct{}, []petri.Rule]
	facts    cache[struct{}, *invariant.Facts]
	programs cache[Packing, *firing.Program]
	diagram  cache[struct{}, *symbolic.Reachable]
}

// Packing is the encoding that was asked for, and the DRW switch.
type Packing struct {
	Encoding encoding.Kind
	Direct   bool
}

// NewNet returns a net of which nothing is known yet, and which lasts for one check, as a reduced net does.
func NewNet(net *petri.Net) *Net {
	n := &Net{Net: net}
	n.rules.fleeting, n.facts.fleeting, n.programs.fleeting, n.diagram.fleeting = true, true, true, true
	return n
}

// Trim drops the facts and programs that earlier checks have left, if they are large beside the memory limit.
// It is for a check that may never use them, and so would not count them.
func (n *Net) Trim(b *budget.Budget) {
	for _, form := range []*Net{n, n.Trusted()} {
		form.facts.trim(b)
		form.programs.trim(b)
		form.diagram.trim(b)
	}
}

// Rules returns the firing rules.
func (n *Net) Rules(b *budget.Budget) ([]petri.Rule, error) {
	if n.claim != nil {
		n = n.claim.loaded
	}
	return n.rules.get(b, struct{}{}, func(b *budget.Budget) ([]petri.Rule, int, error) {
		const arcCost = 60
		b.Enter(budget.Preparing)
		m := b.Meter(arcCost)
		defer m.Close()
		rules := budget.Make[petri.Rule](m, len(n.Transitions))
		for t := 0; t < len(rules) && m.Err() == nil; t++ {
			rules[t] = n.Rule(t)
			m.Spend(2 + len(rules[t].Guards) + len(rules[t].Effects))
			m.Hold(budget.Bytes(rules[t].Guards) + budget.Bytes(rules[t].Effects))
		}
		return rules, m.Held(), m.Err()
	})
}

// Symbolic returns what decision diagrams need to know of the net.
func (n *Net) Symbolic(b *budget.Budget) (symbolic.Net, error) {
	rules, err := n.Rules(b)
	return symbolic.Net{Net: n.Net, Rules: rules, Facts: n.Facts}, err
}

// Reachable returns all reachable markings as a decision diagram. It assumes nothing of the units.
func (n *Net) Reachable(b *budget.Budget) (*symbolic.Reachable, error) {
	if n.claim != nil {
		n = n.claim.loaded
	}
	if common, err := n.CommonDiagram(b); !errors.Is(err, budget.ErrAlone) {
		return common, err
	}
	return n.diagram.getInTurns(b, struct{}{}, n.reach)
}

func (n *Net) reach(b *budget.Budget) (*symbolic.Reachable, int, error) {
	net, err := n.Symbolic(b)
	if err != nil {
		return nil, 0, err
	}
	reachable, err := symbolic.Reach(b, net)
	if err != nil {
		return nil, 0, err
	}
	return reachable, reachable.Bytes(), nil
}

// Facts returns the net's invariants and bounds. Those of a loaded net rest on proven units alone.
func (n *Net) Facts(b *budget.Budget) (*invariant.Facts, error) {
	n, err := n.Proven(b)
	if err != nil {
		return nil, err
	}
	return n.facts.get(b, struct{}{}, func(b *budget.Budget) (*invariant.Facts, int, error) {
		b.Enter(budget.Preparing)
		facts, err := invariant.Analyse(b, n.Net)
		if err != nil {
			return nil, 0, err
		}
		return facts, facts.Bytes(), nil
	})
}

// Program returns the net compiled for the layout that a search starts with.
func (n *Net) Program(b *budget.Budget, p Packing) (*firing.Program, error) {
	n = n.Trusted()
	// The program refers to the rules and the facts, so they count even if it is not compiled now.
	facts, err := n.Facts(b)
	if err != nil {
		return nil, err
	}
	rules, err := n.Rules(b)
	if err != nil {
		return nil, err
	}
	return n.programs.get(b, p, func(b *budget.Budget) (*firing.Program, int, error) {
		b.Enter(budget.Preparing)
		layout, err := encoding.Planner{Net: n.Net, Facts: facts, Want: p.Encoding}.First(b)
		if err != nil {
			return nil, 0, err
		}
		program, err := firing.Compile(b, rules, n.InitialMarking(), layout, p.Direct)
		if err != nil {
			return nil, 0, err
		}
		return program, program.Bytes, nil
	})
}

// Search calls search, and after each overflow calls it again with a wider layout.
// Wider layouts are not kept, so that a result never depends on the checks before it.
func (n *Net) Search(b *budget.Budget, p Packing, search func(*firing.Program) error) error {
	n = n.Trusted()
	program, err := n.Program(b, p)
	m := b.Meter(1)
	defer m.Close()
	for err == nil {
		var overflow *firing.Overflow
		b.Enter(budget.Searching)
		err = search(program)
		if !errors.As(err, &overflow) {
			break
		}
		n.inspect(overflow.Marking)
		m.Hold(-m.Held())
		program, err = n.widen(b, p, program.Rules, program.Layout, overflow.Marking)
		if err == nil && !m.Hold(program.Bytes) {
			err = m.Err()
		}
	}
	return err
}

func (n *Net) widen(b *budget.Budget, p Packing, rules []petri.Rule, l *encoding.Layout, overflow petri.Marking) (*firing.Program, error) {
	facts, err := n.Facts(b)
	if err != nil {
		return nil, err
	}
	b.Enter(budget.Preparing)
	wider, err := encoding.Planner{Net: n.Net, Facts: facts, Want: p.Encoding}.Widen(b, l, overflow)
	if err != nil {
		return nil, err
	}
	return firing.Compile(b, rules, n.InitialMarking(), wider, p.Direct)
}
