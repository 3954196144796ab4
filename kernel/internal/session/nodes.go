package session

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"enpac/engine/petri"
	"enpac/internal/label"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// findNamed returns the indices of the nodes that a word means: by id or by name, or with id: or name: by one alone.
// Failing that it may be one of the labels by which output tells nodes apart.
func findNamed(word script.Word, kind string, count int, node func(int) (id, name string), labels func() []string) ([]int, error) {
	id, onlyID := strings.CutPrefix(word.Value, "id:")
	name, onlyName := strings.CutPrefix(word.Value, "name:")
	var found []int
	for i := range count {
		ownID, ownName := node(i)
		if ownID == word.Value || ownName == word.Value && ownName != "" || onlyID && ownID == id || onlyName && ownName == name {
			found = append(found, i)
		}
	}
	if len(found) > 0 {
		return found, nil
	}
	if i := slices.Index(labels(), word.Value); i >= 0 {
		return []int{i}, nil
	}
	const mostCompared = 20_000
	known := map[string]bool{}
	for i := range min(count, mostCompared) {
		id, name := node(i)
		known[id], known[name] = true, true
	}
	delete(known, "")
	return nil, unknown(word, kind, slices.Sorted(maps.Keys(known)))
}

// findTransitions returns the transition that a word names in the marking m, or all the bindings of a coloured one.
// A name that several share means the one that is enabled.
func findTransitions(net *petri.Net, word script.Word, m petri.Marking) ([]int, error) {
	groups := net.TransitionGroups
	node := func(i int) (id, name string) {
		if i < len(groups) {
			return groups[i].ID, groups[i].Name
		}
		return net.Transitions[i-len(groups)].ID, net.Transitions[i-len(groups)].Name
	}
	labels := func() []string { return append(make([]string, len(groups)), label.Transitions(net)...) }
	found, err := findNamed(word, "transition", len(groups)+len(net.Transitions), node, labels)
	if err != nil {
		return nil, err
	}
	// A coloured transition without variables has the name of its one binding.
	if found[0] < len(groups) {
		found = slices.DeleteFunc(found, func(i int) bool { return i >= len(groups) })
	}
	if len(found) > 1 && found[0] >= len(groups) {
		enabled := slices.DeleteFunc(slices.Clone(found), func(i int) bool {
			rule := net.Rule(i - len(groups))
			return !rule.Enabled(m)
		})
		if len(enabled) > 0 {
			found = enabled
		}
	}
	if len(found) > 1 {
		first, _ := node(found[0])
		second, _ := node(found[1])
		return nil, word.Errorf("%q could mean %s: write one's id, such as %s or %s",
			word.Value, render.Count(len(found), "transition"), script.Quote("id:"+first), script.Quote("id:"+second))
	}
	if found[0] < len(groups) {
		return groups[found[0]].Members, nil
	}
	return []int{found[0] - len(groups)}, nil
}

// findNodes returns the places and transitions that a word names, with the transitions numbered after the places.
func findNodes(net *petri.Net, word script.Word) ([]int, error) {
	return findNamed(word, "place or transition", len(net.Places)+len(net.Transitions), func(i int) (id, name string) {
		if i < len(net.Places) {
			return net.Places[i].ID, net.Places[i].Name
		}
		return net.Transitions[i-len(net.Places)].ID, net.Transitions[i-len(net.Places)].Name
	}, func() []string { return append(label.Places(net), label.Transitions(net)...) })
}

// offerWord offers a node as a command's word, where a formula has other quotes.
func (c *completer) offerWord(id, name string, help func() render.Block) {
	for _, spelling := range []string{name, id} {
		if spelling != "" && c.matches(spelling) {
			c.add(script.Quote(spelling), help)
		}
	}
}

func (c *completer) offerAround() {
	n := c.current()
	if n == nil {
		return
	}
	net := n.model.Nodes()
	for p := range net.Places {
		c.offerWord(net.Places[p].ID, net.Places[p].Name, func() render.Block { return render.Place(net, p) })
	}
	for t := range net.Transitions {
		c.offerWord(net.Transitions[t].ID, net.Transitions[t].Name, func() render.Block { return render.Transition(net, t) })
	}
}

// completeFire offers the transitions that are enabled once those before the cursor have fired.
// A coloured net that no command has unfolded offers its coloured transitions.
func completeFire(c *completer) {
	n := c.current()
	if n == nil {
		return
	}
	net := n.model.Nodes()
	if n.game != nil {
		net = n.game.Net
	}
	m, unfolded := net.InitialMarking(), n.game != nil || !n.model.Coloured()
	if n.game != nil {
		m = n.game.After(n.fired)
	}
	for _, typed := range c.before {
		choices, _ := findTransitions(net, script.Word{Value: strings.Trim(typed, `"`)}, m) // a slip fires nothing
		for _, t := range choices {
			if rule := net.Rule(t); rule.Enabled(m) && rule.Fire(m) {
				break
			}
		}
	}
	for t := range net.Transitions {
		transition := &net.Transitions[t]
		if !c.matches(transition.ID) && !c.matches(transition.Name) {
			continue
		}
		// What is typed in full is offered all the same, for its help.
		if rule := net.Rule(t); !unfolded || rule.Enabled(m) || c.typed == transition.ID || c.typed == transition.Name && c.typed != "" {
			c.offerWord(transition.ID, transition.Name, func() render.Block { return render.Transition(net, t) })
		}
	}
}

func completeStep(c *completer) {
	const mostSteps = 100
	n := c.current()
	if n == nil || n.trace == nil || len(c.before) > 0 {
		return
	}
	c.offerWords(slices.Sorted(maps.Keys(n.landmarks()))...)
	for step := range min(len(n.trace.Steps), mostSteps) + 1 {
		c.offerWords(strconv.Itoa(step))
	}
}
