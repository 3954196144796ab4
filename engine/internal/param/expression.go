// Package param holds what nets with parameters and their formulas share: expressions over whole numbers,
// the indices that they give to names, and the arguments of a source such as lock(5) or lock(2..12).
package param

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"enpac/engine/internal/exact"
)

// Variable is a parameter, or the variable of a loop or a quantifier.
type Variable struct {
	Name  string
	Value int64
}

// Scope lists the variables that an expression may use, the outermost first. Their names differ.
type Scope []Variable

// Find returns the position of a variable, or -1.
func (s Scope) Find(name string) int {
	return slices.IndexFunc(s, func(v Variable) bool { return v.Name == name })
}

func (s Scope) String() string {
	parts := make([]string, len(s))
	for i, v := range s {
		parts[i] = fmt.Sprintf("%s=%d", v.Name, v.Value)
	}
	return strings.Join(parts, ", ")
}

// Instance is what the formulas of a net need to know of the text that it was expanded from.
type Instance struct {
	Parameters Scope
	// Stems are the starts of the names that have a number spliced in, such as eat for eat<i>.
	Stems []string
}

// Expression is a tree of operators. It knows a variable by its position in the scope that it was parsed in.
type Expression struct {
	operator operator
	// number is the value of a constant, or the position of a variable.
	number      int64
	left, right *Expression
}

type operator uint8

const (
	constant operator = iota
	variable
	or
	and
	equal
	unequal
	less
	atMost
	greater
	atLeast
	plus
	minus
	times
	quotient
	remainder
)

var (
	errOverflow = errors.New("a value is beyond ±9223372036854775807")
	errZero     = errors.New("division by zero")
)

// Uses reports whether the expression has the variable at that position of its scope.
func (e *Expression) Uses(position int) bool {
	if e.left == nil {
		return e.operator == variable && e.number == int64(position)
	}
	return e.left.Uses(position) || e.right.Uses(position)
}

// Value computes the expression. A comparison gives 1 or 0.
func (e *Expression) Value(scope Scope) (int64, error) {
	if e.operator == constant {
		return e.number, nil
	}
	if e.operator == variable {
		return scope[e.number].Value, nil
	}
	a, err := e.left.Value(scope)
	// The left side may guard the right one, as in i > 0 && N % i == 0.
	if err != nil || e.operator == and && a == 0 || e.operator == or && a != 0 {
		return truth(a != 0), err
	}
	b, err := e.right.Value(scope)
	if err != nil {
		return 0, err
	}
	switch e.operator {
	case or, and:
		return truth(b != 0), nil
	case equal, unequal:
		return truth((a == b) == (e.operator == equal)), nil
	case less, atLeast:
		return truth((a < b) == (e.operator == less)), nil
	case greater, atMost:
		return truth((a > b) == (e.operator == greater)), nil
	case plus:
		return checked(exact.Add(a, b))
	case minus:
		return checked(exact.Add(a, -b))
	case times:
		return checked(exact.Mul(a, b))
	case constant, variable, quotient, remainder:
	}
	whole, rest, err := Divide(a, b)
	if e.operator == remainder {
		return rest, err
	}
	return whole, err
}

// Divide rounds down, so that (i-1)%N goes round a ring backwards.
func Divide(a, b int64) (whole, rest int64, err error) {
	if b == 0 {
		return 0, 0, errZero
	}
	whole, rest = a/b, a%b
	if rest != 0 && (rest < 0) != (b < 0) {
		return whole - 1, rest + b, nil
	}
	return whole, rest, nil
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func checked(n int64, fits bool) (int64, error) {
	if !fits {
		return 0, errOverflow
	}
	return n, nil
}

// Range is the numbers from First to Last, Step apart.
type Range struct{ First, Last, Step *Expression }

// Uses reports whether the range depends on the variable at that position.
func (r Range) Uses(position int) bool {
	return r.First.Uses(position) || r.Last.Uses(position) || r.Step.Uses(position)
}

// Values returns the first number, the step, and how many numbers there are.
func (r Range) Values(scope Scope) (first, step int64, count uint64, err error) {
	var last int64
	if first, err = r.First.Value(scope); err == nil {
		last, err = r.Last.Value(scope)
	}
	if err == nil {
		step, err = r.Step.Value(scope)
	}
	switch {
	case err != nil:
	case step == 0:
		err = errors.New("the step after by is 0")
	case step > 0 && first <= last:
		count = uint64(last-first)/uint64(step) + 1
	case step < 0 && first >= last:
		count = uint64(first-last)/uint64(-step) + 1
	}
	return first, step, count, err
}
