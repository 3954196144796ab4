package picture

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"enpac/kernel/internal/layout"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

const placeRadius = 15.0

func (v *netView) label(node int) string {
	label := render.Clip(v.name(node), longestLabel)
	if v.isPlace(node) && v.Places[node].Capacity > 0 {
		label += " ≤" + render.Number(v.Places[node].Capacity)
	}
	return label
}

func (a arc) label() string {
	if a.weight == 1 {
		return ""
	}
	return render.Number(a.weight)
}

// draw takes a path that runs from the place to the transition.
func (a arc) draw(s *scene.Scene, path scene.Path) {
	style := scene.Style{Stroke: slate, Width: 1.1, Dashed: a.atTransition == doubleHead}
	if a.atTransition == doubleHead || a.atTransition == ringHead {
		style.Stroke = red
	} else if a.atPlace == a.atTransition {
		style.Stroke = blue
	}
	drawLine(s, path, style, a.atPlace, a.atTransition)
}

func (v *netView) style(node int) scene.Style {
	style := scene.Style{Fill: mist, Stroke: ink, Width: 1.2, Dashed: v.cut[node], Tip: render.Clip(v.name(node), 200)}
	if v.isPlace(node) {
		style.Fill = white
		style.Tip += ": " + render.Count(v.Marking[node], "token")
	}
	if u, inUnit := v.unit[node]; inUnit {
		style.Fill = tint(slices.Index(v.units(), u))
		style.Tip += ", in unit " + render.Clip(v.Units[u].ID, longestName)
	}
	if v.enabled(node) {
		style.Fill, style.Stroke, style.Width = paleGreen, green, 2.4
	}
	if v.isSilent(node) {
		style.Fill = style.Stroke
	}
	return style
}

// units returns those of which a place is drawn.
func (v *netView) units() []int { return slices.Compact(slices.Sorted(maps.Values(v.unit))) }

// drawNode draws a place with its tokens, or a transition's box.
func (v *netView) drawNode(s *scene.Scene, node int, box scene.Box) {
	outline := func(box scene.Box) scene.Path {
		if v.isPlace(node) {
			return scene.Rounded(box, box.Size().X/2)
		}
		return scene.Rounded(box, 2)
	}
	if slices.Contains(v.Around, node) {
		s.Draw(outline(box.Grown(2.5)), scene.Style{Stroke: red, Width: 2})
	}
	s.Draw(outline(box), v.style(node))
	if !v.isPlace(node) {
		return
	}
	if v.isFinal(node) {
		s.Draw(outline(box.Grown(-3)), scene.Style{Stroke: ink, Width: 1})
	}
	const mostDots = 4
	tokens := v.Marking[node]
	if tokens > mostDots {
		text := strconv.FormatInt(tokens, 10)
		if len(text) > 5 {
			text = text[:1] + "e" + strconv.Itoa(len(text)-1)
		}
		s.Write(scene.Label{Text: text, At: box.Centre(), Size: min(13, 44/float64(len(text))), Anchor: scene.Middle})
		return
	}
	for i := range tokens {
		angle := 2 * math.Pi * float64(i) / float64(tokens)
		offset := scene.At(math.Cos(angle), math.Sin(angle)).Times(min(float64(tokens-1), 1) * 6.2)
		s.Draw(scene.Circle(box.Centre().Add(offset), 4.6-0.4*float64(tokens)), scene.Style{Fill: ink})
	}
}

// drawUnitKey names the colours of the units, below the net.
func (v *netView) drawUnitKey(s *scene.Scene) {
	const mostNamed = 16
	units, bounds := v.units(), s.Bounds().Grown(-12)
	if len(units) == 0 {
		return
	}
	at := scene.At(bounds.Min.X, bounds.Max.Y+24)
	s.Write(scene.Label{Text: "units", At: at, Size: smallText, Faint: true})
	at.X += 36
	for i, u := range units[:min(len(units), mostNamed+1)] {
		name := render.Clip(v.Units[u].ID, longestLabel)
		if i == mostNamed {
			name = "… " + render.Number(len(units)-i) + " more"
		}
		width := 26 + scene.TextWidth(name, smallText)
		if i > 0 && at.X+width > max(bounds.Max.X, bounds.Min.X+300) {
			at = scene.At(bounds.Min.X+36, at.Y+18)
		}
		if i < mostNamed {
			s.Draw(scene.Circle(at.Add(scene.At(6, 0)), 6), scene.Style{Fill: tint(i), Stroke: slate})
		}
		s.Write(scene.Label{Text: name, At: at.Add(scene.At(16, 0)), Size: smallText, Faint: true})
		at.X += width
	}
}

