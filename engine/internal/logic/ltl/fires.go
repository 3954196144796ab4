package ltl

import "slices"

// WithFires returns an equivalent formula in which each Fired atom has the X of Fires right above it, as far as that can be.
// It is for showing a formula after rewriting, which pulls an X out of its operators and drops it where the first marking
// makes no difference. The two are equivalent in the initial marking, to which no step has led.
func WithFires(f *Formula) *Formula {
	r := restorer{bare: map[*Formula]bool{}, same: map[*Formula]*Formula{}, next: map[*Formula]*Formula{}}
	for _, g := range f.Subformulas() {
		r.visit(g)
	}
	return r.initially(f)
}

type restorer struct {
	// same holds a formula that is equivalent to its key, and next one that is equivalent to X of its key.
	same, next map[*Formula]*Formula
	// bare is set if the entry in same still has a Fired atom without its X.
	bare map[*Formula]bool
}

// visit needs the entries of the operands.
func (r *restorer) visit(f *Formula) {
	hasBare := slices.ContainsFunc(f.Args, func(arg *Formula) bool { return r.bare[arg] })
	switch {
	case len(f.Args) == 0:
		r.same[f], r.bare[f] = f, f.IsFired()
	case hasBare && f.Op == Next:
		r.same[f] = r.next[f.Args[0]]
	case hasBare && ignoresPrefix(f):
		r.same[f] = withArgs(f, r.next)
	default:
		r.same[f], r.bare[f] = withArgs(f, r.same), hasBare
	}
	// X commutes with every operator.
	if r.bare[f] && len(f.Args) > 0 {
		r.next[f] = withArgs(f, r.next)
	} else {
		r.next[f] = New(Next, r.same[f])
	}
}

// initially is the entry in same, for a formula that is asked of the initial marking.
func (r *restorer) initially(f *Formula) *Formula {
	switch {
	case !r.bare[f] || len(f.Args) == 0:
	case f.Op == Globally && startsAs(f.Args[0], true), f.Op == Finally && startsAs(f.Args[0], false):
		return r.next[f]
	case !f.Op.Temporal():
		args := make([]*Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = r.initially(arg)
		}
		return New(f.Op, args...)
	}
	return r.same[f]
}

// startsAs reports whether f has that value wherever no step has fired, to judge by its Boolean operators alone.
func startsAs(f *Formula, value bool) bool {
	is := func(arg *Formula) bool { return startsAs(arg, value) }
	switch {
	case f.Op == Not:
		return startsAs(f.Args[0], !value)
	case f.Op == Or && value, f.Op == And && !value:
		return slices.ContainsFunc(f.Args, is)
	}
	return f.IsFired() && !value
}

func ignoresPrefix(f *Formula) bool {
	return f.Op == Globally && f.Args[0].Op == Finally || f.Op == Finally && f.Args[0].Op == Globally
}

func withArgs(f *Formula, replaced map[*Formula]*Formula) *Formula {
	args := make([]*Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = replaced[arg]
	}
	return New(f.Op, args...)
}
