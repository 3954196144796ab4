package question

import (
	"errors"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// Net is a place/transition net with what has been worked out about it, which the checks on it share.
// No lock is held during that work, since its task may be suspended. So two tasks may now and then both do it.
type Net struct {
	*petri.Net
	// Rules returns the firing rules.
	Rules func() []petri.Rule

	// claim is nil unless this is a form of a loaded net that declares safe units.
	claim *claim

	facts    atomic.Pointer[invariant.Facts]
	mutex    sync.Mutex
	programs map[Packing]*firing.Program
}

// Packing is the encoding that was asked for, and the DRW switch.
type Packing struct {
	Encoding encoding.Kind
	Direct   bool
}

// NewNet returns a net of which nothing is known yet.
func NewNet(net *petri.Net) *Net {
	return &Net{Net: net, Rules: sync.OnceValue(net.Rules), programs: map[Packing]*firing.Program{}}
}

// Facts returns the net's invariants and bounds. Those of a loaded net rest on proven units alone.
func (n *Net) Facts(b *budget.Budget) (*invariant.Facts, error) {
	n, err := n.Proven(b)
	if err != nil {
		return nil, err
	}
	if facts := n.facts.Load(); facts != nil {
		return facts, nil
	}
	b.Enter(budget.Preparing)
	facts, err := invariant.Analyse(b, n.Net)
	// What a memory limit has cut short must not weaken later checks.
	if err == nil && !b.Refused() {
		n.facts.Store(facts)
	}
	return facts, err
}

func (n *Net) planner(b *budget.Budget, p Packing) (encoding.Planner, error) {
	facts, err := n.Facts(b)
	b.Enter(budget.Preparing)
	return encoding.Planner{Net: n.Net, Facts: facts, Want: p.Encoding}, err
}

// Program returns the net compiled for the layout that a search starts with.
func (n *Net) Program(b *budget.Budget, p Packing) (*firing.Program, error) {
	n = n.Trusted()
	n.mutex.Lock()
	program := n.programs[p]
	n.mutex.Unlock()
	if program != nil {
		return program, nil
	}
	planner, err := n.planner(b, p)
	if err != nil {
		return nil, err
	}
	layout, err := planner.First(b)
	if err != nil {
		return nil, err
	}
	if program, err = firing.Compile(b, n.Rules(), n.InitialMarking(), layout, p.Direct); err != nil {
		return nil, err
	}
	if planner.Facts == n.facts.Load() {
		n.mutex.Lock()
		defer n.mutex.Unlock()
		n.programs[p] = program
	}
	return program, nil
}

// Search calls search, and after each overflow calls it again with a wider layout.
// Wider layouts are not kept, so that a result never depends on the checks before it.
func (n *Net) Search(b *budget.Budget, p Packing, search func(*firing.Program) error) error {
	n = n.Trusted()
	program, err := n.Program(b, p)
	for err == nil {
		var overflow *firing.Overflow
		b.Enter(budget.Searching)
		err = search(program)
		if !errors.As(err, &overflow) {
			break
		}
		n.inspect(overflow.Marking)
		var planner encoding.Planner
		if planner, err = n.planner(b, p); err == nil {
			layout := planner.Widen(b, program.Layout, overflow.Marking)
			program, err = firing.Compile(b, n.Rules(), n.InitialMarking(), layout, p.Direct)
		}
	}
	return err
}