// drawLayered puts the nodes in the order in which tokens reach them, unless another order of the nodes is much tidier.
func (v *netView) drawLayered(s *scene.Scene) {
	nodes := make([]layout.Node, len(v.nodes))
	for i, node := range v.nodes {
		width := scene.TextWidth(v.label(node), textSize)
		switch {
		case v.isPlace(node):
			nodes[i] = layout.Node{Width: 2 * placeRadius, Height: 2 * placeRadius, Round: true, Beside: width, Below: lineHeight}
		case v.isSilent(node):
			nodes[i] = layout.Node{Width: transitionSide, Height: transitionSide, Beside: width, Below: lineHeight}
		default:
			nodes[i] = layout.Node{Width: max(width+8, 30), Height: transitionSide}
		}
	}
	edges := make([]layout.Edge, len(v.arcs))
	for i, a := range v.arcs {
		edges[i] = layout.Edge{From: v.slot[a.place], To: v.slot[a.transition], LabelWidth: scene.TextWidth(a.label(), smallText)}
	}
	layOut := func(order []int) layout.Drawing {
		for i := range nodes {
			nodes[i].Order = order[i]
		}
		return layout.Layered(nodes, edges)
	}
	d := layOut(v.flowOrder(true))
	if other := layOut(v.flowOrder(false)); 1.6*clutter(other) < clutter(d) {
		d = other
	}
	for i, a := range v.arcs {
		a.draw(s, d.Paths[i])
		s.Write(scene.Label{Text: a.label(), At: d.Labels[i], Size: smallText})
	}
	for i, node := range v.nodes {
		v.drawNode(s, node, scene.Around(d.Centres[i], nodes[i].Width, nodes[i].Height))
		label := scene.Label{Text: v.label(node), At: d.Centres[i], Size: textSize, Anchor: scene.Middle}
		outside := v.isPlace(node) || v.isSilent(node)
		if outside && d.Sideways {
			label.At = d.Room(nodes[i], d.Centres[i]).Centre().Add(scene.At(0, 1))
		} else if outside {
			label.At.X, label.Anchor = label.At.X+nodes[i].Width/2+4, scene.Start
		}
		s.Write(label)
	}
}

// clutter weighs a drawing's crossings, its ink, and the width that a notebook has no room for.
func clutter(d layout.Drawing) float64 {
	total := 60 * float64(d.Crossings)
	for _, path := range d.Paths {
		total += path[0].Sub(path[len(path)-1]).Length()
	}
	return total * max(d.Width/scene.PageWidth, 1)
}

// flowOrder gives each slot the round in which tokens from the initial marking get there.
// A patient transition waits for all its inputs. Any other follows its first, and arcs count in both directions.
func (v *netView) flowOrder(patient bool) []int {
	next, waiting := make([][]int, len(v.nodes)), make([]int, len(v.nodes))
	for _, a := range v.arcs {
		place, transition := v.slot[a.place], v.slot[a.transition]
		if a.atTransition == arrowHead || a.atPlace == a.atTransition || !patient {
			next[place] = append(next[place], transition)
			waiting[transition]++
		}
		if a.atPlace == arrowHead || !patient {
			next[transition] = append(next[transition], place)
		}
	}
	order, touched := make([]int, len(v.nodes)), make([]int, len(v.nodes))
	var queue []int
	for i, node := range v.nodes {
		if v.isPlace(node) && v.Places[node].Initial > 0 || !v.isPlace(node) && waiting[i] == 0 {
			order[i], queue = 1, append(queue, i)
		}
	}
	if !patient && len(queue) > 1 {
		clear(order)
		order[queue[0]], queue = 1, queue[:1]
	}
	for {
		for ; len(queue) > 0; queue = queue[1:] {
			for _, i := range next[queue[0]] {
				touched[i] = order[queue[0]]
				if waiting[i]--; order[i] == 0 && (waiting[i] <= 0 || !patient) {
					order[i], queue = touched[i]+1, append(queue, i)
				}
			}
		}
		// Where the flow has stopped, it goes on at a node that it has touched, or else at any.
		stuck := -1
		for i := range order {
			if order[i] == 0 && (stuck < 0 || touched[stuck] == 0 && touched[i] > 0) {
				stuck = i
			}
		}
		if stuck < 0 {
			return order
		}
		order[stuck], queue = touched[stuck]+1, []int{stuck}
	}
}
