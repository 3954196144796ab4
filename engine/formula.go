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
	"enpac/engine/petri"
)

// Formula is an LTL formula about one model. It is never changed, so goroutines may share it.
type Formula struct {
	tree *ltl.Formula
	// onColours is set when the atoms index the nodes of a coloured net, not those of its unfolding.
	onColours bool
	model     *Model
	names     *syntax.Names
}

// String returns text that parses back to the formula on the same model, with named formulas written out.
func (f *Formula) String() string { return f.names.Print(f.tree) }

// Typeset is String with mathematical symbols.
func (f *Formula) Typeset() string { return f.names.Typeset(f.tree) }

// Temporal reports whether the formula has a temporal operator, and so is more than a proposition.
func (f *Formula) Temporal() bool { return !f.tree.IsState() }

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
	f, err := m.buildFormula(ctx, func(names *syntax.Names) (*ltl.Formula, error) {
		trees := map[string]*ltl.Formula{}
		return names.Parse(text, syntax.Definitions{
			Names: slices.Sorted(maps.Keys(named)),
			Formula: func(name string) (tree *ltl.Formula, err error) {
				if trees[name] == nil {
					trees[name], err = named[name].over(names)
				}
				return trees[name], err
			},
		})
	})
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, &FormulaError{Start: fault.Start, End: fault.End, Message: fault.Error() + m.spellingHint(text, fault.Start), cause: fault.Err}
	}
	return f, err
}

// spellingHint ends the message of a fault at a byte of text, if a spelling from elsewhere has caused it.
func (m *Model) spellingHint(text string, at int) string {
	before := strings.TrimRight(text[:at], " ")
	if strings.HasSuffix(text[:at], "=") && strings.HasPrefix(text[at:], ">") {
		return "; implication is written -> and equivalence <->"
	}
	if whole := strings.TrimSpace(text); strings.Count(whole, `"`) == 2 && whole[0] == '"' && strings.HasSuffix(whole, `"`) {
		return " (quotes make one name: write a formula without them)"
	}
	word := before[strings.LastIndexAny(before, " (!")+1:]
	isPlace := func(p petri.Place) bool { return p.ID == word || p.Name == word }
	if slices.Contains([]string{"g", "f", "x", "gf", "fg"}, word) && !slices.ContainsFunc(m.Nodes().Places, isPlace) {
		return "; the temporal operators are capitals, as in " + strings.ToUpper(word)
	}
	return ""
}

// over returns the formula with its nodes looked up in names.
func (f *Formula) over(names *syntax.Names) (*ltl.Formula, error) {
	if f.names == names {
		return f.tree, nil
	}
	return names.Parse(f.String(), syntax.Definitions{})
}

// buildFormula makes a formula with the names of the nodes as loaded, or if need be of the unfolded ones.
func (m *Model) buildFormula(ctx context.Context, build func(*syntax.Names) (*ltl.Formula, error)) (*Formula, error) {
	f := &Formula{model: m, onColours: m.Coloured(), names: m.names.loaded.of(m.Nodes())}
	var err error
	f.tree, err = build(f.names)
	if f.onColours && namesUnfoldedNode(err, f.names) {
		net, unfoldErr := m.Net(ctx)
		if unfoldErr != nil {
			return nil, unfoldErr
		}
		f.onColours, f.names = false, m.names.unfolded.of(net)
		f.tree, err = build(f.names)
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// namesUnfoldedNode reports whether err is about a name that only the unfolded net could have.
// A mere slip must not cost an unfolding.
func namesUnfoldedNode(err error, coloured *syntax.Names) bool {
	unknown, ok := errors.AsType[*syntax.UnknownError](err)
	if !ok {
		return false
	}
	node, _, hasColour := strings.Cut(unknown.Name, "[")
	return hasColour && (coloured.Has(node) || strings.Contains(node, `\`))
}

// nameCache keeps the name indices of a model. Its zero value is ready.
type nameCache struct{ loaded, unfolded cachedNames }

type cachedNames struct {
	once  sync.Once
	names *syntax.Names
}

func (c *cachedNames) of(net *petri.Net) *syntax.Names {
	c.once.Do(func() { c.names = syntax.NewNames(net) })
	return c.names
}
