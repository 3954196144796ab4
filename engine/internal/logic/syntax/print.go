package syntax

import (
	"slices"
	"strconv"
	"strings"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// spelling is an operator as it is typed and as it is typeset.
type spelling struct {
	plain, typeset string
	level          int
}

var spellings = [...]spelling{
	ltl.True:      {"true", "true", levelUnary},
	ltl.False:     {"false", "false", levelUnary},
	ltl.Atomic:    {"", "", levelUnary},
	ltl.Not:       {"!", "¬", levelUnary},
	ltl.Next:      {"X ", "○", levelUnary},
	ltl.Finally:   {"F ", "◇", levelUnary},
	ltl.Globally:  {"G ", "□", levelUnary},
	ltl.Until:     {"U", "U", levelUntil},
	ltl.Release:   {"R", "R", levelUntil},
	ltl.WeakUntil: {"W", "W", levelUntil},
	ltl.And:       {"&", "∧", levelAnd},
	ltl.Or:        {"|", "∨", levelOr},
	ltl.Implies:   {"->", "→", levelImplies},
	ltl.Equiv:     {"<->", "↔", levelEquiv},
}

// Print returns the formula as text that parses back to it.
func Print(f *ltl.Formula, net *petri.Net) string { return NewNames(net).Print(f) }

// Print is the function Print for many formulas about one net.
func (n *Names) Print(f *ltl.Formula) string { return n.PrintQuery(Query{LTL, f}, false) }

// PrintQuery returns text that parses back to the query, with mathematical symbols if it is typeset.
func (n *Names) PrintQuery(q Query, typeset bool) string {
	return (&printer{names: n, typeset: typeset, display: typeset}).query(q)
}

// Display is PrintQuery for people. It keeps the word final, and has labels where PrintQuery falls back on ids.
// The text parses back too, but unlike that of PrintQuery it is no part of a journal's keys.
func (n *Names) Display(q Query) string { return (&printer{names: n, display: true}).query(q) }

func (p *printer) query(q Query) string {
	switch q.Form {
	case LTL:
		p.formula(q.Formula)
	case Greatest:
		p.WriteString(q.Form.Prefix() + "(")
		p.sum(q.Formula.Atom)
		p.WriteString(")")
	case QuasiLiveness, Liveness, StableMarking, OneSafe:
		p.WriteString(q.Form.Prefix() + "()")
	case Reachable, AlwaysReachable:
		p.WriteString(q.Form.Prefix() + " ")
		p.operand(q.Formula, levelUnary)
	}
	return p.String()
}

// Typeset is Print with mathematical symbols. It parses back too.
func (n *Names) Typeset(f *ltl.Formula) string { return n.PrintQuery(Query{LTL, f}, true) }

type printer struct {
	strings.Builder
	names            *Names
	typeset, display bool
}

func (p *printer) spell(plain, typeset string) string {
	if p.typeset {
		return typeset
	}
	return plain
}

func (p *printer) formula(f *ltl.Formula) {
	if text, _ := p.proposition(f); text != "" {
		p.WriteString(text)
		return
	}
	s := spellings[f.Op]
	if s.level == levelUnary {
		p.WriteString(p.spell(s.plain, s.typeset))
	}
	for i, arg := range f.Args {
		if i > 0 {
			p.WriteString(" " + p.spell(s.plain, s.typeset) + " ")
		}
		p.operand(arg, s.level)
	}
}

// operand adds more parentheses than the grammar needs, as few readers know how U and & rank.
func (p *printer) operand(f *ltl.Formula, level int) {
	text, compares := p.proposition(f)
	inner := spellings[f.Op].level
	wrap := inner < levelUnary && (level > levelImplies || inner != levelAnd && inner != levelOr)
	if text != "" {
		wrap = compares && level >= levelUntil
	}
	if wrap {
		p.WriteByte('(')
	}
	if text != "" {
		p.WriteString(text)
	} else {
		p.formula(f)
	}
	if wrap {
		p.WriteByte(')')
	}
}

// proposition returns the text of an atom or an equation, or "", and whether that text is a comparison.
func (p *printer) proposition(f *ltl.Formula) (text string, compares bool) {
	switch {
	case p.display && p.names.IsFinal(f):
		return finalWord, false
	case IsEquation(f):
		return p.comparison(f.Args[0].Atom, "=", "="), true
	case f.Op == ltl.Not && IsEquation(f.Args[0]):
		return p.comparison(f.Args[0].Args[0].Atom, p.spell("!=", "≠"), p.spell("!=", "≠")), true
	case f.IsFires():
		return p.transitions("fires", f.Args[0].Atom.Transitions), false
	case f.Op != ltl.Atomic:
		return "", false
	}
	switch f.Atom.Kind {
	case ltl.Deadlock:
		text = "deadlock"
	case ltl.Fireable:
		text = p.transitions("fireable", f.Atom.Transitions)
	case ltl.Fired:
		// Only rewriting takes the X away from this atom, so the text is never parsed.
		text = p.transitions("just fired", f.Atom.Transitions)
	case ltl.AtMost:
		text, compares = p.atMost(f.Atom)
	}
	return text, compares
}

// atMost prints "p has a token" as p alone, and all else as a comparison.
func (p *printer) atMost(atom *ltl.Atom) (text string, compares bool) {
	if atom.Bound == -1 && !slices.ContainsFunc(atom.Terms, func(t ltl.Term) bool { return t.Coefficient != -1 }) {
		if terms := p.names.places.spell(atom.Terms, p.display); len(terms) == 1 {
			return terms[0].name, false
		}
	}
	return p.comparison(atom, p.spell("<=", "≤"), p.spell(">=", "≥")), true
}

// IsEquation reports whether f bounds one sum from both sides by the same number.
func IsEquation(f *ltl.Formula) bool {
	if f.Op != ltl.And || len(f.Args) != 2 || f.Args[0].Op != ltl.Atomic || f.Args[1].Op != ltl.Atomic {
		return false
	}
	a, b := f.Args[0].Atom, f.Args[1].Atom
	return a.Kind == ltl.AtMost && b.Kind == ltl.AtMost && len(a.Terms) > 0 && a.Bound == -b.Bound && slices.EqualFunc(a.Terms, b.Terms, func(x, y ltl.Term) bool {
		return x.Place == y.Place && x.Coefficient == -y.Coefficient
	})
}

func (p *printer) transitions(keyword string, transitions []int) string {
	if len(transitions) == 0 {
		return "false"
	}
	if name := p.names.transitions.sharedName(transitions); p.display && name != "" {
		return keyword + "(" + Quote(name) + ")"
	}
	terms := make([]ltl.Term, len(transitions))
	for i, t := range transitions {
		terms[i].Place = t
	}
	var names []string
	for _, term := range p.names.transitions.spell(terms, p.display) {
		names = append(names, term.name)
	}
	return keyword + "(" + strings.Join(names, ", ") + ")"
}

// comparison prints "terms op bound" with the negative terms on the right. Mirrored is op with the sides swapped.
func (p *printer) comparison(atom *ltl.Atom, op, mirrored string) string {
	var left, right []string
	for _, term := range p.names.places.spell(atom.Terms, p.display) {
		text := p.times(term)
		if term.coefficient > 0 {
			left = append(left, text)
		} else {
			right = append(right, text)
		}
	}
	minus := p.spell("-", "−")
	switch bound := magnitude(atom.Bound); {
	case len(left)+len(right) == 0:
		return strconv.FormatBool(atom.Bound >= 0)
	case len(left) == 0 && atom.Bound > 0:
		left, right, op = right, []string{minus + bound}, mirrored
	case len(left) == 0:
		left, right, op = right, []string{bound}, mirrored
	case len(right) == 0 && atom.Bound < 0:
		right = []string{minus + bound}
	case len(right) == 0, atom.Bound > 0:
		right = append(right, bound)
	case atom.Bound == -1 && op != mirrored:
		op = "<"
	case atom.Bound < 0:
		left = append(left, bound)
	}
	return strings.Join(left, " + ") + " " + op + " " + strings.Join(right, " + ")
}

func magnitude(n int64) string { return strings.TrimPrefix(strconv.FormatInt(n, 10), "-") }
