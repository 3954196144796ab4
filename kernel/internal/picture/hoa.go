package picture

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"enpac/internal/drawing"
	"enpac/internal/view"
)

// automatonHOA writes the Hanoi Omega-Automata format, version 1, which Spot reads. There a state's label
// is that of all its outgoing edges, so the n-th state of a run reads the n-th marking, as it does here.
func automatonHOA(a *view.Automaton) string {
	var out strings.Builder
	fmt.Fprintf(&out, "HOA: v1\nname: %s\ntool: \"enpac\"\nStates: %d\n", hoaText(a.Accepts), len(a.States))
	for _, q := range a.Initial {
		fmt.Fprintf(&out, "Start: %d\n", q)
	}
	fmt.Fprintf(&out, "AP: %d", len(a.Propositions))
	// The format forbids two propositions of one name.
	seen := map[string]int{}
	for _, proposition := range a.Propositions {
		name := drawing.Clean(proposition)
		seen[name]++
		if seen[name] > 1 {
			name += " #" + strconv.Itoa(seen[name])
		}
		out.WriteString(" " + hoaText(name))
	}
	out.WriteString("\nacc-name: Buchi\nAcceptance: 1 Inf(0)\nproperties: state-labels explicit-labels state-acc\n--BODY--\n")
	for q, state := range a.States {
		fmt.Fprintf(&out, "State: [%s] %d %s", hoaLabel(state.Label), q, hoaText(stateName(q)))
		if state.Accepting {
			out.WriteString(" {0}")
		}
		out.WriteString("\n")
		for _, to := range state.Successors {
			fmt.Fprintf(&out, "  %d\n", to)
		}
	}
	return out.String() + "--END--\n"
}

func hoaLabel(label []view.Literal) string {
	literals := make([]string, len(label))
	for i, literal := range label {
		literals[i] = strconv.Itoa(literal.Proposition)
		if literal.Negated {
			literals[i] = "!" + literals[i]
		}
	}
	return cmp.Or(strings.Join(literals, "&"), "t")
}

func hoaText(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(drawing.Clean(text)) + `"`
}
