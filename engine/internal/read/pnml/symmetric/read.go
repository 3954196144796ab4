// Package symmetric reads the labels of a PNML symmetric net: its declarations, markings, guards and
// inscriptions. It checks their sorts, and compiles them to the flat terms of package coloured.
// Package pnml has read the graph by then, and hands it over as a Source.
package symmetric

import (
	"fmt"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// Source is a symmetric net in PNML, with its pages, references and arc ends resolved.
type Source struct {
	Name string
	// Declarations are the declaration elements of the net and its pages.
	Declarations        []*etree.Element
	Places, Transitions []Node
	Arcs                []SourceArc
	// TAPAAL is set for a file in that tool's dialect.
	TAPAAL bool
	// Line returns the line of an element in any of the trees, or 0.
	Line func(*etree.Element) int
}

// Node is a place or a transition element.
type Node struct {
	ID, Name string
	Position *petri.Point
	// Tokens is the marking of a place as a plain number, which counts if it has no coloured one.
	Tokens  int64
	Element *etree.Element
}

// SourceArc is an arc element. Its kind is Input, Output or Inhibit.
type SourceArc struct {
	netfile.Link
	Element *etree.Element
}

// Error is a fault in the file, or a construct that is not supported.
type Error struct {
	Line  int
	Cause string
	kind  error
}

// Error leaves the line to the caller, who knows the file.
func (e *Error) Error() string { return e.Cause }
func (e *Error) Unwrap() error { return e.kind }

// The limits on the terms of a net.
const (
	// maxNesting also stops declarations that refer to themselves.
	maxNesting = 20_000
	// maxValues is the most components in all terms together, with products and operators written out.
	maxValues = 20_000_000
	// maxComponents is the most components of a place, and the most variables of a transition.
	maxComponents = 1_000
)

// Read checks the types of the net and compiles its terms. A fault in the file is an *Error.
func Read(b *budget.Budget, source Source) (*coloured.Net, error) {
	r := &compiler{
		Meter: b.Meter(coloured.StepCost), line: source.Line, tapaal: source.TAPAAL, net: &coloured.Net{Graph: &petri.Net{Name: source.Name}},
		declared: map[string]*etree.Element{}, sorts: map[*etree.Element][]int{}, ranges: map[[2]int]int{},
		constants: map[*etree.Element]coloured.Value{},
	}
	defer r.Close()
	r.evaluator = r.net.NewEvaluator(r.Meter)
	for _, declaration := range source.Declarations {
		r.declare(declaration)
	}
	for _, node := range source.Places {
		r.place(node)
	}
	arcs := make([][]SourceArc, len(source.Transitions))
	for _, arc := range source.Arcs {
		arcs[arc.Transition] = append(arcs[arc.Transition], arc)
	}
	for t := 0; t < len(arcs) && r.Err() == nil; t++ {
		r.transition(source.Transitions[t], arcs[t])
	}
	if r.Err() != nil {
		return nil, r.Err()
	}
	return r.net, nil
}

// compiler turns elements into terms. After its first error its methods return empty results.
type compiler struct {
	*budget.Meter
	line      func(*etree.Element) int
	net       *coloured.Net
	evaluator *coloured.Evaluator
	tapaal    bool

	declared  map[string]*etree.Element
	sorts     map[*etree.Element][]int
	ranges    map[[2]int]int
	constants map[*etree.Element]coloured.Value
	// kinds describes each of the net's sorts.
	kinds []sortKind

	// scope gives the components of each variable and parameter that a term may use.
	scope map[string][]coloured.Value
	// overruns are the conditions under which a successor or predecessor in the transition does not exist.
	overruns      []overrun
	depth, values int
}

func (r *compiler) errorf(at *etree.Element, format string, args ...any) {
	if r.Err() == nil {
		r.Fail(&Error{Line: r.line(at), Cause: fmt.Sprintf(format, args...)})
	}
}

func (r *compiler) tooLarge(at *etree.Element, format string, args ...any) {
	if r.Err() == nil {
		r.Fail(&Error{r.line(at), budget.ErrSize.Error() + ": " + fmt.Sprintf(format, args...), budget.ErrSize})
	}
}

// enter reports whether to read the element, which may be nil after an error. If so, leave must follow.
func (r *compiler) enter(el *etree.Element) bool {
	if r.depth == maxNesting {
		r.tooLarge(el, "<%s> is defined by itself, or nested more than %d deep", el.Tag, maxNesting)
	}
	if !r.spend(el, 1) {
		return false
	}
	r.depth++
	return true
}

func (r *compiler) leave() { r.depth-- }

// spend counts components of terms, and reports whether reading may go on.
func (r *compiler) spend(at *etree.Element, values int) bool {
	r.values += values
	if r.values > maxValues {
		r.tooLarge(at, "the terms have more than %d components", maxValues)
	}
	const valueBytes = 64
	return r.Spend(10*values) && r.Hold(values*valueBytes)
}

// label returns the term or sort in a label of the element, or nil if there is no such label.
func (r *compiler) label(el *etree.Element, tag string) *etree.Element {
	labels := el.SelectElements(tag)
	if len(labels) == 0 {
		return nil
	}
	if len(labels) > 1 {
		r.errorf(labels[1], "<%s> has a second <%s>", el.Tag, tag)
	}
	if structure := labels[0].SelectElement("structure"); structure != nil && len(parts(structure)) > 0 {
		return r.only(structure)
	}
	if text := textOf(labels[0]); text != "" && (tag != "condition" || text != "true") {
		r.errorf(labels[0], "<%s> has only the text %q: a coloured net needs its <structure>", tag, text)
	} else if others := slices.DeleteFunc(parts(labels[0]), func(e *etree.Element) bool { return e.Tag == "structure" }); len(others) > 0 {
		r.errorf(others[0], "<%s> is not supported in <%s>", others[0].Tag, tag)
	}
	return nil
}

func textOf(el *etree.Element) string {
	if text := el.SelectElement("text"); text != nil {
		el = text
	}
	return strings.TrimSpace(el.Text())
}

// parts returns the children that carry meaning.
func parts(el *etree.Element) []*etree.Element {
	return slices.DeleteFunc(el.ChildElements(), func(child *etree.Element) bool {
		return child.Tag == "graphics" || child.Tag == "toolspecific" || child.Tag == "text"
	})
}

// only returns the one part of the element.
func (r *compiler) only(el *etree.Element) *etree.Element { return r.exactly(1, el, parts(el))[0] }

// exactly returns the operands if they are so many, and otherwise fails and returns stand-ins.
func (r *compiler) exactly(count int, el *etree.Element, operands []*etree.Element) []*etree.Element {
	if len(operands) != count {
		r.errorf(el, "<%s> needs %d operand(s), but has %d", el.Tag, count, len(operands))
		return slices.Repeat([]*etree.Element{el}, count)
	}
	return operands
}
