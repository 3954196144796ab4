package symbolic

// A target can be reached from every marking exactly if it holds somewhere in each terminal component of the graph, and
// exactly if its backward closure is the whole graph. Most nets have few such components, and liveness has a target for each
// transition. So components are taken one by one, for as long as there have been fewer of them than there are targets.

import (
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic/mdd"
)

// Missed returns the indices of the conditions that hold in no marking of a set.
func (g *Graph) Missed(set mdd.Node, conditions []*ltl.Formula) (missed []int) {
	layers := g.layers(set)
	for i := 0; i < len(conditions) && g.Err() == nil; i++ {
		// Every node lies on a path of the set, so the levels above those of the condition need no look.
		level, met := g.highestLevel(conditions[i]), false
		for nodes := layers[level]; len(nodes) > 0 && !met; nodes = nodes[1:] {
			met = g.where(level, nodes[0], conditions[i], true) != mdd.Empty
		}
		if !met {
			missed = append(missed, i)
		}
	}
	return missed
}

// layers returns the nodes of a set at each level.
func (g *Graph) layers(set mdd.Node) [][]mdd.Node {
	layers := make([][]mdd.Node, len(g.Levels))
	layers[g.Top()] = []mdd.Node{set}
	for level := g.Top(); level > 0; level-- {
		seen := map[mdd.Node]bool{}
		for _, n := range layers[level] {
			for _, e := range g.Edges(n) {
				if !seen[e.Child] {
					seen[e.Child], layers[level-1] = true, append(layers[level-1], e.Child)
				}
			}
			g.Meter.Spend(entryCost + mdd.LookupCost*len(g.Edges(n)))
		}
	}
	return layers
}

// Trapped looks for a marking from which some of the conditions cannot be reached. It returns their indices and a run to it.
func (g *Graph) Trapped(conditions []*ltl.Formula) (missed, run []int) {
	steps := g.Steps(g.Transitions())
	// No step leaves rest. All conditions can be reached from each other marking.
	rest, start := g.All, g.Mark()
	for round := 1; round < len(conditions) && rest != mdd.Empty; round++ {
		component := steps.terminalComponent(rest)
		if missed = g.Missed(component, conditions); len(missed) > 0 {
			return missed, steps.RunTo(component)
		}
		rest = g.Difference(rest, steps.Closure(Backward, component, rest))
		g.Tidy(start, &rest)
	}
	for i := 0; i < len(conditions) && rest != mdd.Empty; i++ {
		if trap := g.Difference(rest, steps.Closure(Backward, g.Where(rest, conditions[i]), rest)); trap != mdd.Empty {
			return []int{i}, steps.RunTo(trap)
		}
		g.Tidy(start, &rest)
	}
	return nil, nil
}

// terminalComponent returns a strongly connected part of a set that no step leaves, as none leaves the set.
func (s *Steps) terminalComponent(set mdd.Node) mdd.Node {
	at := s.Initial()
	if !s.Contains(set, at) {
		at = s.Pick(set, len(s.Levels))
	}
	for wander := 16; s.Err() == nil; wander *= 2 {
		here := s.Singleton(at)
		set = s.Closure(Forward, here, set)
		beyond := s.Difference(set, s.Closure(Backward, here, set))
		if beyond == mdd.Empty {
			return set
		}
		// Single steps are far cheaper than closures, and pass many components at once.
		set, at = beyond, s.Pick(beyond, len(s.Levels))
		for run := []int(nil); len(run) < wander && s.Err() == nil && s.CanStep(at, set); {
			run = s.Step(run, at, set)
		}
	}
	return mdd.Empty
}

// RunTo returns a run from the initial marking into a set that is not empty.
func (s *Steps) RunTo(set mdd.Node) []int { return s.Path(nil, s.Initial(), set, s.All) }

// Tidy collects the garbage since a mark if it is time to.
func (g *Graph) Tidy(since mdd.Mark, roots ...*mdd.Node) {
	if g.Crowded() {
		g.Collect(since, roots...)
	}
}
