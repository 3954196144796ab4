package firing

import (
	"math"
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/logic/ltl"
)

// sum is a linear sum of tokens, compiled against a view.
type sum struct {
	constant int64
	// bitCounts take the one-bit places of a word that have the same coefficient together.
	bitCounts []bitCount
	fields    []weightedField
}

type bitCount struct {
	word        int32
	mask        uint64
	coefficient int64
}

// weightedField adds coefficient times a counter, or for a unit the entry of its value in byCode.
type weightedField struct {
	word        int32
	shift       uint8
	mask        uint64
	coefficient int64
	byCode      []int64
}

// compileSum returns nil if the sum might not fit in 64 bits.
func (p *Program) compileSum(m *budget.Meter, terms []ltl.Term) *sum {
	s, largest := &sum{}, 0.0
	counts, units := map[bitCount]int{}, map[encoding.Field]int{}
	for _, term := range terms {
		m.Spend(compileCost)
		largest += math.Abs(float64(term.Coefficient)) * float64(p.Layout.Most(term.Place))
		cell := p.view.cells[term.Place]
		field := weightedField{word: cell.Word, shift: cell.Shift, mask: cell.Max(), coefficient: term.Coefficient}
		switch {
		case cell.Bits == 0:
			s.constant += term.Coefficient * p.view.constants[term.Place]
		case cell.Code != 0:
			if _, known := units[cell.Field]; !known {
				units[cell.Field], field.byCode = len(s.fields), budget.Make[int64](m, int(cell.Max())+1)
				s.fields = append(s.fields, field)
			}
			s.fields[units[cell.Field]].byCode[cell.Code] = term.Coefficient
		case cell.Bits == 1:
			group := bitCount{word: cell.Word, coefficient: term.Coefficient}
			if _, known := counts[group]; !known {
				counts[group], s.bitCounts = len(s.bitCounts), append(s.bitCounts, group)
			}
			s.bitCounts[counts[group]].mask |= cell.Mask()
		default:
			s.fields = append(s.fields, field)
		}
	}
	m.Hold(budget.Bytes(s.bitCounts) + budget.Bytes(s.fields))
	if largest > 1<<62 {
		return nil
	}
	return s
}

func (s *sum) cost() int { return 2 * (len(s.bitCounts) + len(s.fields)) }

func (s *sum) value(words []uint64) int64 {
	total := s.constant
	for _, c := range s.bitCounts {
		total += c.coefficient * int64(bits.OnesCount64(words[c.word]&c.mask))
	}
	for i := range s.fields {
		f := &s.fields[i]
		if value := words[f.word] >> (f.shift & 63) & f.mask; f.byCode != nil {
			total += f.byCode[value]
		} else {
			total += f.coefficient * int64(value)
		}
	}
	return total
}
