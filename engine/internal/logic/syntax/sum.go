package syntax

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

var errOverflow = errors.New("a number in the comparison is beyond ±9223372036854775807")

// Sum is a linear sum of places and a constant. The zero value is the number 0.
// An overflow is remembered, and reported by Compare.
type Sum struct {
	terms    []ltl.Term
	constant int64
	overflow bool
}

// AddPlaces adds the tokens of each place, times the coefficient.
func (s *Sum) AddPlaces(places []int, coefficient int64) {
	for _, p := range places {
		s.terms = append(s.terms, ltl.Term{Place: p, Coefficient: coefficient})
	}
}

// AddConstant adds a number.
func (s *Sum) AddConstant(n int64) { s.constant = s.plus(s.constant, n) }

// addScaled adds other times factor.
func (s *Sum) addScaled(other *Sum, factor int64) {
	for _, term := range other.terms {
		s.terms = append(s.terms, ltl.Term{Place: term.Place, Coefficient: s.times(term.Coefficient, factor)})
	}
	s.AddConstant(s.times(other.constant, factor))
	s.overflow = s.overflow || other.overflow
}

func (s *Sum) plus(a, b int64) int64 { return s.checked(exact.Add(a, b)) }

func (s *Sum) times(a, b int64) int64 { return s.checked(exact.Mul(a, b)) }

func (s *Sum) checked(n int64, fits bool) int64 {
	if !fits {
		s.overflow = true
		return 0
	}
	return n
}

// Compare returns the formula "s op 0", where op is one of < <= = != >= >.
func (s *Sum) Compare(op string) (*ltl.Formula, error) {
	terms := s.merged()
	var f *ltl.Formula
	switch op {
	case "<=":
		f = atMost(terms, 1, -s.constant)
	case "<":
		f = atMost(terms, 1, s.plus(-s.constant, -1))
	case ">=":
		f = atMost(terms, -1, s.constant)
	case ">":
		f = atMost(terms, -1, s.plus(s.constant, -1))
	case "=":
		f = equality(terms, s.constant)
	case "!=":
		f = ltl.New(ltl.Not, equality(terms, s.constant))
	default:
		return nil, fmt.Errorf("unknown comparison %q", op)
	}
	if s.overflow {
		return nil, errOverflow
	}
	return f, nil
}

// merged returns the terms in the form that an atom needs.
func (s *Sum) merged() []ltl.Term {
	slices.SortStableFunc(s.terms, func(a, b ltl.Term) int { return a.Place - b.Place })
	var merged []ltl.Term
	for _, term := range s.terms {
		if len(merged) == 0 || merged[len(merged)-1].Place != term.Place {
			merged = append(merged, ltl.Term{Place: term.Place})
		}
		last := &merged[len(merged)-1]
		last.Coefficient = s.plus(last.Coefficient, term.Coefficient)
	}
	return slices.DeleteFunc(merged, func(t ltl.Term) bool { return t.Coefficient == 0 })
}

// atMost returns "sign * terms <= bound".
func atMost(terms []ltl.Term, sign, bound int64) *ltl.Formula {
	if len(terms) == 0 {
		return ltl.Constant(bound >= 0)
	}
	signed := slices.Clone(terms)
	for i := range signed {
		signed[i].Coefficient *= sign
	}
	return ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: signed, Bound: bound})
}

// equality returns "terms + constant = 0", the same whichever side each term was written on.
func equality(terms []ltl.Term, constant int64) *ltl.Formula {
	if len(terms) == 0 {
		return ltl.Constant(constant == 0)
	}
	sign := int64(1)
	if terms[0].Coefficient < 0 {
		sign = -1
	}
	return ltl.New(ltl.And, atMost(terms, sign, -sign*constant), atMost(terms, -sign, sign*constant))
}

// Fireable returns the formula that holds when any of the transitions is enabled.
func Fireable(transitions []int) *ltl.Formula {
	if len(transitions) == 0 {
		return ltl.Constant(false)
	}
	sorted := slices.Clone(transitions)
	slices.Sort(sorted)
	return ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: slices.Compact(sorted)})
}
