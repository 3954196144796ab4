package syntax

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"enpac/engine/internal/logic/fairness"
	"enpac/engine/petri"
)

// Fairness assumptions are written as clauses with semicolons between them:
//
//	clause = "off" | ("weak" | "strong") item {[","] item}
//	item   = name | pattern | "{" name or pattern, ... "}" | "all" | "units"
//
// "off" drops the clauses before it. As in a formula, a keyword never hides a transition of that name.

// maxMembers is the most transitions in all groups together, where one counts each time that it is in a group.
const maxMembers = 50_000_000

// Clause is a clause in its normal spelling, and the groups that it stands for.
type Clause struct {
	Text   string
	Groups []fairness.Group
}

// ParseFairness reads assumptions about the net whose names these are, and adds them to the marks that its file gave.
// A fault in the text is an *Error.
func (n *Names) ParseFairness(net *petri.Net, text string) ([]Clause, error) {
	p := &fairnessParser{nodes: &n.transitions, names: n, net: net, text: text}
	clauses := p.marks()
	for p.advance(); p.err == nil && p.item.kind != endToken; {
		switch keyword := strings.ToLower(p.item.text); {
		case p.at(";"):
			p.advance()
		case keyword == "off":
			clauses = nil
			p.advance()
			if !p.atEnd() {
				p.fail(`nothing can follow "off": it removes all assumptions`)
			}
		case keyword == "weak" || keyword == "strong":
			clauses = append(clauses, p.clause(keyword))
		default:
			p.fail("say which fairness is meant: write weak %s or strong %[1]s", shorten(strings.TrimSpace(text[p.item.start:])))
		}
	}
	return clauses, p.err
}

type fairnessParser struct {
	*nodes
	names   *Names
	net     *petri.Net
	text    string
	item    token
	members int
	err     error
}

// marks returns a clause for each strength that transitions are marked with.
func (p *fairnessParser) marks() (clauses []Clause) {
	for _, strength := range []petri.Fairness{petri.WeaklyFair, petri.StronglyFair} {
		var groups []fairness.Group
		var names []string
		for t := range p.net.Transitions {
			if p.net.Transitions[t].Fairness == strength {
				groups = append(groups, fairness.Group{Name: p.spelling(t), Strong: strength == petri.StronglyFair, Transitions: []int{t}})
				names = append(names, groups[len(groups)-1].Name)
			}
		}
		if groups != nil {
			clauses = append(clauses, Clause{string(strength) + " " + strings.Join(names, ", "), groups})
		}
	}
	return clauses
}

func (p *fairnessParser) spelling(t int) string { return p.label(&p.plain, t) }

func (p *fairnessParser) clause(strength string) Clause {
	var items []string
	var groups []fairness.Group
	for p.advance(); !p.atEnd(); p.advance() {
		switch {
		case p.at(","):
			continue
		case p.at("{"):
			group := p.braces()
			items, groups = append(items, group.Name), append(groups, group)
			continue
		case p.isKeyword("units"):
			groups = append(groups, p.units()...)
		default:
			for _, t := range p.transitions() {
				groups = append(groups, fairness.Group{Name: p.spelling(t), Transitions: []int{t}})
			}
		}
		items = append(items, p.source())
	}
	if items == nil {
		p.fail("%s fairness of what? Name transitions, or write %[1]s all", strength)
	}
	for i := range groups {
		groups[i].Strong = strength == "strong"
	}
	return Clause{strength + " " + strings.Join(items, ", "), groups}
}

func (p *fairnessParser) braces() (group fairness.Group) {
	var items []string
	for p.advance(); !p.atEnd() && !p.at("}"); p.advance() {
		if !p.at(",") {
			items, group.Transitions = append(items, p.source()), append(group.Transitions, p.transitions()...)
		}
	}
	if p.atEnd() {
		p.fail(`a "{" is never closed`)
	} else if items == nil {
		p.fail("a group needs at least one transition")
	}
	slices.Sort(group.Transitions)
	return fairness.Group{Name: "{" + strings.Join(items, ", ") + "}", Transitions: slices.Compact(group.Transitions)}
}

