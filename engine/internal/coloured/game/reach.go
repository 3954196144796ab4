// A run that was found without the unfolding is known by the ids of its steps. They spell out the bindings,
// so the run can be replayed on the coloured net itself, however large the unfolding would be.

package game

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Reach replays steps, which are ids of the unfolded net, and returns those up to the first marking
// that satisfies a simplified condition on the coloured nodes.
func Reach(b *budget.Budget, n *coloured.Net, condition *ltl.Formula, ids []string) (*coloured.Run, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	g, steps := New(m, n, nil), newStepReader(m, n)
	for m.Err() == nil && !g.Holds(condition) {
		if g.Steps() == len(ids) {
			m.Fail(errors.New("no marking of the run satisfies the condition"))
			break
		}
		id := ids[g.Steps()]
		switch t, binding, known := steps.read(id); {
		case !known || !n.Transitions[t].Guard.Possible(binding) || g.inhibited(t) || !g.covers(t, binding):
			m.Fail(fmt.Errorf("step %d: transition %q is not enabled", g.Steps()+1, id))
		case !g.Fire(t, binding):
			m.Fail(fmt.Errorf("%w: transition %q overflows a place", budget.ErrSize, id))
		}
	}
	run := &coloured.Run{Prefix: ids[:g.Steps():g.Steps()], End: petri.EndOpen}
	if m.Err() == nil && g.Dead() {
		run.End = petri.EndDeadlock
	}
	return run, m.Err()
}

// stepReader undoes Net.AppendBinding.
type stepReader struct {
	net         *coloured.Net
	transitions map[string]int
	// colours has the labels of each enumeration.
	colours []map[string]int
}

func newStepReader(m *budget.Meter, n *coloured.Net) stepReader {
	const entryBytes = 48
	r := stepReader{net: n, transitions: map[string]int{}, colours: make([]map[string]int, len(n.Sorts))}
	for t := 0; t < len(n.Transitions) && m.Spend(2) && m.Hold(entryBytes); t++ {
		r.transitions[coloured.Escape(n.Graph.Transitions[t].ID)] = t
	}
	for s, sort := range n.Sorts {
		r.colours[s] = map[string]int{}
		for c := 0; c < len(sort.Labels) && m.Spend(2) && m.Hold(entryBytes); c++ {
			r.colours[s][sort.Labels[c]] = c
		}
	}
	return r
}

func (r stepReader) read(id string) (t int, binding []int32, known bool) {
	name, rest := cutLabel(id)
	if t, known = r.transitions[name]; !known {
		return 0, nil, false
	}
	for _, variable := range r.net.Transitions[t].Variables {
		var label string
		label, rest = cutLabel(strings.TrimPrefix(rest, variable.Label+"="))
		sort := &r.net.Sorts[variable.Sort]
		colour := r.colours[variable.Sort][label]
		if number, err := strconv.Atoi(label); sort.Labels == nil && err == nil {
			colour = number - sort.Start
		}
		if colour < 0 || colour >= sort.Size {
			return 0, nil, false
		}
		binding = append(binding, int32(colour))
	}
	return t, binding, string(r.net.AppendBinding([]byte(name), t, binding)) == id
}

// cutLabel cuts text around its first bracket or comma that is not escaped.
func cutLabel(text string) (label, rest string) {
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '[', ']', ',':
			return text[:i], text[i+1:]
		}
	}
	return text, ""
}
