package coloured

// Guard is a condition on a binding, without negations. The zero value always holds.
type Guard struct {
	Op Op
	// Args are those of And and Or.
	Args []Guard
	// Left and Right are those of a comparison.
	Left, Right Value
}

// Op is a connective or a comparison.
type Op uint8

// The operators of guards. And without arguments is true, and Or without arguments is false.
const (
	And Op = iota
	Or
	Equal
	NotEqual
	Less
	AtMost
)

// Possible reports whether the guard holds when comparisons with an unbound variable are taken as true.
func (g *Guard) Possible(binding []int32) bool {
	if g.Op == And || g.Op == Or {
		for i := range g.Args {
			if g.Args[i].Possible(binding) == (g.Op == Or) {
				return g.Op == Or
			}
		}
		return g.Op == And
	}
	left, knownLeft := g.Left.at(binding)
	right, knownRight := g.Right.at(binding)
	switch {
	case !knownLeft || !knownRight:
		return true
	case g.Op == Equal:
		return left == right
	case g.Op == NotEqual:
		return left != right
	case g.Op == Less:
		return left < right
	default:
		return left <= right
	}
}

// Join returns the connective over the arguments, with those of the same connective flattened.
func Join(op Op, args ...Guard) Guard {
	if len(args) == 1 {
		return args[0]
	}
	g := Guard{Op: op}
	for _, arg := range args {
		if arg.Op == op {
			g.Args = append(g.Args, arg.Args...)
		} else {
			g.Args = append(g.Args, arg)
		}
	}
	return g
}

// Negated returns the guard that holds exactly when g does not.
func (g *Guard) Negated() Guard {
	switch g.Op {
	case And, Or:
		args := make([]Guard, len(g.Args))
		for i := range args {
			args[i] = g.Args[i].Negated()
		}
		return Join(And+Or-g.Op, args...)
	case Equal, NotEqual:
		return Guard{Op: Equal + NotEqual - g.Op, Left: g.Left, Right: g.Right}
	case Less, AtMost:
	}
	return Guard{Op: Less + AtMost - g.Op, Left: g.Right, Right: g.Left}
}

func (g *Guard) conjuncts() []Guard {
	if g.Op == And {
		return g.Args
	}
	return []Guard{*g}
}

// EachComparison visits every comparison.
func (g *Guard) EachComparison(visit func(*Guard)) {
	if g.Op != And && g.Op != Or {
		visit(g)
	}
	for i := range g.Args {
		g.Args[i].EachComparison(visit)
	}
}

// Equals returns the guard that v has the colour.
func Equals(v Value, colour int) Guard {
	return Guard{Op: Equal, Left: v, Right: Value{Sort: v.Sort, Variable: Constant, Offset: colour}}
}
