// Among many tokens a search for a binding can take as long as thousands of steps, and the next one would do it all again.
// So after a long search the game keeps leads for the transition: tokens such that each enabled binding takes one of them.
// A token that arrives in an input place becomes a lead, and one that no enabled binding takes is dropped. Each token is
// then looked at about once, as in the incremental matching of rule systems (Miranker's TREAT, 1987).

package game

import (
	"slices"

	"enpac/engine/internal/coloured"
)

// longSearch is the meter's steps from which a search counts as long.
const longSearch = 256

type leads struct {
	// places has the place of each of the binder's patterns. It is nil while the transition has no leads.
	places []int
	tokens []token
	// most is the length at which the list is made anew, since it may hold tokens twice and ones that are gone.
	most int
	held int
}

type token struct{ place, colour int }

// traceable reports whether each input of the transition is one token that tells its variables.
func traceable(t *coloured.Transition) bool {
	inputs := 0
	for _, arc := range t.In {
		inputs += len(arc.Bag.Tokens)
		if len(arc.Bag.Differences) > 0 || slices.ContainsFunc(arc.Bag.Tokens, func(token coloured.Token) bool {
			return !token.Single() || slices.ContainsFunc(token.Tuple, func(v coloured.Value) bool { return v.Table != nil })
		}) {
			return false
		}
	}
	return inputs > 0
}

// gatherLeads takes all tokens of the input place that has the fewest.
func (g *Game) gatherLeads(own *transition) {
	const slack = 64
	l := &own.leads
	l.places, l.tokens, l.most = own.binder.PatternPlaces(), l.tokens[:0], slack
	fewest := l.places[0]
	for _, place := range l.places {
		l.most += 2 * len(g.stores[place].Used())
		if len(g.stores[place].Used()) < len(g.stores[fewest].Used()) {
			fewest = place
		}
	}
	g.meter.Spend(len(l.places))
	for _, slot := range g.stores[fewest].Used() {
		g.addLead(l, token{fewest, g.stores[fewest].Colours[slot].Colour})
	}
}

func (g *Game) addLead(l *leads, lead token) {
	const leadBytes = 36
	l.tokens = append(l.tokens, lead)
	g.meter.Spend(1)
	if len(l.tokens) > l.held {
		l.held++
		g.meter.Hold(leadBytes)
	}
}

// noteArrivals is called when tokens have come to an input place of a transition that has leads.
func (g *Game) noteArrivals(own *transition, place int, arrivals []coloured.ColourCount) {
	if len(own.leads.tokens)+len(arrivals) > own.leads.most {
		g.gatherLeads(own)
		return
	}
	for _, arrival := range arrivals {
		g.addLead(&own.leads, token{place, arrival.Colour})
	}
}

// followLeads is Find by way of the leads.
func (g *Game) followLeads(t int) bool {
	own := &g.transitions[t]
	l := &own.leads
	for len(l.tokens) > 0 && g.meter.Spend(2+len(l.places)) {
		last := len(l.tokens) - 1
		at := last
		if own.binder.First != nil {
			at = own.binder.First(len(l.tokens), true)
		}
		lead := l.tokens[at]
		for pattern, place := range l.places {
			if place == lead.place && g.takeFirst(t, own.binder.Taking(pattern, lead.colour)) {
				return true
			}
		}
		l.tokens[at], l.tokens = l.tokens[last], l.tokens[:last]
	}
	return false
}
