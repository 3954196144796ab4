package search

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/explicit/streett"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/petri"
)

// Fairness never enters the automaton. A search explores the product as it would without, but an accepting
// cycle no longer ends it. Instead the states that may lie on such cycles are written out as a graph, by firing
// their transitions once more, and package streett looks there for a cycle that is also fair.
//
// DepthFirst does that for each component in which it has closed an accepting cycle. So that it need not
// finish a huge component first, it also looks at the unfinished ones whenever it has grown eightfold.
// Sweep does it once, at the end, for all states whose automaton component has an accepting cycle.

// subgraph writes out some product states as a graph.
type subgraph struct {
	*product
	*streett.Graph
	meter   *budget.Meter
	store   *store.Store
	writer  *store.Writer
	machine *firing.Machine
	batch   *store.Batch
	enabled []int32
	// steps says how each marking in the batch came about, and edges has those of the node that is being written.
	steps []step
	edges []streett.Edge
}

type step struct {
	transition int32
	state      uint32
	// last is set on the last step from a node.
	last bool
}

// numbering gives the nodes of a graph their numbers, from 1.
type numbering struct {
	nodes int
	state func(node int) (store.ID, uint32)
	// node returns the number of a state that the search has visited, or streett.Outside.
	node func(record []uint64, state uint32) uint32
}

func newSubgraph(m *budget.Meter, p *product, s *store.Store, w *store.Writer, assumptions *fairness.Assumptions) *subgraph {
	return &subgraph{product: p, Graph: streett.New(m, assumptions), meter: m, store: s, writer: w,
		machine: p.NewMachine(m), batch: store.NewBatch(m, p.words, batchSize)}
}

func (g *subgraph) fill(n numbering) error {
	err := g.Reset(n.nodes)
	for node := 1; node <= n.nodes && err == nil; node++ {
		id, state := n.state(node)
		err = g.expand(n, id, state)
	}
	if err != nil {
		return err
	}
	return g.flush(n)
}

func (g *subgraph) expand(n numbering, id store.ID, state uint32) error {
	g.machine.LoadStored(g.store, id)
	g.enabled = g.machine.AppendEnabled(g.enabled[:0])
	if len(g.enabled) == 0 {
		g.enabled = append(g.enabled, stutter)
	}
	for rest, b := g.enabled, g.batch; len(rest) > 0; {
		if b.Room() == 0 {
			if err := g.flush(n); err != nil {
				return err
			}
		}
		part := rest[:min(len(rest), b.Room())]
		if part[0] == stutter {
			g.machine.Stay(b)
		} else if err := g.machine.Fire(part, b); err != nil {
			return err
		}
		for _, t := range part {
			g.steps = append(g.steps, step{transition: t, state: state})
		}
		rest = rest[len(part):]
	}
	g.steps[len(g.steps)-1].last = true
	return nil
}

func (g *subgraph) flush(n numbering) error {
	if err := g.writer.InternAll(g.batch); err != nil {
		return err
	}
	for i, s := range g.steps {
		record, from, before := g.writer.Record(i), &g.states[s.state], len(g.edges)
		values := record[g.valueWord] | g.firedBits(s.transition)
		for j := range from.edges {
			if e := &from.edges[j]; e.cyclic && values&e.care == e.must && record[e.word]&e.bit != 0 {
				g.edges = append(g.edges, streett.Edge{To: n.node(record, e.to), Transition: s.transition})
			}
		}
		if len(g.edges) == before {
			g.edges = append(g.edges, streett.Edge{To: streett.Outside, Transition: s.transition})
		}
		if s.last {
			if err := g.Add(from.accepting, g.edges); err != nil {
				return err
			}
			g.edges = g.edges[:0]
		}
	}
	g.meter.Spend(len(g.steps) * (2*batchedLookupCost + g.words))
	g.batch.Len, g.steps = 0, g.steps[:0]
	return g.meter.Err()
}

// fairDepthFirst is what DepthFirst keeps under fairness.
type fairDepthFirst struct {
	*subgraph
	// cycles has, in rising order, a live state of each unfinished component in which an accepting cycle has been closed.
	cycles *arena.Stack[uint32]
	// nextLook is the number of states at which the unfinished components are looked at.
	nextLook int64
}

// noteCycle is told that the top of the path has closed an accepting cycle.
func (d *depthFirst) noteCycle() {
	if accepting := d.tarjan.open.Top().accepting; d.fair.cycles.Len() == 0 || *d.fair.cycles.Top() < accepting {
		d.meter.Fail(d.fair.cycles.Push(accepting))
	}
}

