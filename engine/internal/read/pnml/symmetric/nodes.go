package symmetric

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

func (r *compiler) place(node Node) {
	var place coloured.Place
	if sort := r.label(node.Element, "type"); sort != nil {
		place.Sorts = r.sort(sort)
	}
	colours, fits := int64(1), true
	for i := 0; i < len(place.Sorts) && fits; i++ {
		colours, fits = exact.Mul(colours, int64(r.net.Sorts[place.Sorts[i]].Size))
	}
	if !fits || colours > 1<<62 {
		r.tooLarge(node.Element, "place %q has more than 2^62 colours", node.ID)
	}
	r.scope = nil
	place.Initial = r.labelledBag(node.Element, "hlinitialMarking", node.ID, place.Sorts, node.Tokens)
	count := r.size(node.Element, &place.Initial)
	if len(place.Initial.Differences) > 0 && r.Err() == nil {
		count = coloured.Total(r.evaluator.Evaluate(&place.Initial, nil))
	}
	r.net.Places = append(r.net.Places, place)
	r.net.Graph.Places = append(r.net.Graph.Places,
		petri.Place{ID: node.ID, Name: node.Name, Initial: count, Position: node.Position})
}

// labelledBag reads a marking or an inscription for a place. Without that label
// it is so many dots, if the place holds dots.
func (r *compiler) labelledBag(el *etree.Element, tag, place string, sorts []int, dots int64) coloured.Bag {
	if term := r.label(el, tag); term != nil {
		return r.coerce(term, r.bag(term), place, sorts)
	}
	if dots == 0 {
		return coloured.Bag{}
	}
	if len(sorts) > 0 {
		r.errorf(el, "<%s> needs <%s>, as place %q has colours", el.Tag, tag, place)
	}
	return coloured.BagOf(dots)
}

// size returns the tokens that are written in the bag, and checks that it can be evaluated.
func (r *compiler) size(at *etree.Element, bag *coloured.Bag) int64 {
	colours, count, fits := bag.Measure()
	if colours > coloured.MaxNodes {
		r.tooLarge(at, "a term has more than %d colours", coloured.MaxNodes)
	} else if !fits {
		r.tooLarge(at, "a term has more than %d tokens", int64(petri.MaxTokens))
	}
	return count
}

func (r *compiler) transition(node Node, arcs []SourceArc) {
	t := coloured.Transition{Variables: r.variables(node.Element, arcs)}
	r.overruns = nil
	if condition := r.label(node.Element, "condition"); condition != nil {
		t.Guard = r.guard(condition)
	}
	drawn := petri.Transition{ID: node.ID, Name: node.Name, Position: node.Position}
	slices.SortStableFunc(arcs, func(a, b SourceArc) int { return a.Place - b.Place })
	for _, arc := range arcs {
		if arc.Kind == netfile.Inhibit {
			drawn.Inhibit = r.appendInhibitor(drawn.Inhibit, arc)
			continue
		}
		list := &t.Out
		if arc.Kind == netfile.Input {
			list = &t.In
		}
		if len(*list) == 0 || (*list)[len(*list)-1].Place != arc.Place {
			*list = append(*list, coloured.Arc{Place: arc.Place})
		}
		(*list)[len(*list)-1].Bag.Add(r.labelledBag(arc.Element, "hlinscription",
			r.net.Graph.Places[arc.Place].ID, r.net.Places[arc.Place].Sorts, arc.Weight))
	}
	drawn.In, drawn.Out = r.drawArcs(node.Element, t.In), r.drawArcs(node.Element, t.Out)
	for _, o := range r.overruns {
		if r.Err() == nil && r.net.NewBinder(r.Meter, &coloured.Transition{Variables: t.Variables, Guard: coloured.Join(coloured.And, t.Guard, o.when)}, nil).Exists() {
			r.errorf(o.at, "<%s> runs off the end of a sort that is not cyclic, and the guard of %q does not prevent it",
				o.at.Tag, node.ID)
		}
	}
	r.net.Transitions = append(r.net.Transitions, t)
	r.net.Graph.Transitions = append(r.net.Graph.Transitions, drawn)
}

func (r *compiler) drawArcs(at *etree.Element, arcs []coloured.Arc) []petri.Arc {
	var drawn []petri.Arc
	for _, arc := range arcs {
		drawn = append(drawn, petri.Arc{Place: arc.Place, Weight: max(r.size(at, &arc.Bag), 1)})
	}
	return drawn
}

// variables puts the variables of a transition in scope. They are sorted by name,
// so that the ids of its bindings do not depend on the order of the file.
func (r *compiler) variables(transition *etree.Element, arcs []SourceArc) []coloured.Variable {
	names, uses := map[string]string{}, map[string]int{}
	var collect func(*etree.Element)
	collect = func(el *etree.Element) {
		if id := el.SelectAttrValue("refvariable", ""); el.Tag == "variable" && names[id] == "" {
			if declaration := r.declared[id]; declaration != nil && declaration.Tag == "variabledecl" {
				names[id] = nameOf(declaration)
				uses[names[id]]++
			}
		}
		for _, part := range parts(el) {
			collect(part)
		}
	}
	collect(transition)
	for _, arc := range arcs {
		if arc.Kind != netfile.Inhibit {
			collect(arc.Element)
		}
	}
	r.scope = map[string][]coloured.Value{}
	var variables []coloured.Variable
	for _, id := range slices.SortedFunc(maps.Keys(names), func(a, b string) int {
		return cmp.Or(cmp.Compare(names[a], names[b]), cmp.Compare(a, b))
	}) {
		sorts := r.sort(r.only(r.declared[id]))
		r.scope[id] = []coloured.Value{}
		for i, sort := range sorts {
			label := names[id]
			if uses[label] > 1 {
				label = id
			}
			if len(sorts) > 1 {
				label = fmt.Sprintf("%s.%d", label, i+1)
			}
			r.scope[id] = append(r.scope[id], coloured.Value{Sort: sort, Variable: len(variables), Size: r.net.Sorts[sort].Size})
			variables = append(variables, coloured.Variable{Label: label, Sort: sort})
		}
		if len(variables) > maxComponents {
			r.tooLarge(transition, "a transition has more than %d variables", maxComponents)
		}
	}
	return variables
}

func nameOf(el *etree.Element) string {
	return cmp.Or(el.SelectAttrValue("name", ""), el.SelectAttrValue("id", ""))
}

// count reads a number of tokens.
func (r *compiler) count(at *etree.Element, text string) int64 {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 0 {
		r.errorf(at, "<%s> needs a number from 0 to %d, but has %q", at.Tag, int64(petri.MaxTokens), text)
		return 0
	}
	return n
}
