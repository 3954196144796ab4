package picture

import (
	"cmp"
	"strings"

	"enpac/kernel/internal/render"
)

// text lists the marking and the transitions, with arcs as Tina writes them and ! for a reset.
func (v *netView) text() string {
	const mostRows = 60
	inputs, outputs := map[int][]string{}, map[int][]string{}
	for _, a := range v.arcs {
		name, weight := render.Clip(v.name(a.place), longestName), render.Number(a.weight)
		plain := strings.TrimSuffix(name+"*"+weight, "*1")
		if a.atPlace == arrowHead {
			outputs[a.transition] = append(outputs[a.transition], plain)
		}
		if a.atPlace == noHead || a.atTransition == arrowHead {
			spellings := [...]string{noHead: name + "?" + weight, arrowHead: plain, doubleHead: name + "!", ringHead: name + "?-" + weight}
			inputs[a.transition] = append(inputs[a.transition], spellings[a.atTransition])
		}
	}
	var marked []int
	var rows [][]render.Inline
	for _, node := range v.nodes {
		if v.isPlace(node) {
			if v.Marking[node] > 0 {
				marked = append(marked, node)
			}
			continue
		}
		row := []render.Inline{render.Plain(render.Clip(v.name(node), longestName)), {},
			render.Plain(strings.TrimSpace(strings.Join(inputs[node], " ") + " -> " + strings.Join(outputs[node], " ")))}
		if v.enabled(node) {
			row[1] = render.Plain("enabled")
		}
		rows = append(rows, row)
	}
	return render.Stack(render.Line(render.Plain("marking: "+cmp.Or(tokensIn(marked, v.Marking, v.names, mostRows), "no tokens"))),
		render.Table(make([]render.Column, 3), rows[:min(len(rows), mostRows)]), render.AndMore(len(rows)-mostRows)).Text
}
