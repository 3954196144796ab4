package lola

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"

	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// Write writes a valid net.
//
// A read arc becomes a loop, and the characters that LoLA allows in no name become _.
// It refuses inhibitor arcs, reset arcs, capacities and numbers past 32 bits.
func Write(out io.Writer, n *petri.Net) error { return WriteBounded(out, n, 0) }

// WriteBounded is Write, and gives LoLA a positive bound as the SAFE promise of every place.
func WriteBounded(out io.Writer, n *petri.Net, bound int64) error {
	if err := check(n); err != nil {
		return err
	}
	w := bufio.NewWriter(out)
	places := spellAll(len(n.Places), func(p int) string { return n.Places[p].ID })
	fmt.Fprint(w, "PLACE\n  ")
	if bound > 0 && bound <= math.MaxInt32 {
		fmt.Fprintf(w, "SAFE %d:\n  ", bound)
	}
	fmt.Fprintf(w, "%s;\n\n", strings.Join(places, ",\n  "))
	list := func(keyword string, arcs []petri.Arc) {
		items := make([]string, len(arcs))
		for i, arc := range arcs {
			items[i] = fmt.Sprintf("%s: %d", places[arc.Place], arc.Weight)
		}
		fmt.Fprintf(w, "%s %s;\n", keyword, strings.Join(items, ", "))
	}
	list("MARKING", marked(n))
	for t, name := range spellAll(len(n.Transitions), func(t int) string { return n.Transitions[t].ID }) {
		if mark := n.Transitions[t].Fairness; mark != "" {
			name += " " + strings.ToUpper(string(mark)) + " FAIR"
		}
		fmt.Fprintf(w, "\nTRANSITION %s\n", name)
		consume, produce := withLoops(&n.Transitions[t])
		list("  CONSUME", consume)
		list("  PRODUCE", produce)
	}
	return w.Flush()
}

func marked(n *petri.Net) (tokens []petri.Arc) {
	for p, place := range n.Places {
		if place.Initial > 0 {
			tokens = append(tokens, petri.Arc{Place: p, Weight: place.Initial})
		}
	}
	return tokens
}

func check(n *petri.Net) error {
	if len(n.Places) == 0 || len(n.Transitions) == 0 {
		return errors.New("the LoLA format cannot hold a net without places or without transitions")
	}
	tooLarge := func(arc petri.Arc) bool { return arc.Weight > math.MaxInt32 || arc.Weight < 0 }
	const largeNumbers = "numbers above 2147483647"
	for _, tokens := range marked(n) {
		if tooLarge(tokens) {
			return netfile.Inexpressible("LoLA", largeNumbers, n.Places[tokens.Place].ID)
		}
	}
	for i := range n.Transitions {
		t := &n.Transitions[i]
		if len(t.Inhibit) > 0 {
			return netfile.Inexpressible("LoLA", "inhibitor arcs", t.ID)
		}
		if consume, produce := withLoops(t); slices.ContainsFunc(consume, tooLarge) || slices.ContainsFunc(produce, tooLarge) {
			return netfile.Inexpressible("LoLA", largeNumbers, t.ID)
		}
	}
	return netfile.CheckNoResetOrCapacity(n, "LoLA")
}

// withLoops takes and gives back the tokens that read arcs need beyond those that are taken anyway.
func withLoops(t *petri.Transition) (consume, produce []petri.Arc) {
	consume, produce = slices.Clone(t.In), slices.Clone(t.Out)
	find := func(arcs []petri.Arc, place int) (int, bool) {
		return slices.BinarySearchFunc(arcs, place, func(a petri.Arc, p int) int { return a.Place - p })
	}
	add := func(arcs []petri.Arc, extra petri.Arc) []petri.Arc {
		i, found := find(arcs, extra.Place)
		if !found {
			return slices.Insert(arcs, i, extra)
		}
		arcs[i].Weight += extra.Weight
		return arcs
	}
	for _, extra := range t.Read {
		if i, found := find(t.In, extra.Place); found {
			extra.Weight -= t.In[i].Weight
		}
		if extra.Weight > 0 {
			consume, produce = add(consume, extra), add(produce, extra)
		}
	}
	return consume, produce
}

// spellAll returns distinct names that LoLA reads. The ids that it reads as they are stay as they are.
func spellAll(count int, id func(int) string) []string {
	names, taken := make([]string, count), netfile.Taken{}
	for i := range names {
		names[i] = strings.Map(func(r rune) rune {
			if syntax.EndsLoLAName(r) || unicode.IsControl(r) {
				return '_'
			}
			return r
		}, id(i))
		if isKeyword(names[i]) || strings.HasPrefix(names[i], "/*") {
			names[i] = "_" + names[i]
		}
		taken[id(i)] = true
	}
	for i := range names {
		if names[i] != id(i) {
			names[i] = taken.Fresh(names[i])
		}
	}
	return names
}
