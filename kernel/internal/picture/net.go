package picture

import (
	"slices"

	"enpac/engine/petri"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
)

// The most that is drawn of a net: in a layout of ours, and at the file's positions.
const (
	mostLaidOutNodes, mostLaidOutArcs = 160, 400
	mostPlacedNodes, mostPlacedArcs   = 400, 1200
)

// Net is a net in one marking, and what to draw of it.
// Its nodes are numbered: first the places, then the transitions.
type Net struct {
	*petri.Net
	Title   string
	Marking petri.Marking
	// Enabled lists transitions.
	Enabled []int
	// Remarks stand below the drawing.
	Remarks []string

	// Around, if it has any nodes, limits the drawing to those within Depth arcs of them.
	Around []int
	Depth  int
	Layout Layout
}

// Layout says where the nodes of a net go.
type Layout string

// The layouts. The first two fall back on layers where the file has no usable positions.
const (
	// Fitted takes the file's positions, and folds or turns them if they are too wide for a page.
	Fitted Layout = "auto"
	// AsInFile takes them as they are.
	AsInFile Layout = "file"
	// Layered ignores them.
	Layered Layout = "layered"
)

// netView is the nodes and arcs that are drawn.
type netView struct {
	*Net
	names game.Names
	nodes []int
	// slot is where in nodes a node stands.
	slot map[int]int
	arcs []arc
	// cut has the nodes that have further arcs.
	cut  map[int]bool
	unit map[int]int
}

// arc has its ends as nodes. Two opposite arcs of one weight are one with two heads.
type arc struct {
	place, transition     int
	weight                int64
	atPlace, atTransition head
}

func (n *Net) isPlace(node int) bool { return node < len(n.Places) }

func (n *Net) isSilent(node int) bool {
	return !n.isPlace(node) && n.Transitions[node-len(n.Places)].Silent
}

// isFinal reports whether the node is a place that has tokens in a final marking which the net states.
func (n *Net) isFinal(node int) bool {
	return n.isPlace(node) && slices.ContainsFunc(n.Final, func(final petri.Marking) bool { return final[node] > 0 })
}

func (v *netView) name(node int) string {
	if v.isPlace(node) {
		return v.names.Places[node]
	}
	return v.names.Transitions[node-len(v.Places)]
}

func (n *Net) arcsOf(t int) []arc {
	transition, node := &n.Transitions[t], len(n.Places)+t
	var arcs []arc
	add := func(list []petri.Arc, atPlace, atTransition head) {
		for _, a := range list {
			arcs = append(arcs, arc{a.Place, node, a.Weight, atPlace, atTransition})
		}
	}
	add(transition.In, noHead, arrowHead)
	for _, out := range transition.Out {
		i, found := slices.BinarySearchFunc(transition.In, out.Place, func(a petri.Arc, p int) int { return a.Place - p })
		if found && transition.In[i] == out {
			arcs[i].atPlace = arrowHead
		} else {
			add([]petri.Arc{out}, arrowHead, noHead)
		}
	}
	add(transition.Read, noHead, noHead)
	add(transition.Inhibit, noHead, ringHead)
	for _, p := range transition.Reset {
		arcs = append(arcs, arc{p, node, 1, noHead, doubleHead})
	}
	return arcs
}

func (n *Net) newView() *netView {
	return &netView{Net: n, names: game.NamesOf(n.Net), slot: map[int]int{}, cut: map[int]bool{}, unit: map[int]int{}}
}

// Draw returns the net's picture, or its summary if it is too large.
func (n *Net) Draw() *Picture {
	v := n.newView()
	p := &Picture{heading: render.Line(render.Strong(n.Title+":"), render.Plain(render.NetSize(n.Net)))}
	p.exports = map[string]func() string{"dot": n.DOT}
	remarks := slices.Clone(n.Remarks)
	if len(n.Around) > 0 {
		remarks = append(remarks, v.chooseNeighbourhood())
	} else if count := len(n.Places) + len(n.Transitions); count <= mostPlacedNodes {
		for node := range count {
			v.choose(node)
		}
	}
	v.collectArcs()
	centres := v.filePositions()
	if len(v.nodes) == 0 || centres == nil && (len(v.nodes) > mostLaidOutNodes || len(v.arcs) > mostLaidOutArcs) {
		p.notes = v.summary()
		return p
	}
	p.drawing, p.text = described(p.heading), v.text()
	p.toDrawLess = "`around=NODE` draws a part"
	if centres == nil {
		v.drawLayered(p.drawing)
	} else {
		fitted, how := v.fit(centres)
		v.drawPlaced(p.drawing, fitted)
		remarks = append(remarks, how...)
	}
	v.drawUnitKey(p.drawing)
	p.notes = legend(append(remarks, v.signs()...)...)
	return p
}

