package picture

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

// Graph shows a reachability graph of at most so many markings, with a trace marked unless that is nil.
func Graph(title string, g *game.Game, most int, trace *game.Trace) *Picture {
	const mostEdges = 600
	graph := g.Explore(most, trace)
	for len(graph.Edges) > mostEdges {
		graph = g.Explore(len(graph.Nodes)*3/4, trace)
	}
	firings := 0
	for _, e := range graph.Edges {
		firings += len(e.Transitions)
	}
	size := render.Count(len(graph.Nodes), "marking") + ", " + render.Count(firings, "edge")
	remarks := []string{"a marking lists its marked places"}
	if !graph.Complete {
		size = "only the first " + size
		remarks = append(remarks, "dashed: has further successors")
	}
	p := &Picture{heading: render.Line(render.Plain("The state space of"), render.Strong(title+":"), render.Plain(size))}
	p.exports = map[string]func() string{"dot": func() string { return graphDOT(title, g, graph) }}
	p.toDrawLess = "`markings=15` draws fewer"
	varying, fixed := splitPlaces(graph.Nodes)
	if slices.ContainsFunc(graph.Nodes, func(n game.Node) bool { return n.Dead }) {
		remarks = append(remarks, "double outline: dead")
	}
	var notes []render.Block
	if len(fixed) > 0 {
		notes = append(notes, render.Line(render.Plain("In all these markings, and left out:"), render.Code(tokensIn(fixed, graph.Nodes[0].Marking, g.Names, 30))))
	}
	if trace != nil {
		marked := "The " + trace.Kind() + " to"
		if !graph.WholeRun {
			marked = "The start of the " + trace.Kind() + " to"
		}
		notes = append(notes, render.Line(render.Plain(marked), render.Code(render.Clip(trace.Formula, 200)), render.Plain("is bold: its prefix blue, and any cycle red.")))
	}
	d := graphDiagram(g, graph, varying)
	p.drawing, p.text, p.notes = described(p.heading), graphText(g, graph, varying), render.Stack(legend(remarks...), render.Stack(notes...))
	d.draw(p.drawing)
	return p
}

// splitPlaces returns the places in which the markings differ, and the others that have tokens.
func splitPlaces(nodes []game.Node) (varying, fixed []int) {
	for p, tokens := range nodes[0].Marking {
		if slices.ContainsFunc(nodes, func(n game.Node) bool { return n.Marking[p] != tokens }) {
			varying = append(varying, p)
		} else if tokens > 0 {
			fixed = append(fixed, p)
		}
	}
	return varying, fixed
}

func markedAmong(places []int, m petri.Marking) []int {
	return slices.DeleteFunc(slices.Clone(places), func(p int) bool { return m[p] == 0 })
}

func graphDiagram(g *game.Game, graph *game.Graph, varying []int) *diagram {
	const mostLines = 4
	d := &diagram{boxes: []textBox{startDot()}, arrows: []arrow{{to: 1, style: scene.Style{Stroke: ink}}}}
	for _, node := range graph.Nodes {
		marked := markedAmong(varying, node.Marking)
		words := []string{"∅"}
		if len(marked) > 0 {
			words = nil
		}
		for _, p := range marked[:min(len(marked), 40)] {
			words = append(words, tokensAt(render.Clip(g.Places[p], longestLabel), node.Marking[p]))
		}
		box := textBox{lines: wrapped(words, " ", 18), double: node.Dead,
			style: scene.Style{Fill: mist, Stroke: slate, Dashed: node.Open, Tip: tokensIn(marked, node.Marking, g.Names, 60)}}
		if len(box.lines) > mostLines {
			box.lines = append(box.lines[:mostLines], "…")
		}
		if node.OnRun {
			box.style.Fill, box.style.Stroke, box.style.Width = tint(1), ink, 1.6
		}
		d.boxes = append(d.boxes, box)
	}
	for _, e := range graph.Edges {
		a := arrow{from: e.From + 1, to: e.To + 1, style: scene.Style{Stroke: slate},
			label: listed(len(e.Transitions), 2, ", ", func(i int) string { return render.Clip(g.Transitions[e.Transitions[i]], 20) })}
		if e.InCycle {
			a.style = scene.Style{Stroke: red, Width: 2.6}
		} else if e.InPrefix {
			a.style = scene.Style{Stroke: blue, Width: 2.6}
		}
		d.arrows = append(d.arrows, a)
	}
	return d
}

// graphText has a line for each marking. A star marks the counterexample's edges.
func graphText(g *game.Game, graph *game.Graph, varying []int) string {
	successors := make([][]string, len(graph.Nodes))
	for _, e := range graph.Edges {
		text := someOf(e.Transitions, 2, g.Transitions) + " -> m" + strconv.Itoa(e.To)
		if e.InPrefix || e.InCycle {
			text = "*" + text
		}
		successors[e.From] = append(successors[e.From], text)
	}
	var rows [][]render.Inline
	for i, node := range graph.Nodes {
		if node.Open {
			successors[i] = append(successors[i], "…")
		}
		rows = append(rows, []render.Inline{render.Plain("m" + strconv.Itoa(i)),
			render.Plain(cmp.Or(tokensIn(markedAmong(varying, node.Marking), node.Marking, g.Names, 12), "∅")),
			render.Plain(cmp.Or(strings.Join(successors[i], "; "), "dead"))})
	}
	return render.Table(make([]render.Column, 3), rows).Text
}
