package runs

// This file arranges nets for a scaling chart.

import (
	"cmp"
	"slices"
	"strings"
)

// Ladder is nets of one family that differ in one parameter.
type Ladder struct {
	// Name is that of its nets without the value, as in kanban(n), lock(N) or DES-PT-*a, and Parameter its own name or n.
	Name, Family, Parameter string
	// Rungs are two or more, and rise.
	Rungs []Rung
}

// Rung is a net, and the value of the parameter in it.
type Rung struct {
	Net   string
	Value float64
}

// Ladders arranges nets along the parameter of that name, or if that is empty along the first that varies.
// It also returns the nets that fit in none.
func Ladders(nets []string, parameter string) (ladders []Ladder, left []string) {
	instances := make([]Instance, len(nets))
	for i, net := range nets {
		instances[i] = InstanceOf(net)
	}
	all := func(int) bool { return true }
	for _, family := range groupBy(instances, func(in Instance) string { return in.Pattern("\x00", all) }) {
		along := varying(family, parameter)
		if along < 0 {
			continue
		}
		only := func(i int) bool { return i == along }
		groups := groupBy(family, func(in Instance) string { return in.Pattern("\x00", only) })
		if len(groups) == len(family) {
			// No two nets agree in the other parameters, so these grow with the one.
			groups = [][]Instance{family}
		}
		for _, group := range groups {
			if ladder, ok := newLadder(group, along); ok {
				ladders = append(ladders, ladder)
			}
		}
	}
	used := map[string]bool{}
	for _, ladder := range ladders {
		for _, rung := range ladder.Rungs {
			used[rung.Net] = true
		}
	}
	return ladders, slices.DeleteFunc(slices.Clone(nets), func(net string) bool { return used[net] })
}

// groupBy keeps the groups in the order of their first members.
func groupBy(instances []Instance, key func(Instance) string) [][]Instance {
	var groups [][]Instance
	place := map[string]int{}
	for _, in := range instances {
		name := key(in)
		if _, seen := place[name]; !seen {
			place[name], groups = len(groups), append(groups, nil)
		}
		groups[place[name]] = append(groups[place[name]], in)
	}
	return groups
}

func varies(family []Instance, parameter int) bool {
	return slices.ContainsFunc(family, func(in Instance) bool { return in.Parameters[parameter].Value != family[0].Parameters[parameter].Value })
}

// varying returns the first parameter that differs within a family and has the name, if one is given, or else -1.
func varying(family []Instance, name string) int {
	for i, p := range family[0].Parameters {
		if varies(family, i) && (name == "" || strings.EqualFold(name, cmp.Or(p.Name, "n"))) {
			return i
		}
	}
	return -1
}

// newLadder fails if there is one net only, or if two have the same value.
func newLadder(group []Instance, along int) (Ladder, bool) {
	first := group[0]
	ladder := Ladder{Family: first.Family, Parameter: cmp.Or(first.Parameters[along].Name, "n")}
	ladder.Name = strings.ReplaceAll(first.Pattern("*", func(i int) bool { return varies(group, i) }), "=*", "")
	// The letter n reads better than a star, where it cannot be taken for a part of a word.
	before, after, _ := strings.Cut(ladder.Name, "*")
	if strings.TrimRight(before, "(,-_ ") != before && (after == "" || strings.TrimLeft(after, "),.") != after) && !strings.Contains(after, "*") {
		ladder.Name = before + "n" + after
	}
	for _, in := range group {
		ladder.Rungs = append(ladder.Rungs, Rung{in.Net, in.Parameters[along].Value})
	}
	slices.SortFunc(ladder.Rungs, func(a, b Rung) int { return cmp.Compare(a.Value, b.Value) })
	ladder.Rungs = slices.CompactFunc(ladder.Rungs, func(a, b Rung) bool { return a.Value == b.Value })
	return ladder, len(group) > 1 && len(ladder.Rungs) == len(group)
}
