package picture

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"enpac/internal/view"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

const mostDrawnStates, mostDrawnEdges = 40, 160

// shortNames abbreviates the texts that are long, and returns the key to that.
func shortNames(texts []string, longest int) ([]string, []render.Fact) {
	names := slices.Clone(texts)
	var key []render.Fact
	for i, text := range texts {
		if len([]rune(text)) > longest {
			names[i] = "φ" + strconv.Itoa(len(key)+1)
			key = append(key, render.Fact{Label: names[i], Value: render.Code(render.Clip(text, 300))})
		}
	}
	return names, key
}

// drawKey writes the key to abbreviations below a drawing, so that a saved one stands alone.
func drawKey(s *scene.Scene, key []render.Fact) {
	at := scene.At(s.Bounds().Min.X+12, s.Bounds().Max.Y+4)
	for _, fact := range key {
		s.Write(scene.Label{Text: fact.Label + " = " + render.Clip(fact.Value.Text, 90), At: at, Size: smallText, Faint: true})
		at.Y += lineHeight
	}
}

type automatonView struct {
	*view.Automaton
	names []string
}

// Automaton shows the Büchi automaton of a formula's negation, with D and T and the order of the search.
func Automaton(a *view.Automaton) *Picture {
	edges := len(a.Initial)
	for _, state := range a.States {
		edges += len(state.Successors)
	}
	p := &Picture{heading: render.Line(render.Strong("The Büchi automaton"), render.Plain("of the negation,"),
		render.Join("", render.Code(render.Clip(a.Accepts, 400)), render.Plain(":")),
		render.Plain(render.Count(len(a.States), "state")+", "+render.Count(edges, "edge")))}
	p.exports = map[string]func() string{
		"dot": func() string { return automatonDOT(a) },
		"hoa": func() string { return automatonHOA(a) },
	}
	names, key := shortNames(a.Propositions, 24)
	v := automatonView{a, names}
	if len(a.Initial) == 0 {
		p.drawing, p.filesOnly = described(p.heading), true
		p.drawing.Write(scene.Label{Text: "The automaton is empty: no run violates the formula.", Size: textSize})
		p.notes = render.Line(render.Plain("It accepts nothing, so the formula holds without a search."))
		return p
	}
	order := "numbers on edges: the order of construction, which the search takes with hba off"
	if a.Heuristic {
		order = "numbers on edges: the order that HBA takes, by rising D + T"
	}
	drawn := legend("double outline: accepting", "D: edges to an accepting state on a cycle", "T: 0.1 for each proposition in the label", order)
	if len(a.States) <= mostDrawnStates && edges <= mostDrawnEdges {
		p.drawing = described(p.heading)
		v.diagram().draw(p.drawing)
		drawKey(p.drawing, key)
	} else {
		drawn = render.Line(render.Plain("It is too large to draw."))
	}
	p.notes = render.Stack(drawn, justFired(a.Propositions...), v.table(), render.Facts(key...))
	return p
}

// justFired explains the form that fires(...) takes inside the method, if one of the texts has it.
func justFired(texts ...string) render.Block {
	if !slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, "just fired(") }) {
		return render.Block{}
	}
	return legend("just fired(t): the step that has led to this marking is t, so fires(t) is ○ just fired(t)")
}

func stateName(q int) string { return "q" + strconv.Itoa(q) }

func (v automatonView) literals(q int) []string {
	var literals []string
	for _, l := range v.States[q].Label {
		text := v.names[l.Proposition]
		// A comparison needs brackets only under a negation, and a Boolean combination always.
		if strings.ContainsAny(text, "∧∨") || l.Negated && strings.ContainsAny(text, "≤≥=≠") {
			text = "(" + text + ")"
		}
		if l.Negated {
			text = "¬" + text
		}
		if len(literals) > 0 {
			text = "∧ " + text
		}
		literals = append(literals, text)
	}
	if literals == nil {
		return []string{"true"}
	}
	return literals
}

func tenths(n int) string { return fmt.Sprintf("%d.%d", n/10, n%10) }

func (v automatonView) diagram() *diagram {
	// Boxes stand in breadth-first order, so that the automaton reads downwards.
	d, box := &diagram{boxes: []textBox{startDot()}}, map[int]int{}
	lists := [][]int{v.Initial}
	for from := 0; from < len(lists); from++ {
		for rank, q := range lists[from] {
			if box[q] == 0 {
				state := &v.States[q]
				b := textBox{lines: wrapped(append([]string{stateName(q) + ":"}, v.literals(q)...), " ", 28), double: state.Accepting,
					remark: fmt.Sprintf("D = %d, T = %s", state.Distance, tenths(len(state.Label))), style: scene.Style{Fill: mist, Stroke: ink, Width: 1.2}}
				if state.Accepting {
					b.style.Fill = paleRed
				}
				box[q], d.boxes, lists = len(d.boxes), append(d.boxes, b), append(lists, state.Successors)
			}
			a := arrow{from: from, to: box[q], style: scene.Style{Stroke: slate}}
			if len(lists[from]) > 1 {
				a.label = strconv.Itoa(rank + 1)
			}
			if rank == 0 {
				a.style = scene.Style{Stroke: ink, Width: 1.8}
			}
			d.arrows = append(d.arrows, a)
		}
	}
	return d
}

func (v automatonView) table() render.Block {
	states := func(list []int) render.Inline {
		return render.Plain(cmp.Or(listed(len(list), 20, ", ", func(i int) string { return stateName(list[i]) }), "none"))
	}
	columns := []render.Column{{Title: "state"}, {Title: "label"}, {Title: "D", Numeric: true}, {Title: "T", Numeric: true},
		{Title: "D + T", Numeric: true}, {Title: "successors, in order"}}
	return foldedTable("The states", columns, len(v.States)+1, func(i int) []render.Inline {
		if i == 0 {
			return []render.Inline{render.Faint("start"), {}, {}, {}, {}, states(v.Initial)}
		}
		state, name := &v.States[i-1], render.Plain(stateName(i-1))
		if state.Accepting {
			name = render.Join(" ", name, render.Faint("accepting"))
		}
		return []render.Inline{name, render.Code(strings.Join(v.literals(i-1), " ")), render.Plain(render.Number(state.Distance)),
			render.Plain(tenths(len(state.Label))), render.Plain(tenths(10*state.Distance + len(state.Label))), states(state.Successors)}
	})
}
