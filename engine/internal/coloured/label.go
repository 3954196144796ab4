package coloured

import (
	"slices"
	"strconv"
	"strings"

	"enpac/engine/petri"
)

// Escape keeps a label apart from the punctuation of unfolded ids, so that no two of those are equal.
func Escape(label string) string {
	if !strings.ContainsAny(label, `\[],`) {
		return label
	}
	return strings.NewReplacer(`\`, `\\`, `[`, `\[`, `]`, `\]`, `,`, `\,`).Replace(label)
}

func (s *Sort) appendLabel(text []byte, colour int) []byte {
	if s.Labels == nil {
		return strconv.AppendInt(text, int64(s.Start+colour), 10)
	}
	return append(text, s.Labels[colour]...)
}

// AppendColour appends the end of an unfolded place's id, such as [3,red].
func (n *Net) AppendColour(text []byte, place, colour int) []byte {
	stride, separator := n.Colours(place), byte('[')
	for _, sort := range n.Places[place].Sorts {
		s := &n.Sorts[sort]
		stride /= s.Size
		text, separator = s.appendLabel(append(text, separator), colour/stride%s.Size), ','
	}
	if separator == ',' {
		text = append(text, ']')
	}
	return text
}

// CounterSuffix returns the end of the id of the unfolded place that counts all the tokens of a place.
// It is [*], with more stars if a colour has that name.
func (n *Net) CounterSuffix(place int) string {
	stars := "*"
	for slices.Contains(n.Sorts[n.Places[place].Sorts[0]].Labels, stars) {
		stars += "*"
	}
	return "[" + stars + "]"
}

// AppendBinding appends the end of an unfolded transition's id, such as [x=3,y=red].
func (n *Net) AppendBinding(text []byte, transition int, binding []int32) []byte {
	separator := byte('[')
	for v, variable := range n.Transitions[transition].Variables {
		text = append(append(append(text, separator), variable.Label...), '=')
		text, separator = n.Sorts[variable.Sort].appendLabel(text, int(binding[v])), ','
	}
	if separator == ',' {
		text = append(text, ']')
	}
	return text
}

// Run is a petri.Run in the ids of the unfolded net, which need not have been built.
type Run struct {
	Prefix, Cycle []string
	End           petri.End
	// Growing has the places to which a growing cycle adds.
	Growing []string
}
