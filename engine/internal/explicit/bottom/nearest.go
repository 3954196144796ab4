// The run to a bottom component goes on long after the fatal step. This file finds that step: it lists markings breadth
// first, with their edges, and takes the first from which a target is out of reach. A marking whose successors
// it has not listed counts as reaching every target, so what it finds is right however early it has to stop.

package bottom

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/graph"
	"enpac/engine/internal/logic/ltl"
)

// MostNearest is the most conditions that Nearest takes.
const MostNearest = 64

// Nearest lists markings for so much work. It returns a shortest run to one from which it can tell that some of the
// conditions are out of reach, and the indices of those. They are nil if it finds no such marking.
func Nearest(b *budget.Budget, program *firing.Program, conditions []*ltl.Formula, work budget.Work) (steps, missed []int, err error) {
	m := b.Meter(1)
	defer m.Close()
	all := ^uint64(0) >> (MostNearest - len(conditions))
	nodes := list(m, program, program.CompilePropositions(m, conditions), all, work)
	component, count := graph.Components(m, len(nodes), func(list []int, node int) []int { return append(list, nodes[node].successors...) })
	if m.Err() != nil {
		return nil, nil, m.Err()
	}
	members, reaches := make([][]int, count), make([]uint64, count)
	for node, c := range component {
		members[c] = append(members[c], node)
	}
	for c := range count {
		for _, node := range members[c] {
			reaches[c] |= nodes[node].holds
			for _, next := range nodes[node].successors {
				reaches[c] |= reaches[component[next]]
			}
		}
	}
	first := slices.IndexFunc(component, func(c int) bool { return reaches[c] != all })
	if first < 0 {
		return nil, nil, nil
	}
	for i := range conditions {
		if reaches[component[first]]>>i&1 == 0 {
			missed = append(missed, i)
		}
	}
	for node := first; node > 0; node = nodes[node].parent {
		steps = append(steps, nodes[node].step)
	}
	slices.Reverse(steps)
	return steps, missed, nil
}

// listed is a marking, and how it was first reached.
type listed struct {
	parent, step int
	// holds has a bit for each condition that holds here, and all of them until the successors are known.
	holds      uint64
	successors []int
}

func list(m *budget.Meter, program *firing.Program, conditions *firing.Propositions, all uint64, work budget.Work) []listed {
	const nodeBytes, edgeBytes = 160, 16
	markings, writers := store.New(m.Budget(), program.Layout.Words, 0, 1)
	defer markings.Free()
	writer, machine, batch := writers[0], program.NewMachine(m), store.NewBatch(m, program.Layout.Words, 1)
	writer.Enter()
	defer writer.Leave()
	start, err := writer.Intern(program.Initial, store.Hash(program.Initial))
	m.Fail(err)
	nodes := []listed{{holds: all}}
	var enabled []int32
	for node := 0; node < len(nodes) && m.Steps() < int64(work) && m.Spend(4*lookupCost); node++ {
		machine.LoadStored(markings, start+store.ID(node))
		nodes[node].holds = machine.Values(conditions)
		enabled = machine.AppendEnabled(enabled[:0])
		for i, t := range enabled {
			batch.Len = 0
			m.Fail(machine.Fire(enabled[i:i+1], batch))
			if !m.Spend(2*lookupCost+program.Layout.Words) || !m.Hold(edgeBytes) {
				return nil
			}
			id, err := writer.Intern(batch.At(0), batch.Hashes[0])
			m.Fail(err)
			if int(id-start) == len(nodes) && m.Hold(nodeBytes) {
				nodes = append(nodes, listed{parent: node, step: int(t), holds: all})
			}
			nodes[node].successors = append(nodes[node].successors, int(id-start))
		}
	}
	return nodes
}
