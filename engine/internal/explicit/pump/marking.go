package pump

import (
	"encoding/binary"

	"enpac/engine/petri"
)

// omega stands for any number of tokens. It passes every guard that has no upper limit.
const omega = petri.MaxTokens

// fire applies an enabled rule to a marking that may have ω. It reports false if a finite place gets too many tokens.
func fire(rule *petri.Rule, m petri.Marking) bool {
	for _, e := range rule.Effects {
		if m[e.Place] == omega {
			continue
		}
		if e.Reset {
			m[e.Place] = 0
		}
		if e.Delta >= omega-m[e.Place] {
			return false
		}
		m[e.Place] += e.Delta
	}
	return true
}

// packed lists the marked places, each with its tokens, in numbers of varying length.
// The layouts of package encoding do not serve here, since they have no ω and would overflow again and again.
type packed string

func pack(m petri.Marking) packed {
	bytes := make([]byte, 0, 128)
	for p, tokens := range m {
		if tokens != 0 {
			bytes = binary.AppendUvarint(binary.AppendUvarint(bytes, uint64(p)), uint64(tokens))
		}
	}
	return packed(bytes)
}

func (k packed) marked(yield func(place int, tokens int64) bool) {
	for rest := []byte(k); len(rest) > 0; {
		place, placeBytes := binary.Uvarint(rest)
		tokens, tokenBytes := binary.Uvarint(rest[placeBytes:])
		if !yield(int(place), int64(tokens)) {
			return
		}
		rest = rest[placeBytes+tokenBytes:]
	}
}

func (k packed) unpack(m petri.Marking) {
	clear(m)
	for p, tokens := range k.marked {
		m[p] = tokens
	}
}

func (k packed) atMost(m petri.Marking) bool {
	for p, tokens := range k.marked {
		if tokens > m[p] {
			return false
		}
	}
	return true
}
