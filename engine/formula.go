package engine

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"

	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/param"
	"enpac/engine/petri"
)

// Formula is an LTL formula about one model, or EF p, AG EF p, bound(SUM) or a global examination such as Liveness().
// It is never changed, so goroutines may share it.
type Formula struct {
	// tree is the whole formula only if form is syntax.LTL. Otherwise it is the condition p.
	form syntax.Form
	tree *ltl.Formula
	// onColours is set when the atoms index the nodes of a coloured net, not those of its unfolding.
	onColours bool
	model     *Model
	names     *syntax.Names
	// reread, if set, parses what was typed, since crit or N means more on a larger instance than String says.
	reread func(*syntax.Names) (syntax.Query, error)
}

// String returns text that parses back to the formula on the same model, with named formulas written out.
func (f *Formula) String() string { return f.names.PrintQuery(f.query(), false) }

// Display is String for people: it keeps the word final, and has labels in the place of ids. It parses back too.
func (f *Formula) Display() string { return f.names.Display(f.query()) }

// Typeset is Display with mathematical symbols.
func (f *Formula) Typeset() string { return f.names.PrintQuery(f.query(), true) }

// Temporal reports whether the formula has a temporal operator, and so is more than a proposition.
func (f *Formula) Temporal() bool {
	isTemporal := func(g *ltl.Formula) bool { return g.Op.Temporal() && !g.IsFires() }
	return f.form != syntax.LTL || slices.ContainsFunc(f.tree.Subformulas(), isTemporal)
}

// dependsOnNet reports whether the typed text may mean something else than String does on another net.
func (f *Formula) dependsOnNet() bool { return f.names.Sized() || f.names.UsesFinal(f.tree) }

// ofWholeNet reports whether the formula is a trait.
func (f *Formula) ofWholeNet() bool { return f.form == syntax.AlwaysReachable || f.form.Global() }

func (f *Formula) query() syntax.Query { return syntax.Query{Form: f.form, Formula: f.tree} }

// needLTL returns an error unless the formula is LTL. All code that takes tree for the whole formula must ask it first.
func (f *Formula) needLTL() error {
	switch f.form {
	case syntax.LTL:
	case syntax.Reachable:
		return errors.New("EF p is not an LTL formula: it is checked as G !p with the opposite verdict, so ask this of G !p")
	case syntax.Greatest:
		return errors.New("bound(SUM) asks for a number, and is not an LTL formula")
	case syntax.AlwaysReachable:
		return errors.New("AG EF p is a CTL formula: it can be checked, but has no automaton and says nothing of single runs: ask this of the nearest LTL formula, G F p")
	case syntax.QuasiLiveness, syntax.Liveness, syntax.StableMarking, syntax.OneSafe:
		return errors.New(f.form.Prefix() + " asks about the whole net, and is not an LTL formula")
	}
	return nil
}

// on returns the formula over the net that Model.Net gives.
func (f *Formula) on(net *petri.Net) *ltl.Formula {
	if f.onColours {
		return coloured.Expand(f.tree, net)
	}
	return f.tree
}

// FormulaError is a fault in the bytes Start to End of a formula's text.
type FormulaError struct {
	Start, End int
	Message    string
	cause      error
}

func (e *FormulaError) Error() string { return e.Message }
func (e *FormulaError) Unwrap() error { return e.cause }

// CheckFormulaName returns an error if a formula with this name could not be used in another formula.
func CheckFormulaName(name string) error { return syntax.CheckName(name) }

// QuoteName spells the id or name of a node as a formula needs it: in quotes if it has to be.
func QuoteName(name string) string { return syntax.Quote(name) }

// Parse reads a typed formula, which may use the named ones. A fault in the text is a *FormulaError.
// A named formula that belongs to another model is read again on this one.
// A coloured net is unfolded only if the text names an unfolded node, such as Fork[3].
func (m *Model) Parse(ctx context.Context, text string, named map[string]*Formula) (*Formula, error) {
	// Only the named formulas that the text uses are kept, or each formula would hold on to all earlier ones and their nets.
	used := map[string]*Formula{}
	f, err := m.buildFormula(ctx, func(names *syntax.Names) (syntax.Query, error) {
		return parseOver(names, text, named, func(name string) { used[name] = named[name] })
	})
	if err == nil && f.dependsOnNet() {
		f.reread = rereading(text, used)
	}
	return f, formulaError(err)
}