func (v *netView) choose(node int) {
	v.slot[node], v.nodes = len(v.nodes), append(v.nodes, node)
}

func (v *netView) has(node int) bool {
	_, chosen := v.slot[node]
	return chosen
}

// chooseNeighbourhood takes ring after ring of nodes while they fit, and says what it took.
func (v *netView) chooseNeighbourhood() string {
	const mostNodes, mostArcs = 60, 150
	neighbours := make([][]int32, len(v.Places)+len(v.Transitions))
	for t := range v.Transitions {
		for _, a := range v.arcsOf(t) {
			neighbours[a.place] = append(neighbours[a.place], int32(a.transition))
			neighbours[a.transition] = append(neighbours[a.transition], int32(a.place))
		}
	}
	remark := "the nodes within " + render.Count(v.Depth, "arc") + " of " + render.Clip(v.name(v.Around[0]), longestName)
	arcs, ring := 0, v.Around
	for depth := 0; depth <= v.Depth && len(ring) > 0; depth++ {
		var next []int
		for _, node := range ring {
			if v.has(node) {
				continue
			}
			for _, neighbour := range neighbours[node] {
				if v.has(int(neighbour)) {
					arcs++
				} else {
					next = append(next, int(neighbour))
				}
			}
			if len(v.nodes) == mostNodes || arcs > mostArcs {
				return "the nearest " + render.Number(len(v.nodes)) + " of " + remark
			}
			v.choose(node)
		}
		ring = next
	}
	return remark
}

func (v *netView) collectArcs() {
	if len(v.nodes) == 0 {
		return
	}
	for t := range v.Transitions {
		for _, a := range v.arcsOf(t) {
			switch {
			case v.has(a.place) && v.has(a.transition):
				v.arcs = append(v.arcs, a)
			case v.has(a.place):
				v.cut[a.place] = true
			case v.has(a.transition):
				v.cut[a.transition] = true
			}
		}
	}
	// A unit of one place groups nothing.
	for u, unit := range v.Units {
		for _, p := range unit.Places {
			if v.has(p) && len(unit.Places) > 1 {
				v.unit[p] = u
			}
		}
	}
}

func (v *netView) enabled(node int) bool {
	_, found := slices.BinarySearch(v.Enabled, node-len(v.Places))
	return found
}

// signs explains those that the drawing has.
func (v *netView) signs() []string {
	var signs []string
	explain := func(shown bool, sign string) {
		if shown {
			signs = append(signs, sign)
		}
	}
	hasArc := func(atPlace, atTransition head) bool {
		return slices.ContainsFunc(v.arcs, func(a arc) bool { return a.atPlace == atPlace && a.atTransition == atTransition })
	}
	explain(slices.ContainsFunc(v.nodes, v.enabled), "green and bold: enabled")
	explain(slices.ContainsFunc(v.nodes, v.isSilent), "filled box, τ: silent transition")
	explain(slices.ContainsFunc(v.nodes, v.isFinal), "double circle: in a final marking")
	explain(hasArc(arrowHead, arrowHead), "a head at each end: an arc each way")
	explain(hasArc(noHead, noHead), "no head: read arc")
	explain(hasArc(noHead, ringHead), "ring: inhibitor arc")
	explain(hasArc(noHead, doubleHead), "dashed, with a double head: reset arc")
	explain(slices.ContainsFunc(v.nodes, func(node int) bool { return v.isPlace(node) && v.Places[node].Capacity > 0 }), "≤: capacity")
	explain(len(v.cut) > 0, "dashed outline: has further arcs")
	return signs
}
