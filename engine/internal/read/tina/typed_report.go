package tina

// This file turns what typed.go has noted into warnings, once the whole net is there.

import (
	"fmt"
	"slices"
	"strings"

	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// warnings returns the slips in the order of their lines.
func (s *slips) warnings(net *petri.Net, stems []string) []string {
	places := make(map[string]int, len(net.Places))
	for p := range net.Places {
		places[net.Places[p].ID] = p
	}
	for t, line := range s.declaredOn {
		name := net.Transitions[t].Name
		if p, isPlace := places[name]; isPlace && line > 0 && !s.bracedLabels[t] {
			s.mentions[p].role = repeated
			s.add(int(line), "%s after a colon is a label and not an input. Leave the colon out, as in tr %s %s -> ..., "+
				"or put a label in braces", netfile.Quote(name), spell(net.Transitions[t].ID), spell(name))
		}
	}
	for p, m := range s.mentions {
		id := net.Places[p].ID
		rest := strings.TrimLeft(id, "0123456789")
		if meant, isPlace := places[rest]; isPlace && rest != id {
			s.mentions[meant].role = repeated
			s.add(int(m.line), "%s is a place of its own. An arc with a weight is written %s*%s", id, rest, strings.TrimSuffix(id, rest))
		}
	}
	s.findLonePlaces(net, stems)
	slices.SortStableFunc(s.lines, func(a, b slip) int { return a.line - b.line })
	var texts []string
	for _, slip := range s.lines {
		if slip.text != "" {
			texts = append(texts, fmt.Sprintf("line %d: %s", slip.line, slip.text))
		}
	}
	return texts
}

func (s *slips) findLonePlaces(net *petri.Net, stems []string) {
	if len(net.Transitions) == 0 {
		return
	}
	// The last place of a chain that a loop builds is mentioned once, but others of its family are not.
	usedFamilies := map[string]bool{}
	for p, m := range s.mentions {
		if m.role == repeated {
			usedFamilies[syntax.FamilyOf(net.Places[p].ID, stems)] = true
		}
	}
	delete(usedFamilies, "")
	sink := meantSink(net)
	for p, m := range s.mentions {
		id := net.Places[p].ID
		if m.role == repeated || p == sink || m.role != input && usedFamilies[syntax.FamilyOf(id, stems)] {
			continue
		}
		consequence := [...]string{declared: "no arc touches it", input: "it never has a token", output: "no token ever leaves it"}[m.role]
		remedy := "add a line pl "
		if m.role == declared {
			remedy = "add a second line pl "
		}
		s.add(int(m.line), "the place %s appears only once, so %s. Is it misspelt? If not, %s", netfile.Quote(id), consequence, remedy+spell(id))
	}
}

// meantSink returns the sink place of a workflow net, or None. A cycle whose first
// place is misspelt at the end is a workflow net too, so the sink must not look like the source.
func meantSink(net *petri.Net) int {
	final, err := net.FinalMarkings()
	if err != nil || net.Final != nil {
		return netfile.None
	}
	source, sink := slices.Index(net.InitialMarking(), 1), slices.Index(final[0], 1)
	if syntax.LooksLike(net.Places[source].ID, net.Places[sink].ID) {
		return netfile.None
	}
	return sink
}
