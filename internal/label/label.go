// Package label says what the nodes of a net are called in output.
//
// A label is the node's display name, or else its id. Process miners give several transitions one name and a
// generated id, so a shared name is followed by the id if that is short, as in "Scan (t4)", and otherwise by
// a number in the order of the file, as in "Scan #2". The label of a silent transition starts with τ.
package label

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"enpac/engine/petri"
)

// Silent stands before the name of a silent transition.
const Silent = "τ"

// longestID is the most bytes of an id that stands in a label.
const longestID = 8

// Places returns a different label for each place.
func Places(net *petri.Net) []string {
	return distinct(len(net.Places), func(p int) (string, string) { return net.Places[p].ID, net.Places[p].Name })
}

// Transitions returns a different label for each transition.
func Transitions(net *petri.Net) []string {
	return distinct(len(net.Transitions), func(t int) (string, string) { return net.Transitions[t].ID, nameOf(&net.Transitions[t]) })
}

func nameOf(t *petri.Transition) string {
	name := cmp.Or(t.Name, t.ID)
	switch {
	case !t.Silent || strings.HasPrefix(name, Silent):
		return name
	case IsUUID(name):
		return Silent
	}
	return Silent + " " + name
}

// IsUUID reports whether a name was generated, and tells a reader nothing.
func IsUUID(text string) bool {
	const length = 36
	return len(text) == length && strings.Trim(text, "0123456789abcdefABCDEF-") == ""
}

func distinct(count int, node func(int) (id, name string)) []string {
	labels, differs := make([]string, count), false
	for i := range labels {
		id, name := node(i)
		labels[i] = cmp.Or(name, id)
		differs = differs || labels[i] != id
	}
	if !differs {
		return labels
	}
	uses, numbers := make(map[string]int, count), map[string]int{}
	for _, name := range labels {
		uses[name]++
	}
	for i, name := range labels {
		id, _ := node(i)
		if uses[name] == 1 || name == id {
			continue
		}
		if len(id) <= longestID {
			labels[i] = name + " (" + id + ")"
		}
		for uses[labels[i]] > 0 {
			numbers[name]++
			labels[i] = name + " #" + strconv.Itoa(numbers[name])
		}
		uses[labels[i]]++
	}
	return labels
}

// Suffix returns the end of a label that tells it from others of the same name, or "".
func Suffix(label string) string {
	suffix := label[max(strings.LastIndexByte(label, ' '), 0):]
	isNumber := strings.HasPrefix(suffix, " #") && strings.Trim(suffix[len(" #"):], "0123456789") == ""
	isID := strings.HasPrefix(suffix, " (") && strings.HasSuffix(suffix, ")")
	if (isNumber || isID) && len(suffix) <= longestID+len(" ()") {
		return suffix
	}
	return ""
}

// Possible reports whether the text could be a label that is neither an id nor a name.
func Possible(text string) bool { return Suffix(text) != "" || strings.HasPrefix(text, Silent) }

// OfRun maps the ids in the parts of a run to their labels, and leaves out those that are their own label.
func OfRun(net *petri.Net, parts ...[]string) map[string]string {
	return ofRun(net, parts, func(id string) string { return id })
}

// OfBindings is OfRun for the nodes of a coloured net. The label of a binding such as t[x=1] takes after that of t.
func OfBindings(nodes *petri.Net, parts ...[]string) map[string]string {
	return ofRun(nodes, parts, func(id string) string {
		transition, _, _ := strings.Cut(id, "[")
		return transition
	})
}

func ofRun(net *petri.Net, parts [][]string, stemOf func(id string) string) map[string]string {
	if !slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return nameOf(&t) != t.ID }) {
		return nil
	}
	byID := make(map[string]string, len(net.Transitions))
	for t, label := range Transitions(net) {
		byID[net.Transitions[t].ID] = label
	}
	labels := map[string]string{}
	for _, part := range parts {
		for _, id := range part {
			stem := stemOf(id)
			if label, found := byID[stem]; found && label != stem {
				labels[id] = label + id[len(stem):]
			}
		}
	}
	return labels
}