// lookAtFinished is called before the top of the path is left, which may finish a component.
func (d *depthFirst) lookAtFinished() error {
	root, cycles := *d.tarjan.open.Top(), d.fair.cycles
	before := cycles.Len()
	for root.lowlink == root.index && cycles.Len() > 0 && *cycles.Top() >= root.index {
		cycles.Pop()
	}
	if cycles.Len() == before {
		return nil
	}
	return d.lookFrom(1, true)
}

// lookAtUnfinished looks at all that is live in the automaton's component where the path ends, if that is due.
func (d *depthFirst) lookAtUnfinished() error {
	if d.fair.cycles.Len() == 0 || d.states < d.fair.nextLook || !d.product.states[d.path.Top().state].cyclic {
		return nil
	}
	d.fair.nextLook = 8 * d.states
	component := func(frames int) int { return d.product.states[d.path.At(d.path.Next-frames).state].component }
	frames := 1
	for frames < d.path.Len() && component(frames+1) == component(1) && d.meter.Spend(linkCost) {
		frames++
	}
	return d.lookFrom(frames, false)
}

// lookFrom looks for a fair cycle among the live states that descend from one of the last frames of the path.
func (d *depthFirst) lookFrom(frames int, connected bool) error {
	live, root := d.tarjan.live, d.tarjan.open.At(d.tarjan.open.Next-frames).index
	err := d.fair.fill(numbering{
		nodes: live.Next - int(root),
		state: func(node int) (store.ID, uint32) {
			s := live.At(int(root) + node - 1)
			return s.marking, s.state
		},
		node: func(record []uint64, state uint32) uint32 {
			return max(d.tarjan.find(record, state), root-1) - (root - 1)
		},
	})
	if err != nil {
		return err
	}
	start, cycle := d.fair.FairCycle(connected)
	if start == streett.Outside {
		return d.meter.Err()
	}
	approach := d.fair.Path(1, start)
	d.path.Next -= frames
	return d.finish(d.path.Next+len(approach), append(approach, cycle...))
}

// fairRun looks for a fair cycle once a sweep has logged the whole product.
func (s *sweep) fairRun(m *budget.Meter, w *store.Writer) (*petri.Run, error) {
	g := newSubgraph(m, s.product, s.store, w, s.options.Fairness)
	defer g.Free()
	nodes := arena.NewStack[entry](m.Budget())
	defer nodes.Free()
	n, err := s.numberCyclic(m, nodes)
	if err != nil {
		return nil, err
	}
	w.Enter()
	defer w.Leave()
	if err := g.fill(n); err != nil {
		return nil, err
	}
	start, cycle := g.FairCycle(false)
	if start == streett.Outside {
		return nil, m.Err()
	}
	marking, state := n.state(int(start))
	index := arena.First
	for e := s.log.At(index); (e.marking != marking || e.state != state) && m.Spend(2); e = s.log.At(index) {
		index++
	}
	prefix, err := s.connect(m, s.store, s.pathTo(m, uint32(index)))
	return runOf(prefix, cycle), err
}

// numberCyclic numbers the states whose automaton component has an accepting cycle, in the order of the log.
// Those of one marking get consecutive numbers, and the first of them goes in the reserved bits of its record.
func (s *sweep) numberCyclic(m *budget.Meter, nodes *arena.Stack[entry]) (numbering, error) {
	var cyclic []uint32
	for q := range s.states {
		if s.states[q].cyclic {
			cyclic = append(cyclic, uint32(q))
		}
	}
	visited := func(record []uint64, q uint32) bool { return record[s.states[q].word]&s.states[q].bit != 0 }
	for index := arena.First; index < s.log.End() && m.Spend(2*linkCost); index++ {
		e := s.log.At(index)
		if e.marking == 0 || !s.states[e.state].cyclic || uint32(s.store.Record(e.marking)[0]) != 0 {
			continue
		}
		record := s.store.Record(e.marking)
		record[0] |= uint64(nodes.Len() + 1)
		for _, q := range cyclic {
			if visited(record, q) {
				m.Fail(nodes.Push(entry{marking: e.marking, state: q}))
			}
		}
	}
	return numbering{
		nodes: nodes.Len(),
		state: func(node int) (store.ID, uint32) {
			e := nodes.At(arena.First + node - 1)
			return e.marking, e.state
		},
		node: func(record []uint64, state uint32) uint32 {
			node := uint32(record[0])
			for i := 0; cyclic[i] != state; i++ {
				if visited(record, cyclic[i]) {
					node++
				}
			}
			return node
		},
	}, m.Err()
}
