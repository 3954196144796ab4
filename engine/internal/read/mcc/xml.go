package mcc

import (
	"io"
	"strconv"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

func readXML(in io.Reader, wanted *selection) error {
	s := xmlscan.New(in, wanted.budget)
	root := s.Next()
	if root == nil {
		return s.Err()
	}
	if !root.Is("property-set") {
		return netfile.Errorf(root.Line, "a formula file has the root element <property-set>, not <%s>", root.Name)
	}
	for e := s.Next(); e != nil; e = s.Next() {
		if !e.Is("property") {
			return netfile.Errorf(e.Line, "expected <property>, and found <%s>", e.Name)
		}
		property := Property{Line: e.Line, Build: func(names *syntax.Names) (syntax.Query, error) { return translator{names}.property(e) }}
		if !wanted.wantsNext() {
			s.Skip()
		} else if s.Read(e) != nil {
			break
		} else if id := e.Child("id"); id != nil {
			property.ID = string(id.Text)
		}
		if err := wanted.offer(property); err != nil || wanted.done() {
			return err
		}
	}
	s.Next()
	return s.Err()
}

// translator turns the contest's elements into formulas.
type translator struct{ names *syntax.Names }

func (t translator) property(e *xmlscan.Element) (q syntax.Query, err error) {
	var root *xmlscan.Element
	for _, child := range e.Children {
		if child.Is("formula") {
			if root != nil {
				return q, netfile.Errorf(child.Line, "the property has a second <formula>")
			}
			root = child
		}
	}
	if root == nil {
		return q, netfile.Errorf(e.Line, "the property has no <formula>")
	}
	if inner := below(root, "place-bound"); inner != nil {
		return t.bound(inner)
	}
	if inner := below(root, "exists-path", "finally"); inner != nil {
		q.Form, root = syntax.Reachable, inner
	} else if inner := below(root, "all-paths", "globally", "exists-path", "finally"); inner != nil {
		q.Form, root = syntax.AlwaysReachable, inner
	} else if inner := below(root, "all-paths"); inner != nil {
		root = inner
	}
	if q.Formula, err = t.inside(root); err != nil {
		return q, err
	}
	if q.Form != syntax.LTL && !q.Formula.IsState() {
		return q, netfile.Errorf(root.Line, "%w, since it has a temporal operator inside EF", syntax.ErrCTL)
	}
	return q, syntax.CheckSize(q.Formula)
}

func (t translator) bound(e *xmlscan.Element) (syntax.Query, error) {
	places, err := nodes(e, "place", t.names.Tokens)
	if err != nil {
		return syntax.Query{}, err
	}
	var sum syntax.Sum
	sum.AddPlaces(places, 1)
	return sum.Greatest()
}

// below follows a chain of only children with the given names, and returns the last, or nil.
func below(e *xmlscan.Element, names ...string) *xmlscan.Element {
	for _, name := range names {
		if operands(e, 1, 1) != nil || !e.Children[0].Is(name) {
			return nil
		}
		e = e.Children[0]
	}
	return e
}

// operands checks that e has from least to most children, and no text.
func operands(e *xmlscan.Element, least, most int) error {
	if n := len(e.Children); n < least || n > most {
		return netfile.Errorf(e.Line, "<%s> cannot have %d operands", e.Name, n)
	}
	if len(e.Text) > 0 {
		return netfile.Errorf(e.Line, "<%s> cannot hold the text %s", e.Name, netfile.Quote(e.Text))
	}
	return nil
}

// inside returns the one formula that e wraps.
func (t translator) inside(e *xmlscan.Element) (*ltl.Formula, error) {
	if err := operands(e, 1, 1); err != nil {
		return nil, err
	}
	return t.formula(e.Children[0])
}

const many = netfile.MaxElements

func (t translator) formula(e *xmlscan.Element) (*ltl.Formula, error) {
	switch string(e.Name) {
	case "all-paths", "exists-path":
		return nil, netfile.Errorf(e.Line, "this is a CTL formula, since it has <%s> here", e.Name)
	case "place-bound":
		return nil, netfile.Errorf(e.Line, "<place-bound> asks for a number, and is not an LTL formula")
	case "true":
		return t.apply(ltl.True, e, 0, 0)
	case "false":
		return t.apply(ltl.False, e, 0, 0)
	case "negation":
		return t.apply(ltl.Not, e, 1, 1)
	case "conjunction":
		return t.apply(ltl.And, e, 1, many)
	case "disjunction":
		return t.apply(ltl.Or, e, 1, many)
	case "implication":
		return t.apply(ltl.Implies, e, 2, 2)
	case "equivalence":
		return t.apply(ltl.Equiv, e, 2, 2)
	case "exclusive-disjunction":
		same, err := t.apply(ltl.Equiv, e, 2, 2)
		return ltl.New(ltl.Not, same), err
	case "next":
		return t.apply(ltl.Next, e, 1, 1)
	case "finally":
		return t.apply(ltl.Finally, e, 1, 1)
	case "globally":
		return t.apply(ltl.Globally, e, 1, 1)
	case "until":
		return t.until(e)
	case "deadlock":
		return ltl.Of(&ltl.Atom{Kind: ltl.Deadlock}), operands(e, 0, 0)
	case "is-fireable":
		transitions, err := nodes(e, "transition", t.names.Fireable)
		return syntax.Fireable(transitions), err
	}
	return t.comparison(e)
}

func (t translator) apply(op ltl.Op, e *xmlscan.Element, least, most int) (*ltl.Formula, error) {
	err := operands(e, least, most)
	args := make([]*ltl.Formula, len(e.Children))
	for i := 0; i < len(args) && err == nil; i++ {
		args[i], err = t.formula(e.Children[i])
	}
	if len(args) == 1 && most > 1 {
		return args[0], err
	}
	return ltl.New(op, args...), err
}

func (t translator) until(e *xmlscan.Element) (*ltl.Formula, error) {
	before, reach := e.Child("before"), e.Child("reach")
	if before == nil || reach == nil || operands(e, 2, 2) != nil {
		return nil, netfile.Errorf(e.Line, "<until> must hold <before> and <reach>, and nothing else")
	}
	left, err := t.inside(before)
	if err != nil {
		return nil, err
	}
	right, err := t.inside(reach)
	return ltl.New(ltl.Until, left, right), err
}

var comparisons = [...]struct{ name, op string }{
	{"integer-le", "<="}, {"integer-lt", "<"}, {"integer-ge", ">="}, {"integer-gt", ">"}, {"integer-eq", "="}, {"integer-ne", "!="},
}

func (t translator) comparison(e *xmlscan.Element) (*ltl.Formula, error) {
	for _, c := range comparisons {
		if string(e.Name) == c.name {
			var difference syntax.Sum
			if err := t.addAll(&difference, e, 2, 1, -1); err != nil {
				return nil, err
			}
			return difference.Compare(c.op)
		}
	}
	return nil, netfile.Errorf(e.Line, "<%s> is not an operator of LTL", e.Name)
}

// addAll adds the first operand of e with one sign, and the others with another.
func (t translator) addAll(sum *syntax.Sum, e *xmlscan.Element, most int, sign, others int64) error {
	err := operands(e, min(2, most), most)
	for i := 0; i < len(e.Children) && err == nil; i, sign = i+1, others {
		err = t.add(sum, e.Children[i], sign)
	}
	return err
}

func (t translator) add(sum *syntax.Sum, e *xmlscan.Element, sign int64) error {
	switch string(e.Name) {
	case "integer-constant":
		n, err := strconv.ParseInt(string(e.Text), 10, 64)
		if err != nil || n != 0 && n == -n || len(e.Children) > 0 {
			return netfile.Errorf(e.Line, "%s is not a whole number that fits in 64 bits", netfile.Quote(e.Text))
		}
		sum.AddConstant(sign * n)
		return nil
	case "tokens-count":
		places, err := nodes(e, "place", t.names.Tokens)
		sum.AddPlaces(places, sign)
		return err
	case "integer-sum":
		return t.addAll(sum, e, max(len(e.Children), 1), sign, sign)
	case "integer-difference":
		return t.addAll(sum, e, many, sign, -sign)
	}
	return netfile.Errorf(e.Line, "<%s> is not a number or a sum of places", e.Name)
}

// nodes looks up the children of e, which must all have the tag.
func nodes(e *xmlscan.Element, tag string, find func(string) ([]int, error)) ([]int, error) {
	if err := operands(e, 1, many); err != nil {
		return nil, err
	}
	var all []int
	for _, child := range e.Children {
		if !child.Is(tag) || len(child.Children) > 0 {
			return nil, netfile.Errorf(child.Line, "<%s> holds only <%s> with an id", e.Name, tag)
		}
		found, err := find(string(child.Text))
		if err != nil {
			return nil, &netfile.Error{Line: child.Line, Err: err}
		}
		all = append(all, found...)
	}
	return all, nil
}