// units returns a group for each unit: the transitions that take a token from one of its places.
func (p *fairnessParser) units() []fairness.Group {
	groups, unitOf := make([]fairness.Group, len(p.net.Units)), map[int]*fairness.Group{}
	for u, unit := range p.net.Units {
		groups[u].Name = "unit " + Quote(unit.ID)
		for _, place := range unit.Places {
			unitOf[place] = &groups[u]
		}
	}
	for t := range p.net.Transitions {
		for _, arc := range p.net.Transitions[t].In {
			if g := unitOf[arc.Place]; g != nil && (g.Transitions == nil || g.Transitions[len(g.Transitions)-1] != t) {
				g.Transitions = append(g.Transitions, t)
				p.count(1)
			}
		}
	}
	groups = slices.DeleteFunc(groups, func(g fairness.Group) bool { return g.Transitions == nil })
	if len(groups) == 0 {
		p.fail("the net has no units: group the transitions of each process by hand, as in {t, u}, or write all%s", p.suggest("units"))
	}
	return groups
}

// transitions returns those that the item at hand names.
func (p *fairnessParser) transitions() (found []int) {
	ref, bare := p.item.text, p.item.kind == wordToken
	switch {
	case p.item.kind == symbolToken:
		p.fail("expected a transition, not %q", ref)
	case p.isKeyword("all"):
		found = p.matching("*")
	case bare && strings.ContainsAny(ref, "*?") && !p.has(ref):
		found = p.matching(ref)
		if found == nil {
			p.fail("no transition matches %s%s", shorten(ref), p.suggest(strings.Trim(ref, "*?")))
		}
	default:
		var err error
		found, err = p.resolve(ref, p.item.by)
		if err != nil && p.names.places.has(ref) {
			p.fail("%s is a place, and fairness is assumed of transitions%s", Quote(ref), p.suggest(ref))
		} else if unknown, ok := errors.AsType[*UnknownError](err); ok {
			unknown.hint = p.suggest(ref, "all", "units")
		}
		if err != nil {
			p.fail("%w", err)
		}
	}
	p.count(len(found))
	return found
}

// matching returns the transitions with an id or name that fits a pattern, where * is any text and ? any one character.
func (p *fairnessParser) matching(pattern string) (found []int) {
	expression, err := regexp.Compile("(?s)^" + strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(pattern)) + "$")
	if err != nil {
		return nil
	}
	fits := func(id, name string) bool {
		return pattern == "*" || expression.MatchString(id) || name != "" && expression.MatchString(name)
	}
	for t := range p.plain.count {
		if fits(p.plain.label(t)) || len(p.groups) > 0 && fits(p.coloured.label(int(p.groupOf()[t]))) {
			found = append(found, t)
		}
	}
	return found
}

func (p *fairnessParser) count(members int) {
	p.members += members
	if p.members > maxMembers {
		p.fail("%w", sizeError(fmt.Sprintf("assumptions name more than %d transitions", maxMembers)))
	}
}

func (p *fairnessParser) at(symbol string) bool {
	return p.item.kind == symbolToken && p.item.text == symbol
}
func (p *fairnessParser) atEnd() bool    { return p.err != nil || p.item.kind == endToken || p.at(";") }
func (p *fairnessParser) source() string { return p.text[p.item.start:p.item.end] }

func (p *fairnessParser) isKeyword(word string) bool {
	return p.item.kind == wordToken && strings.EqualFold(p.item.text, word) && !p.has(p.item.text)
}

func (p *fairnessParser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = p.item.errorf(format, args...)
	}
}

// advance reads the next item. A bare name may hold any character but a space, a quote or one of the symbols.
func (p *fairnessParser) advance() {
	const symbols = "{},;"
	rest := strings.TrimLeftFunc(p.text[p.item.end:], unicode.IsSpace)
	p.item = token{span: span{start: len(p.text) - len(rest)}, kind: wordToken}
	for prefix, by := range map[string]lookup{"id:": idOnly, "name:": nameOnly} {
		if name, found := strings.CutPrefix(p.text[p.item.start:], prefix); found {
			rest, p.item.by, p.item.kind = name, by, nameToken
		}
	}
	length, closed := 0, true
	switch {
	case rest == "" && p.item.kind == wordToken:
		p.item.kind = endToken
	case strings.IndexAny(rest, symbols) == 0:
		p.item.kind, p.item.text, length = symbolToken, rest[:1], 1
	case strings.HasPrefix(rest, `"`):
		p.item.kind = nameToken
		p.item.text, length, closed = unquote(rest)
	default:
		// The colour of an unfolded transition may have commas, as in sit[g=1,s=2].
		depth := 0
		length = strings.IndexFunc(rest+" ", func(r rune) bool {
			depth += map[rune]int{'[': 1, ']': -1}[r]
			return unicode.IsSpace(r) || depth <= 0 && strings.ContainsRune(symbols+`"`, r)
		})
		p.item.text = rest[:length]
	}
	p.item.end = len(p.text) - len(rest) + length
	if !closed {
		p.fail("this quote is never closed")
	}
}
