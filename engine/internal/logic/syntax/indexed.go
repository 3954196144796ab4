package syntax

// This file reads what formulas have for nets with parameters: computed names such as fork[(i+1)%N],
// families of nodes, and parameters as numbers.

import (
	"fmt"
	"slices"
	"strings"

	"enpac/engine/internal/param"
)

// FamilyOf returns the name that stands for a node and its siblings: crit for crit[2], and for crit2 if it was written crit<i>.
func FamilyOf(id string, stems []string) string {
	for _, stem := range slices.Backward(stems) {
		if rest, found := strings.CutPrefix(id, stem); found && rest != "" && isNumber(rest[:1]) {
			return stem
		}
	}
	if open := strings.IndexByte(id, '['); open > 0 && strings.HasSuffix(id, "]") {
		return id[:open]
	}
	return ""
}

// findFamilies groups the nodes. An unfolded net has its coloured nodes for that.
func (n *nodes) findFamilies(stems []string) map[string][]int {
	if len(n.groups) > 0 {
		return nil
	}
	families := map[string][]int{}
	for node := range n.plain.count {
		id, _ := n.plain.label(node)
		if family := FamilyOf(id, stems); family != "" {
			families[family] = append(families[family], node)
		}
	}
	return families
}

// Families maps the name of each family to its nodes.
func (n *Names) Families() (places, transitions map[string][]int) {
	return n.places.families(), n.transitions.families()
}

func (n *Names) hasFamily(name string) bool {
	return n.places.families()[name] != nil || n.transitions.families()[name] != nil
}

// Sized reports whether a text may mean more nodes, or other numbers, on another instance of the net.
func (n *Names) Sized() bool {
	return len(n.Instance.Parameters)+len(n.places.families())+len(n.transitions.families()) > 0
}

// expressions returns a parser for the text from the offset on.
func (p *parser) expressions(offset int) *param.Parser {
	if p.bytes == nil {
		p.bytes = []byte(p.text)
	}
	return &param.Parser{Rest: p.bytes[offset:], Scope: p.scope}
}

// offsetOf returns how far such a parser has read.
func (p *parser) offsetOf(e *param.Parser) int { return len(p.text) - len(e.Rest) }

// computedName reads the indices after the word in t. It returns t as it is if it has none, or is the name of a node as it stands.
func (p *parser) computedName(t token) (token, error) {
	stem, _, _ := strings.Cut(t.text, "[")
	end := t.end - len(t.text) + len(stem)
	if !param.StartsSuffix(p.text[end:]) || keyword(stem) != "" {
		return t, nil
	}
	isFamily := p.names.hasFamily(stem)
	if p.text[end] == '<' {
		// In crit<2 the sign compares.
		isFamily = false
		if !slices.Contains(p.names.Instance.Stems, stem) {
			return t, nil
		}
	} else if stem != t.text && p.names.Has(t.text) || !isFamily && (len(p.scope) == 0 || !p.names.Has(stem)) {
		return t, nil
	}
	e := p.expressions(end)
	suffix := e.Suffix(nil)
	computed := span{t.start, p.offsetOf(e)}
	if e.Err != nil && isFamily && len(p.scope) > 0 {
		return t, computed.errorf("in the index of %s: %w", shorten(stem), e.Err)
	}
	if e.Err != nil {
		return t, nil
	}
	name, err := suffix.Append([]byte(stem), p.scope)
	if err != nil && !p.skipping {
		return t, computed.wrap(err)
	}
	return token{span: computed, kind: nameToken, text: string(name), by: t.by}, nil
}

// variable returns the value of the parameter or variable at hand. A node or a named formula hides a parameter.
func (p *parser) variable() (value int64, found bool, err error) {
	t := p.token
	position := p.scope.Find(t.text)
	if position < 0 || t.kind != wordToken {
		return 0, false, nil
	}
	hidden := p.names.places.has(t.text) || p.isDefined(t)
	if hidden && position >= len(p.names.Instance.Parameters) {
		return 0, false, t.errorf("%s is a variable here, and also a place or a formula: give the variable another name", t.text)
	}
	return p.scope[position].Value, !hidden, nil
}

// divide reads / or % and the number after it.
func (p *parser) divide(first value) (value, error) {
	isRemainder := p.at("%")
	left, err := p.number(first)
	if err != nil {
		return value{}, err
	}
	if err := p.advance(); err != nil {
		return value{}, err
	}
	right, err := p.asNumber(p.signed())
	if err != nil {
		return value{}, err
	}
	all := p.since(first.span)
	if len(left.terms)+len(right.terms) > 0 {
		return value{}, all.errorf("places cannot be divided: a sum must be linear")
	}
	result, rest, err := param.Divide(left.constant, right.constant)
	if err != nil && !p.skipping {
		return value{}, all.wrap(err)
	}
	if isRemainder {
		result = rest
	}
	return value{span: all, sum: &Sum{constant: result, overflow: left.overflow || right.overflow}}, nil
}

// computedSteps gives an operator the step bound that follows it, if that has variables, as in F[0..N].
func (p *parser) computedSteps(t token) token {
	if len(p.scope) == 0 {
		return t
	}
	e := p.expressions(t.end)
	var bounds []string
	for more := e.Accept("["); more && len(bounds) < 2; more = e.Accept("..") {
		bound := e.Sum()
		if e.Err != nil {
			return t
		}
		n, err := bound.Value(p.scope)
		if p.skipping {
			n = 0
		} else if err != nil || n < 0 {
			return t
		}
		bounds = append(bounds, fmt.Sprint(n))
	}
	if !e.Accept("]") {
		return t
	}
	// Square brackets also group, so they may hold a place, or a number that a comparison goes on from.
	end := p.offsetOf(e)
	next, _ := p.scanPlain(end) // an error comes again when that token is read
	if len(bounds) == 1 && (next.inSum() || !next.startsOperand()) {
		return t
	}
	t.steps, t.end = strings.Join(bounds, ".."), end
	return t
}

// computed returns the node that a name such as enter[N-1] stands for, or the name itself if it is no such name.
func (n *Names) computed(name string) string {
	p := &parser{text: name, names: n, scope: n.Instance.Parameters}
	if t, err := p.scanPlain(0); err == nil && t.end == len(name) && !n.Has(name) {
		return t.text
	}
	return name
}
