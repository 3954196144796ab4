package syntax

// This file spells the nodes in a printed formula.

import (
	"cmp"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/internal/label"
)

type spelledTerm struct {
	name        string
	coefficient int64
}

// spell names the nodes of the terms. A coloured node stands for its members if they all have one coefficient.
func (n *nodes) spell(terms []ltl.Term, display bool) []spelledTerm {
	var spelled []spelledTerm
	for len(terms) > 0 {
		in, node, covered := &n.plain, terms[0].Place, 1
		if len(n.groups) > 0 {
			g := int(n.groupOf()[node])
			members := n.groups[g].Members
			if len(members) > 0 && len(members) <= len(terms) &&
				slices.EqualFunc(terms[:len(members)], members, func(t ltl.Term, member int) bool {
					return t.Place == member && t.Coefficient == terms[0].Coefficient
				}) {
				in, node, covered = &n.coloured, g, len(members)
			}
		}
		spelled = append(spelled, spelledTerm{n.label(in, node, display), terms[0].Coefficient})
		terms = terms[covered:]
	}
	return spelled
}

// label returns the display name of a node, or else its id, in a form that means no other node.
// For display, an ambiguous name is told apart instead.
func (n *nodes) label(in *table, node int, display bool) string {
	id, name := in.label(node)
	meansIt := func(ref string, by lookup) bool {
		where, found := n.find(ref, by)
		return where == in && len(found) == 1
	}
	hasOwnLabel := func() bool { return in == &n.plain && !n.has(n.shown()[node]) }
	switch {
	case display && label.IsUUID(cmp.Or(name, id)) && hasOwnLabel():
		return Quote(n.shown()[node])
	case name != "" && meansIt(name, idOrName):
		return Quote(name)
	case !display || name == "" || name == id:
	case meansIt(name, nameOnly):
		return "name:" + Quote(name)
	case hasOwnLabel():
		return Quote(n.shown()[node])
	}
	if meansIt(id, idOrName) {
		return Quote(id)
	}
	return "id:" + Quote(id)
}

// sharedName returns the display name that means just these transitions, if they are several, or else "".
func (n *nodes) sharedName(transitions []int) string {
	if len(transitions) < 2 || len(n.groups) > 0 {
		return ""
	}
	_, name := n.plain.label(transitions[0])
	if _, second := n.plain.label(transitions[1]); name == "" || name != second {
		return ""
	}
	if found, err := n.resolve(name, idOrName); err != nil || !slices.Equal(found, transitions) {
		return ""
	}
	return name
}
