package engine

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/class"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
	"enpac/internal/view"
)

// Inspect serves enpac's own pictures. What it returns is internal, and may change in any release.
// The formula is one of this model, or nil.
func Inspect(m *Model, f *Formula, o Options) view.Inspector { return &inspector{m, f, o} }

type inspector struct {
	model   *Model
	formula *Formula
	options Options
}

// describe runs work on the model's net under the limits of the options. Here a limit is an error.
func describe[T any](ctx context.Context, in *inspector, work func(*budget.Budget, *question.Net) (T, error)) (T, error) {
	var value T
	if in.formula != nil && in.formula.needLTL() != nil {
		return value, in.formula.needLTL()
	}
	return within(ctx, in.options, func(b *budget.Budget) (T, error) {
		net, err := in.model.unfolded(b)
		if err != nil {
			return value, err
		}
		return work(b, net)
	})
}

// within is describe for work that may not need the net unfolded.
func within[T any](ctx context.Context, o Options, work func(*budget.Budget) (T, error)) (T, error) {
	var value T
	_, effort, err := measure(ctx, o, func(b *budget.Budget, _ portfolio.Config) (_ portfolio.Result, err error) {
		value, err = work(b)
		return portfolio.Result{}, err
	})
	if effort.Limit != "" {
		return value, cmp.Or(ctx.Err(), errors.New(effort.Reason))
	}
	return value, err
}

func (in *inspector) Rules(ctx context.Context) (*petri.Net, []petri.Rule, error) {
	var unfolded *petri.Net
	rules, err := describe(ctx, in, func(b *budget.Budget, net *question.Net) ([]petri.Rule, error) {
		unfolded = net.Net
		return net.Rules(b)
	})
	return unfolded, rules, err
}

func (in *inspector) Class(ctx context.Context) ([]string, error) {
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) ([]string, error) {
		rules, err := net.Rules(b)
		if err != nil {
			return nil, err
		}
		return class.Words(b, net.Net, rules)
	})
}

func (in *inspector) Families() (places, transitions map[string][]int) {
	return in.model.loadedNames().Families()
}

func (in *inspector) Invariants(ctx context.Context) (*view.Invariants, error) {
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) (*view.Invariants, error) {
		facts, err := net.Facts(b)
		if err != nil {
			return nil, err
		}
		return &view.Invariants{
			Net: net.Net, Basis: viewSums(facts.Invariants), Complete: facts.Complete, SemiPositive: viewSums(facts.SemiPositive),
			Bounds: slices.Clone(facts.Bounds), Redundant: viewEquations(facts.Redundant),
		}, nil
	})
}

func (in *inspector) Encoding(ctx context.Context) (*view.Encoding, error) {
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) (*view.Encoding, error) {
		// A unit that a short test breaks is no part of the layout.
		if _, err := net.Proven(b); err != nil {
			return nil, err
		}
		program, err := net.Program(b, in.options.config().Paper.Packing())
		if err != nil {
			return nil, err
		}
		return viewLayout(net.Trusted().Net, program.Layout), nil
	})
}

func viewLayout(net *petri.Net, l *encoding.Layout) *view.Encoding {
	e := &view.Encoding{Net: net, Name: string(l.Encoding), Words: l.Words, Bits: l.Bits, Computed: viewEquations(l.Redundant)}
	add := func(unit string, places []int) {
		cell := l.Cells[places[0]]
		e.Fields = append(e.Fields, view.Field{Word: int(cell.Word), Shift: int(cell.Shift), Bits: int(cell.Bits), Unit: unit, Places: places})
	}
	for _, unit := range net.Units {
		if len(unit.Places) > 0 && l.Cells[unit.Places[0]].Code != 0 {
			add(cmp.Or(unit.ID, "unit"), unit.Places)
		}
	}
	computed := make([]bool, len(l.Cells))
	for _, r := range l.Redundant {
		computed[r.Place] = true
	}
	for p, cell := range l.Cells {
		switch {
		case computed[p], cell.Code != 0:
		case cell.Bits == 0:
			e.Empty = append(e.Empty, p)
		default:
			add("", []int{p})
		}
	}
	slices.SortFunc(e.Fields, func(a, b view.Field) int { return cmp.Or(a.Word-b.Word, a.Shift-b.Shift) })
	return e
}

func viewSum(terms []ltl.Term, constant int64) view.Sum {
	sum := view.Sum{Terms: make([]view.Term, len(terms)), Constant: constant}
	for i, term := range terms {
		sum.Terms[i] = view.Term(term)
	}
	return sum
}

func viewSums(invariants []invariant.Invariant) []view.Sum {
	sums := make([]view.Sum, len(invariants))
	for i, invariant := range invariants {
		sums[i] = viewSum(invariant.Terms, invariant.Constant)
	}
	return sums
}

func viewEquations(redundant []invariant.Redundancy) []view.Equation {
	equations := make([]view.Equation, len(redundant))
	for i, r := range redundant {
		equations[i] = view.Equation{Place: r.Place, Divisor: r.Divisor, Sum: viewSum(r.Terms, r.Constant)}
	}
	return equations
}