// buildLasting is buildFormula for a function that may be called again later.
func (m *Model) buildLasting(ctx context.Context, build func(*syntax.Names) (syntax.Query, error)) (*Formula, error) {
	f, err := m.buildFormula(ctx, build)
	if err == nil && f.dependsOnNet() {
		f.reread = build
	}
	return f, err
}

// Adopt reads a formula of another model on this one. Parameters and families, such as crit for all crit[i], are those of this one.
func (m *Model) Adopt(ctx context.Context, f *Formula) (*Formula, error) {
	adopted, err := m.buildLasting(ctx, f.over)
	return adopted, formulaError(err)
}

func rereading(text string, named map[string]*Formula) func(*syntax.Names) (syntax.Query, error) {
	return func(names *syntax.Names) (syntax.Query, error) { return parseOver(names, text, named, func(string) {}) }
}

// parseOver tells onUse each name that the text takes from named.
func parseOver(names *syntax.Names, text string, named map[string]*Formula, onUse func(name string)) (syntax.Query, error) {
	queries := map[string]syntax.Query{}
	return names.ParseQuery(text, syntax.Definitions{
		Names: slices.Sorted(maps.Keys(named)),
		Query: func(name string) (_ syntax.Query, err error) {
			if queries[name].Formula == nil {
				onUse(name)
				queries[name], err = named[name].over(names)
			}
			return queries[name], err
		},
	})
}

func formulaError(err error) error {
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return &FormulaError{Start: fault.Start, End: fault.End, Message: fault.Error(), cause: fault.Err}
	}
	return err
}

// over returns the formula with its nodes looked up in names.
func (f *Formula) over(names *syntax.Names) (syntax.Query, error) {
	if f.names == names {
		return f.query(), nil
	}
	if f.reread != nil {
		return f.reread(names)
	}
	return names.ParseQuery(f.String(), syntax.Definitions{})
}

// buildFormula makes a formula with the names of the nodes as loaded, or if need be of the unfolded ones.
func (m *Model) buildFormula(ctx context.Context, build func(*syntax.Names) (syntax.Query, error)) (*Formula, error) {
	f := &Formula{model: m, onColours: m.Coloured(), names: m.loadedNames()}
	q, err := build(f.names)
	if f.onColours && namesUnfoldedNode(err, f.names) {
		net, unfoldErr := m.Net(ctx)
		if unfoldErr != nil {
			return nil, unfoldErr
		}
		f.onColours, f.names = false, m.names.unfolded.of(net, false)
		q, err = build(f.names)
	}
	if err != nil {
		return nil, err
	}
	f.form, f.tree = q.Form, q.Formula
	return f, nil
}

// namesUnfoldedNode reports whether err is about a name that only the unfolded net could have.
// A mere slip must not cost an unfolding.
func namesUnfoldedNode(err error, coloured *syntax.Names) bool {
	unknown, ok := errors.AsType[*syntax.UnknownError](err)
	if !ok {
		return errors.Is(err, syntax.ErrNeedsUnfolding)
	}
	node, _, hasColour := strings.Cut(unknown.Name, "[")
	return hasColour && (coloured.Has(node) || strings.Contains(node, `\`))
}

// loadedNames returns the names of the nodes as they were loaded.
func (m *Model) loadedNames() *syntax.Names {
	return m.names.loaded.ofInstance(m.Nodes(), m.Coloured(), m.instance)
}

// nameCache keeps the name indices of a model. Its zero value is ready.
type nameCache struct{ loaded, unfolded cachedNames }

type cachedNames struct {
	once  sync.Once
	names *syntax.Names
}

func (c *cachedNames) of(net *petri.Net, coloured bool) *syntax.Names {
	return c.ofInstance(net, coloured, param.Instance{})
}

func (c *cachedNames) ofInstance(net *petri.Net, coloured bool, instance param.Instance) *syntax.Names {
	c.once.Do(func() {
		c.names = syntax.NewNames(net)
		c.names.Coloured, c.names.Instance = coloured, instance
	})
	return c.names
}
