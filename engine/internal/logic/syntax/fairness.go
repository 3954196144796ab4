package syntax

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"enpac/engine/internal/logic/fairness"
	"enpac/engine/petri"
)

// Fairness assumptions are written as clauses with semicolons between them:
//
//	clause = "off" | ("weak" | "strong") item {[","] item}
//	item   = name | pattern | "{" name or pattern, ... "}" | "all" | "units"
//
// The semicolon before "weak" or "strong" may be left out, and a clause that is repeated counts once.
// "off" drops the clauses before it. As in a formula, a keyword never hides a transition of that name.

// maxMembers is the most transitions in all groups together, where one counts each time that it is in a group.
const maxMembers = 50_000_000

// ErrNoMatch is wrapped by the error for a pattern that fits no transition.
var ErrNoMatch = errors.New("no transition matches")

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
		switch {
		case p.at(";"):
			p.advance()
		case p.isWord("off"):
			clauses = nil
			p.advance()
			if !p.atEnd() {
				p.fail(`nothing can follow "off": it removes all assumptions`)
			}
		case p.isWord("weak") || p.isWord("strong"):
			clause := p.clause(strings.ToLower(p.item.text))
			if !slices.ContainsFunc(clauses, func(c Clause) bool { return c.Text == clause.Text }) {
				clauses = append(clauses, clause)
			}
		default:
			p.failForStrength()
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	return clauses, nil
}

// Transition spells a transition so that it means no other.
func (n *Names) Transition(t int) string { return n.transitions.label(&n.transitions.plain, t, true) }

// Family is Transition, but on an unfolded net it spells the coloured transition.
func (n *Names) Family(t int) string {
	if len(n.transitions.groups) == 0 {
		return n.Transition(t)
	}
	return n.transitions.label(&n.transitions.coloured, int(n.transitions.groupOf()[t]), true)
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
				groups = append(groups, fairness.Group{Name: p.names.Transition(t), Strong: strength == petri.StronglyFair, Transitions: []int{t}})
				names = append(names, p.label(&p.plain, t, false))
			}
		}
		if groups != nil {
			clauses = append(clauses, Clause{string(strength) + " " + strings.Join(names, ", "), groups})
		}
	}
	return clauses
}

// failForStrength reports a clause that starts with another word than weak or strong.
func (p *fairnessParser) failForStrength() {
	near := nearest{target: strings.ToLower(shorten(p.item.text))}
	for _, word := range []string{"weak", "strong", "off"} {
		if !p.has(p.item.text) && (near.distance(word) <= len(word)/2 || strings.HasPrefix(near.target, word)) {
			p.fail("an assumption starts with weak, strong or off; did you mean %s?", word)
		}
	}
	what, _, _ := strings.Cut(p.text[p.item.start:], ";")
	p.fail("say which fairness is meant: write weak %s or strong %[1]s", shorten(strings.TrimSpace(what)))
}

func (p *fairnessParser) clause(strength string) Clause {
	var items []string
	var groups []fairness.Group
	keyword := p.item
	for p.advance(); !p.atEnd() && !p.isKeyword("weak") && !p.isKeyword("strong"); p.advance() {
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
				groups = append(groups, fairness.Group{Name: p.names.Transition(t), Transitions: []int{t}})
			}
		}
		items = append(items, p.source())
	}
	if items == nil {
		p.item = keyword
		p.fail("%s fairness of what? Name transitions, or write %[1]s all", strength)
	}
	for i := range groups {
		groups[i].Strong = strength == "strong"
	}
	return Clause{strength + " " + strings.Join(items, ", "), groups}
}

func (p *fairnessParser) braces() (group fairness.Group) {
	var items []string
	opening := p.item
	for p.advance(); !p.atEnd() && !p.at("}"); p.advance() {
		if !p.at(",") {
			items, group.Transitions = append(items, p.source()), append(group.Transitions, p.transitions()...)
		}
	}
	if p.atEnd() {
		p.item = opening
		p.fail(`this "{" is never closed`)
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
	if bare {
		ref = p.names.computed(ref)
	}
	switch {
	case p.item.kind == symbolToken:
		p.fail("expected a transition, not %q", ref)
	case p.isKeyword("units"):
		p.fail("units makes a group for each unit, so it cannot stand in braces")
	case p.isKeyword("all"):
		found = p.matching("*")
	case bare && strings.ContainsAny(ref, "*?") && !p.has(ref):
		found = p.matching(ref)
		if found == nil {
			p.fail("%w %s%s", ErrNoMatch, shorten(ref), p.suggest(strings.Trim(ref, "*?")))
		}
	default:
		var err error
		found, err = p.resolve(ref, p.item.by)
		unknown, isUnknown := errors.AsType[*UnknownError](err)
		if isUnknown && p.names.places.has(ref) {
			p.fail("%s is a place, and fairness is assumed of transitions%s", shorten(Quote(ref)), p.suggest(ref))
		} else if isUnknown {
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
