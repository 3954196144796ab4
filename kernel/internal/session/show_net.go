package session

import (
	"math"
	"slices"
	"strings"

	"enpac/engine/petri"
	"enpac/kernel/internal/picture"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

var layouts = []string{string(picture.Fitted), string(picture.AsInFile), string(picture.Layered)}

func runShowNet(c *call) error {
	args, err := c.arguments(0)
	if err != nil {
		return err
	}
	n, err := c.net()
	if err != nil {
		return err
	}
	unfolding, err := args.choice("unfold", "off", "on")
	if err != nil {
		return err
	}
	unfold := unfolding == "on"
	centre, around := args.word("around")
	if around && n.model.Coloured() && strings.Contains(centre.Value, "[") {
		_, notColoured := findNodes(n.model.Nodes(), centre)
		unfold = unfold || notColoured != nil
	}
	net, err := c.markedNet(n, unfold)
	if err != nil {
		return err
	}
	layout, err := args.choice("layout", layouts...)
	if err != nil {
		return err
	}
	net.Layout = picture.Layout(layout)
	if net.Depth, err = args.number("depth", 2, 0, 100); err != nil {
		return err
	}
	if depth, given := args.word("depth"); given && !around {
		return depth.Errorf("depth needs around=NODE")
	}
	if around {
		if net.Around, err = findNodes(net.Net, centre); err != nil {
			return err
		}
	}
	return c.showPicture(net.Draw())
}

// markedNet returns the current net in the marking of the token game. A coloured one keeps its own nodes unless it is to unfold.
func (c *call) markedNet(n *loadedNet, unfold bool) (*picture.Net, error) {
	if n.model.Coloured() && !unfold {
		return c.colouredNet(n)
	}
	n, err := c.playing()
	if err != nil {
		return nil, err
	}
	m := n.game.After(n.fired)
	return &picture.Net{Net: n.game.Net, Title: n.name, Marking: m, Enabled: n.game.Enabled(m), Remarks: []string{n.position()}}, nil
}

func (c *call) colouredNet(n *loadedNet) (*picture.Net, error) {
	nodes := n.model.Nodes()
	net := &picture.Net{Net: nodes, Title: n.name, Marking: nodes.InitialMarking(),
		Remarks: []string{n.position(), "a coloured net: tokens and weights count all colours together"}}
	g, err := c.gameIfQuick(n)
	if err != nil {
		net.Remarks = append(net.Remarks, "too large to unfold, so what is enabled is not shown")
		return net, c.ctx.Err()
	}
	m := g.After(n.fired)
	for p, group := range g.Net.PlaceGroups {
		net.Marking[p] = 0
		for _, member := range group.Members {
			net.Marking[p] += min(m[member], math.MaxInt64-net.Marking[p])
		}
	}
	for t, group := range g.Net.TransitionGroups {
		if slices.ContainsFunc(group.Members, func(member int) bool { return g.Rules[member].Enabled(m) }) {
			net.Enabled = append(net.Enabled, t)
		}
	}
	return net, nil
}

func runShowGraph(c *call) error {
	args, err := c.arguments(0)
	if err != nil {
		return err
	}
	most, err := args.number("markings", 40, 1, 200)
	if err != nil {
		return err
	}
	n, err := c.playing()
	if err != nil {
		return err
	}
	if err := smallEnoughToExplore(n.game.Net, c.head); err != nil {
		return err
	}
	trace := n.trace
	if trace != nil {
		trace = trace.Shown()
	}
	return c.showPicture(picture.Graph(n.name, n.game, most, trace))
}

// smallEnoughToExplore refuses a net on which even a few markings would take long.
func smallEnoughToExplore(net *petri.Net, span script.Span) error {
	const mostNodes = 5000
	if len(net.Places)+len(net.Transitions) > mostNodes {
		return span.Errorf("a graph is drawn for nets of at most %s, and this has %s: states counts its markings, and fire steps through them",
			render.Count(mostNodes, "node"), render.NetSize(net))
	}
	return nil
}
