package picture

// This file writes nets, state spaces and automata in Graphviz's DOT language. A file is
// for other tools to lay out, so it cuts no name and has no cap on its size.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"enpac/internal/drawing"
	"enpac/internal/view"
	"enpac/kernel/internal/game"
)

// dotFile is a directed graph in the making.
type dotFile struct{ strings.Builder }

func newDotFile(name, nodeStyle string) *dotFile {
	f := new(dotFile)
	fmt.Fprintf(f, "digraph %s {\n\tnode [%s];\n", dotText(name), nodeStyle)
	return f
}

// add writes a node or an edge.
func (f *dotFile) add(subject string, attributes ...string) {
	if len(attributes) > 0 {
		subject += " [" + strings.Join(attributes, ", ") + "]"
	}
	f.WriteString("\t" + subject + ";\n")
}

func (f *dotFile) finish() string { return f.String() + "}\n" }

// dotText quotes lines of text. Graphviz reads entities and backslashes even between quotes.
func dotText(lines ...string) string {
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape.Replace(drawing.Clean(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

// DOT returns the whole net for Graphviz, or the part that Around names.
func (n *Net) DOT() string {
	v := n.newView()
	if len(n.Around) > 0 {
		v.chooseNeighbourhood()
	} else {
		for node := range len(n.Places) + len(n.Transitions) {
			v.choose(node)
		}
	}
	v.collectArcs()
	f := newDotFile(n.Title, "shape=ellipse")
	for _, node := range v.nodes {
		f.add(v.dotName(node), v.dotNode(node)...)
	}
	for _, a := range v.arcs {
		v.addDotArc(f, a)
	}
	return f.finish()
}

func (v *netView) dotName(node int) string {
	if v.isPlace(node) {
		return "p" + strconv.Itoa(node)
	}
	return "t" + strconv.Itoa(node-len(v.Places))
}

func (v *netView) dotNode(node int) []string {
	const silentColours = "fillcolor=black, fontcolor=white"
	lines := []string{v.name(node)}
	var attributes []string
	if v.isPlace(node) {
		if capacity := v.Places[node].Capacity; capacity > 0 {
			lines[0] += fmt.Sprintf(" ≤%d", capacity)
		}
		if tokens := v.Marking[node]; tokens > 0 {
			lines = append(lines, fmt.Sprintf("(%d)", tokens))
		}
	} else {
		attributes = append(attributes, "shape=box")
	}
	if v.enabled(node) {
		attributes = append(attributes, "penwidth=2")
	}
	if v.isFinal(node) {
		attributes = append(attributes, "peripheries=2")
	}
	switch {
	case v.isSilent(node) && v.cut[node]:
		attributes = append(attributes, `style="filled,dashed"`, silentColours)
	case v.isSilent(node):
		attributes = append(attributes, "style=filled", silentColours)
	case v.cut[node]:
		attributes = append(attributes, "style=dashed")
	}
	return append(attributes, "label="+dotText(lines...))
}

func (v *netView) addDotArc(f *dotFile, a arc) {
	var attributes []string
	if a.weight != 1 {
		attributes = append(attributes, fmt.Sprintf(`label="%d"`, a.weight))
	}
	place, transition := v.dotName(a.place), v.dotName(a.transition)
	if a.atPlace == arrowHead {
		f.add(transition+" -> "+place, attributes...)
		if a.atTransition == noHead {
			return
		}
	}
	switch a.atTransition {
	case noHead:
		attributes = append(attributes, "arrowhead=none")
	case ringHead:
		attributes = append(attributes, "arrowhead=odot")
	case doubleHead:
		attributes = append(attributes, "arrowhead=normalnormal", "style=dashed")
	case arrowHead:
	}
	f.add(place+" -> "+transition, attributes...)
}

// graphDOT has an edge for each firing, and all the marked places of each marking.
func graphDOT(title string, g *game.Game, graph *game.Graph) string {
	f := newDotFile(title, "shape=box")
	f.add("start", "shape=point")
	for i, node := range graph.Nodes {
		var words []string
		for _, p := range markedPlaces(node.Marking) {
			words = append(words, tokensAt(g.Places[p], node.Marking[p]))
		}
		if words == nil {
			words = []string{"∅"}
		}
		attributes := []string{"label=" + dotText(wrapped(words, ", ", 30)...)}
		if node.Dead {
			attributes = append(attributes, "peripheries=2")
		}
		if node.Open {
			attributes = append(attributes, "style=dashed")
		}
		f.add("m"+strconv.Itoa(i), attributes...)
	}
	f.add("start -> m0")
	for _, e := range graph.Edges {
		var style []string
		if e.InCycle {
			style = []string{"color=red", "penwidth=2"}
		} else if e.InPrefix {
			style = []string{"color=blue", "penwidth=2"}
		}
		for _, t := range e.Transitions {
			f.add(fmt.Sprintf("m%d -> m%d", e.From, e.To), append(style, "label="+dotText(g.Transitions[t]))...)
		}
	}
	return f.finish()
}

// automatonDOT writes the propositions out, where the drawing abbreviates them.
func automatonDOT(a *view.Automaton) string {
	v := automatonView{a, a.Propositions}
	f := newDotFile(cmp.Or(a.Accepts, "automaton"), "shape=box, style=rounded")
	f.add("start", "shape=point")
	for q, state := range a.States {
		attributes := []string{"label=" + dotText(wrapped(append([]string{stateName(q) + ":"}, v.literals(q)...), " ", 40)...)}
		if state.Accepting {
			attributes = append(attributes, "peripheries=2")
		}
		f.add(stateName(q), attributes...)
	}
	for _, q := range a.Initial {
		f.add("start -> " + stateName(q))
	}
	for from, state := range a.States {
		for _, to := range state.Successors {
			f.add(stateName(from) + " -> " + stateName(to))
		}
	}
	return f.finish()
}
