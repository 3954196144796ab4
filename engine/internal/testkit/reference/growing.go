package reference

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// A growing run is judged by playing its cycle in sample rounds: each of the first ones, and one that is so late
// that the places which grow have passed every constant of a test.
const earlyRounds, lateRound = 40, 1 << 40

// sampleRounds returns the markings of those rounds, from the one before the first step to the one after the last.
func sampleRounds(net *petri.Net, run petri.Run) (rounds [][]petri.Marking, err error) {
	path, err := replay(net, slices.Concat(run.Prefix, run.Cycle))
	if err != nil {
		return nil, err
	}
	start, end := path[len(run.Prefix)], path[len(path)-1]
	if !covers(end, start) || slices.Equal(end, start) {
		return nil, fmt.Errorf("the growing cycle begins in %v and ends in %v", start, end)
	}
	before := func(round int64) petri.Marking {
		m := slices.Clone(start)
		for p := range m {
			m[p] += round * (end[p] - start[p])
		}
		return m
	}
	for round := range int64(earlyRounds + 1) {
		if round == earlyRounds {
			round = lateRound
		}
		markings := []petri.Marking{before(round)}
		for i, t := range run.Cycle {
			next, enabled := Fire(net, markings[i], t)
			if !enabled {
				return nil, fmt.Errorf("%s is not enabled in round %d", net.Transitions[t].ID, round)
			}
			markings = append(markings, next)
		}
		if !slices.Equal(markings[len(run.Cycle)], before(round+1)) {
			return nil, fmt.Errorf("round %d does not add what the first one does", round)
		}
		rounds = append(rounds, markings)
	}
	return rounds, nil
}

// growsSteadily returns nil if the cycle of a growing run repeats, and the atoms have the same values in each round.
func growsSteadily(net *petri.Net, atoms []*ltl.Atom, run petri.Run) error {
	rounds, err := sampleRounds(net, run)
	for _, markings := range rounds {
		for i, m := range markings {
			if slices.ContainsFunc(atoms, func(a *ltl.Atom) bool { return AtomHolds(net, a, m) != AtomHolds(net, a, rounds[0][i]) }) {
				return errors.New("an atom changes its value in a later round")
			}
		}
	}
	return err
}

// Pumps returns nil if the run is a growing one, with what each round adds to each place.
func Pumps(net *petri.Net, run petri.Run) (growth petri.Marking, err error) {
	if run.End != petri.EndGrowing {
		return nil, fmt.Errorf("the run ends in %q", run.End)
	}
	rounds, err := sampleRounds(net, run)
	if err != nil {
		return nil, err
	}
	for p, tokens := range rounds[1][0] {
		growth = append(growth, tokens-rounds[0][0][p])
	}
	return growth, nil
}

func covers(m, other petri.Marking) bool {
	for p := range m {
		if m[p] < other[p] {
			return false
		}
	}
	return true
}

// Omega stands for any number of tokens in the result of Coverability.
const Omega = 1 << 50

// Coverability returns the markings of Karp and Miller's tree of a net that has only input, output and read arcs,
// and whether it has at most maxNodes. They cover all reachable markings, and each is a limit of reachable ones.
func Coverability(net *petri.Net, maxNodes int) (markings []petri.Marking, finished bool) {
	markings = []petri.Marking{initial(net)}
	parents, seen := []int{-1}, map[string]bool{key(markings[0]): true}
	for node := 0; node < len(markings); node++ {
		if len(markings) > maxNodes {
			return markings, false
		}
		for t := range net.Transitions {
			next, enabled := Fire(net, markings[node], t)
			if !enabled {
				continue
			}
			for p := range next {
				if markings[node][p] == Omega {
					next[p] = Omega
				}
			}
			for at := node; at >= 0; at = parents[at] {
				if !covers(next, markings[at]) {
					continue
				}
				for p := range next {
					if next[p] > markings[at][p] {
						next[p] = Omega
					}
				}
			}
			if !seen[key(next)] {
				seen[key(next)], markings, parents = true, append(markings, next), append(parents, node)
			}
		}
	}
	return markings, true
}
