package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"enpac/engine/internal/logic/ltl"
)

// value is a part of the text: a formula, a sum, or a lone name whose meaning depends on where it stands.
type value struct {
	span
	formula *ltl.Formula
	sum     *Sum
	name    token
	// root is the binary operator at the top of a formula that has no brackets around it.
	root token
}

func (p *parser) asNumber(v value, err error) (*Sum, error) {
	if err != nil {
		return nil, err
	}
	return p.number(v)
}

// formula returns v where a formula is needed. A named formula hides a place, unless the name is quoted.
func (p *parser) formula(v value) (*ltl.Formula, error) {
	switch {
	case v.formula != nil:
		return v.formula, nil
	case v.sum != nil:
		return nil, v.errorf("%s is a number, not a proposition: %s", p.source(v.span), p.numberAdvice(v))
	case p.lola && p.names.places.has(v.name.text):
		return nil, v.errorf("LoLA needs a comparison, as in %s >= 1", p.source(v.span))
	case p.isDefined(v.name):
		q, err := p.named.Query(v.name.text)
		if err != nil {
			return nil, v.name.errorf("in %s: %w", v.name.text, err)
		}
		if q.Form.Global() {
			return nil, v.name.errorf("%s asks about the whole net, and cannot stand in a formula", v.name.text)
		}
		if q.Form == Greatest {
			return nil, v.name.errorf("%s asks for a number, and cannot stand in a formula", v.name.text)
		}
		return p.apply(strings.ReplaceAll(q.Form.Prefix(), " ", ""), v.span, q.Formula), nil
	case p.isFinalWord(v.name):
		return p.final(v.name)
	}
	sum, err := p.number(v)
	if err != nil {
		return nil, err
	}
	return sum.Compare(">")
}

// numberAdvice says what to write for a number that stands where a formula should.
func (p *parser) numberAdvice(v value) string {
	text := p.source(v.span)
	switch {
	case strings.HasSuffix(strings.TrimSpace(p.text[:v.start]), "=>") || strings.HasPrefix(strings.TrimSpace(p.text[v.end:]), "=>"):
		return "=> means implies, so write >= to compare"
	case text == "0" || text == "1":
		return fmt.Sprintf("compare a place with it, as in p = %s, or write %t", text, text == "1")
	case strings.Contains(text, "+"):
		return "compare it, as in " + text + " >= 1, or write | for or"
	}
	return "compare it, as in " + text + " >= 1"
}

func (p *parser) isDefined(name token) bool {
	return name.kind == wordToken && slices.Contains(p.named.Names, name.text)
}

// number returns v where a sum is needed.
func (p *parser) number(v value) (*Sum, error) {
	switch {
	case v.sum != nil:
		return v.sum, nil
	case v.formula != nil, p.isDefined(v.name) && !p.names.places.has(v.name.text):
		return nil, v.errorf("%s is a formula, not a number; to join formulas, write & or |", p.source(v.span))
	}
	v, err := p.tokens(v.span, []token{v.name}, idOrName)
	return v.sum, err
}

func (p *parser) tokens(first span, list []token, by lookup) (value, error) {
	places, err := p.resolve(&p.names.places, list, by)
	var sum Sum
	sum.AddPlaces(places, 1)
	return value{span: p.since(first), sum: &sum}, err
}

func (p *parser) fireable(first span, list []token, by lookup) (value, error) {
	transitions, err := p.resolve(&p.names.transitions, list, by)
	return value{span: p.since(first), formula: Fireable(transitions)}, err
}

func (p *parser) fires(first span, list []token) (value, error) {
	transitions, err := p.resolve(&p.names.transitions, list, idOrName)
	slices.Sort(transitions)
	return value{span: p.since(first), formula: ltl.Fires(slices.Compact(transitions))}, err
}

// resolve looks up each name in the given way, unless it has id: or name: before it.
func (p *parser) resolve(among *nodes, list []token, by lookup) ([]int, error) {
	var all []int
	for _, name := range list {
		if name.by == idOrName {
			name.by = by
		}
		found, err := among.resolve(name.text, name.by)
		if err != nil && p.skipping && name.kind == nameToken {
			continue
		}
		if unknown, ok := errors.AsType[*UnknownError](err); ok {
			unknown.hint = p.hint(among, name)
		}
		if err != nil {
			return nil, name.wrap(err)
		}
		if err := p.mention(name.span, len(found)); err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

func (p *parser) mention(at span, count int) error {
	p.mentions += max(count, 0)
	if p.mentions > maxMentions {
		return at.wrap(errTooWide)
	}
	return nil
}

// hint ends the message about an unknown name with what was probably meant.
func (p *parser) hint(among *nodes, name token) string {
	ref, places := name.text, &p.names.places
	switch {
	case among.has(ref) && name.by == idOnly:
		return " by id; did you mean name:" + Quote(ref) + "?"
	case among.has(ref):
		return " by name; did you mean id:" + Quote(ref) + "?"
	case among != places && places.has(ref):
		return ": that is a place"
	case among != places:
		return among.suggest(ref)
	case p.names.transitions.has(ref):
		return fmt.Sprintf(": that is a transition; did you mean fireable(%s)?", Quote(ref))
	}
	if name.kind == nameToken && strings.TrimSpace(p.text) == p.text[name.start:name.end] && strings.HasPrefix(p.text[name.start:], `"`) {
		return among.suggest(ref) + " (quotes make one name: write a formula without them)"
	}
	if hint := p.adviceOn(name); hint != "" {
		return hint
	}
	for _, slip := range [...]struct{ prefix, join string }{{"GFX", " "}, {"0123456789", "*"}} {
		for i := 1; i < min(len(ref), 20) && strings.IndexByte(slip.prefix, ref[i-1]) >= 0; i++ {
			if places.has(ref[i:]) || slices.Contains(p.named.Names, ref[i:]) {
				return "; did you mean " + ref[:i] + slip.join + Quote(ref[i:]) + "?"
			}
		}
	}
	return among.suggest(ref, append([]string{"true", "false", "deadlock"}, p.named.Names...)...)
}
