package coloured

// pattern is an input token that must be in a store.
type pattern struct {
	*Token
	place int
	store *Store
	// siblings are nearby patterns of the same arc, which may need the same tokens.
	siblings []*pattern
}

// colour returns the colour of the pattern, and whether the binding determines it.
func (p *pattern) colour(binding []int32) (int, bool) {
	colour := 0
	for c := range p.Tuple {
		component, known := p.Tuple[c].at(binding)
		if !known {
			return 0, false
		}
		colour += component * p.store.strides[c]
	}
	return colour, true
}

// possible reports whether the store has the tokens, or the binding does not tell yet.
func (p *pattern) possible(binding []int32) bool {
	colour, known := p.colour(binding)
	if !known {
		return true
	}
	needed := p.Count
	for _, sibling := range p.siblings {
		if other, known := sibling.colour(binding); known && other == colour {
			needed += sibling.Count
		}
	}
	return p.store.Count(colour) >= needed
}

// candidates returns a list of slots that includes all that fit the pattern. binds is false, and the list
// of no use, if the pattern has no unbound variable or has one that a token does not determine.
func (p *pattern) candidates(binding []int32) (slots []int32, binds bool) {
	for c := range p.Tuple {
		if v := &p.Tuple[c]; v.Variable >= 0 && binding[v.Variable] == unbound {
			binds = v.Table == nil
			if !binds {
				break
			}
		}
	}
	if !binds {
		return nil, false
	}
	slots = p.store.lists[0]
	for c := range p.Tuple {
		if value, known := p.Tuple[c].at(binding); known {
			if having := p.store.having(c, value); len(having) < len(slots) {
				slots = having
			}
		}
	}
	return slots, true
}
