package coloured

// pattern is an input token that must be in a store.
type pattern struct {
	*Token
	place int
	store *Store
	// rivals are nearby patterns of the same arc, which may need the same tokens.
	rivals []*pattern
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
	for _, rival := range p.rivals {
		if other, known := rival.colour(binding); known && other == colour {
			needed += rival.Count
		}
	}
	return p.store.Count(colour) >= needed
}

// candidates returns slots among which are all that fit the pattern, and whether each would bind
// its remaining variables, of which there must be one.
func (p *pattern) candidates(binding []int32) (slots []int32, binds bool) {
	for c := range p.Tuple {
		if v := &p.Tuple[c]; v.Variable >= 0 && binding[v.Variable] == unbound {
			if binds = v.Table == nil; !binds {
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
