package pnml

import (
	"errors"
	"slices"

	"github.com/beevik/etree"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/pnml/symmetric"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

// highLevel keeps the labels of a symmetric net for package symmetric. The labels show
// whether a net is one, since the type that a file gives is often wrong.
type highLevel struct {
	found        bool
	declarations []*etree.Element
	// These hold the nodes and arcs with high-level labels, by index.
	places, transitions, arcs map[int]*etree.Element
	lines                     map[*etree.Element]int
	// calledPlain is set if the file gives the type of a place/transition net.
	calledPlain bool
	// mixed is about the first thing in the file that a symmetric net cannot have.
	mixed error
}

func (r *reader) copyTree(e *xmlscan.Element) *etree.Element {
	tree := r.copyTag(e)
	if len(e.Text) > 0 {
		tree.SetText(string(e.Text))
	}
	for _, child := range e.Children {
		if !child.Is("graphics") && !child.Is("toolspecific") {
			tree.AddChild(r.copyTree(child))
		}
	}
	return tree
}

func (r *reader) copyTag(e *xmlscan.Element) *etree.Element {
	const elementBytes, attrBytes = 200, 100
	r.Charge(elementBytes + attrBytes*len(e.Attrs) + len(e.Text))
	tag := etree.NewElement(string(e.Name))
	for _, attr := range e.Attrs {
		tag.CreateAttr(string(attr.Name), string(attr.Value))
	}
	if r.highLevel.lines == nil {
		r.highLevel.lines = map[*etree.Element]int{}
	}
	r.highLevel.lines[tag] = e.Line
	return tag
}

func (r *reader) keep(kept *map[int]*etree.Element, index int, e *xmlscan.Element) {
	if *kept == nil {
		*kept = map[int]*etree.Element{}
	}
	(*kept)[index], r.highLevel.found = r.copyTree(e), true
}

func (r *reader) notSymmetric(line int, feature string) {
	if r.highLevel.mixed == nil {
		r.highLevel.mixed = netfile.Errorf(line, "%s are not supported in a coloured net", feature)
	}
}

func hasStructure(label *xmlscan.Element) bool {
	return label != nil && label.Child("structure") != nil
}

func (r *reader) keepPlace(e *xmlscan.Element, symbol netfile.Symbol, place *petri.Place) {
	if e.Child("hlinitialMarking") != nil || hasStructure(e.Child("type")) {
		index, _ := r.Index(symbol)
		r.keep(&r.highLevel.places, index, e)
	}
	if place.Capacity > 0 {
		r.notSymmetric(e.Line, "capacities")
	}
}

func (r *reader) keepTransition(e *xmlscan.Element, symbol netfile.Symbol) error {
	if !hasStructure(e.Child("condition")) {
		return nil
	}
	_, index := r.Index(symbol)
	earlier := r.highLevel.transitions[index]
	r.keep(&r.highLevel.transitions, index, e)
	const guard = "condition/structure"
	if earlier != nil && !sameTree(earlier.FindElement(guard), r.highLevel.transitions[index].FindElement(guard)) {
		return netfile.Unsupported(e.Line, "different guards in several components", "the shared transition "+netfile.Quote(r.ID(symbol)))
	}
	return nil
}

func sameTree(a, b *etree.Element) bool {
	sameAttr := func(x, y etree.Attr) bool { return x.Key == y.Key && x.Value == y.Value }
	return a != nil && b != nil && a.Tag == b.Tag && slices.EqualFunc(a.Attr, b.Attr, sameAttr) &&
		slices.EqualFunc(a.ChildElements(), b.ChildElements(), sameTree)
}

func (r *reader) addArc(e *xmlscan.Element, arc netfile.Arc) {
	if e.Child("hlinscription") != nil {
		r.keep(&r.highLevel.arcs, r.Arcs(), e)
	}
	if arc.Kind == netfile.Read || arc.Kind == netfile.Reset {
		r.notSymmetric(e.Line, "read and reset arcs")
	}
	r.Add(arc)
}

// fromTAPAAL reports whether that tool wrote the coloured net. Its exports and its engine's files call
// the net a place/transition net, and always declare the sort dot under that very name.
func (r *reader) fromTAPAAL() bool {
	declaresDot := func(e *etree.Element) bool {
		return e.FindElement("structure/declarations/namedsort[@id='dot'][@name='dot']/dot") != nil
	}
	return r.tapaal.found || r.highLevel.calledPlain && slices.ContainsFunc(r.highLevel.declarations, declaresDot)
}

func (r *reader) colouredNet(b *budget.Budget) (*netfile.Document, error) {
	h := &r.highLevel
	if h.mixed != nil {
		return nil, h.mixed
	}
	nodes, err := r.Nodes(r.name)
	if err != nil {
		return nil, err
	}
	r.finishNodes(nodes)
	orEmpty := func(e *etree.Element, tag string, line int) *etree.Element {
		if e == nil {
			return r.copyTag(&xmlscan.Element{Name: []byte(tag), Line: line})
		}
		return e
	}
	source := symmetric.Source{Name: r.name, Declarations: h.declarations, TAPAAL: r.fromTAPAAL(), Line: func(e *etree.Element) int { return h.lines[e] }}
	for i, p := range nodes.Places {
		source.Places = append(source.Places, symmetric.Node{ID: p.ID, Name: p.Name, Position: p.Position, Tokens: p.Initial, Element: orEmpty(h.places[i], "place", 0)})
	}
	for i, t := range nodes.Transitions {
		source.Transitions = append(source.Transitions, symmetric.Node{ID: t.ID, Name: t.Name, Position: t.Position, Element: orEmpty(h.transitions[i], "transition", 0)})
	}
	for i := range r.Arcs() {
		link, err := r.Link(i)
		if err != nil {
			return nil, err
		}
		source.Arcs = append(source.Arcs, symmetric.SourceArc{Link: link, Element: orEmpty(h.arcs[i], "arc", link.Line)})
	}
	net, err := symmetric.Read(b, source)
	if fault, ok := errors.AsType[*symmetric.Error](err); ok {
		return nil, &netfile.Error{Line: fault.Line, Err: fault}
	}
	if err != nil {
		return nil, err
	}
	return &netfile.Document{Coloured: net, Warnings: r.Warnings()}, nil
}
