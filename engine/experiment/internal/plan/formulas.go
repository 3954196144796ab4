package plan

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/internal/read"
	"enpac/internal/contest"
)

// All selects every formula of a net.
const All = "all"

// candidate is a formula that an item selects.
type candidate struct {
	engine.Property
	// inSource is true if the formula comes with the net, so that a worker can read it there.
	inSource bool
	// onDemand is true if it is none of the net's own formulas, but of an examination that an item has named.
	onDemand bool
}

func ofContest(p engine.Property) bool {
	return slices.Contains(contest.Defaults(), p.Exam)
}

func (c candidate) name() string {
	if c.onDemand || ofContest(c.Property) {
		return record.ContestName(c.Exam, c.Index)
	}
	return validName(c.ID)
}

func (c candidate) matches(item string) bool {
	return strings.EqualFold(item, All) || item == c.ID ||
		c.Exam != "" && (strings.EqualFold(item, c.Exam) || strings.EqualFold(item, record.ContestName(c.Exam, c.Index)))
}

// selectFormulas fills in the formulas of an entry. Where a set file lists some, Request.Formulas narrows them.
func (r *Request) selectFormulas(ctx context.Context, e *entry, net *Loaded) {
	own := make([]candidate, len(net.Formulas))
	for i, p := range net.Formulas {
		own[i] = candidate{Property: p, inSource: e.loaded == nil && p.Exam != ""}
	}
	ofNet := func(item string) []candidate {
		if found := matching(own, item); len(found) > 0 || r.Named[item] != nil {
			return found
		}
		return matching(e.examination(ctx, net.Model, item), item)
	}
	pool := own
	if e.listed != nil {
		pool = nil
		for _, item := range e.listed {
			found := ofNet(item)
			if len(found) == 0 {
				e.warn("it has no formula for %s", item)
			}
			pool = append(pool, found...)
		}
	}
	chosen := pool
	if len(r.Formulas) > 0 {
		chosen, e.unmatched = nil, map[string]error{}
	} else if len(own) == 0 && len(pool) == 0 {
		e.warn("it comes with no formulas")
	}
	for _, item := range r.Formulas {
		found := ofNet(item)
		if strings.EqualFold(item, All) && len(found) == 0 {
			found = pool
		}
		if len(found) == 0 {
			found, e.unmatched[item] = r.externalFormulas(ctx, net.Model, item)
		} else if e.owned = append(e.owned, item); e.listed != nil {
			found = matching(pool, item)
		}
		chosen = append(chosen, found...)
	}
	for _, c := range chosen {
		e.add(c)
	}
}

// examination returns the formulas of the examination that an item names, if that is one which is read on demand.
func (e *entry) examination(ctx context.Context, model *engine.Model, item string) []candidate {
	name, _, _ := strings.Cut(item, "[")
	if exam := contest.Find(name); !exam.HasFormulas() || exam.Default {
		return nil
	}
	properties, err := model.Exam(ctx, name)
	if err != nil {
		e.err = err
	}
	var found []candidate
	for _, p := range properties {
		found = append(found, candidate{Property: p, inSource: e.loaded == nil, onDemand: true})
	}
	return found
}

func matching(candidates []candidate, item string) []candidate {
	return slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return !c.matches(item) })
}

// externalFormulas resolves an item that is not one of the net's own formulas: it is
// a named formula, one of the current net, a file, or a formula typed in place.
func (r *Request) externalFormulas(ctx context.Context, model *engine.Model, item string) ([]candidate, error) {
	formula := r.Named[item]
	if formula == nil && r.Current != nil {
		// A contest formula belongs to its own instance.
		if at := slices.IndexFunc(r.Current.Formulas, func(p engine.Property) bool { return p.ID == item && !ofContest(p) }); at >= 0 {
			formula = r.Current.Formulas[at].Formula
		}
	}
	if formula != nil {
		parsed, err := model.Adopt(ctx, formula)
		if err != nil {
			return nil, fmt.Errorf("%s does not fit the net: %w", item, err)
		}
		return []candidate{{Property: engine.Property{ID: item, Formula: parsed}}}, nil
	}
	if info, err := os.Stat(read.Resolve(r.Dir, item)); err == nil && !info.IsDir() {
		properties, err := model.ReadProperties(ctx, read.Resolve(r.Dir, item))
		var found []candidate
		for _, p := range properties {
			found = append(found, candidate{Property: p})
		}
		return found, err
	}
	if strings.EqualFold(item, All) {
		return nil, errors.New("it comes with no formulas: name some with formulas=")
	}
	named := map[string]*engine.Formula{}
	for name, f := range r.Named {
		if parsed, err := model.Adopt(ctx, f); err == nil {
			named[name] = parsed
		}
	}
	parsed, err := model.Parse(ctx, item, named)
	if sum, isMax := strings.CutPrefix(item, "max "); err != nil && isMax {
		return nil, fmt.Errorf("among formulas, a greatest value is asked as a bound: write bound(%s)", sum)
	}
	if condition, isFind := strings.CutPrefix(item, "find "); err != nil && isFind {
		return nil, fmt.Errorf("among formulas, a marking is looked for with EF: write EF (%s)", condition)
	}
	if err != nil && (slices.Contains(engine.RowIDs(), strings.TrimSuffix(item, "ness")) || item == "StateSpace") {
		return nil, fmt.Errorf("%s is not among the questions that compare asks: "+
			"write Liveness, QuasiLiveness, OneSafe or ReachabilityDeadlock, or a formula such as AG EF final or bound(p)", item)
	}
	if err != nil {
		return nil, fmt.Errorf("%q is no name of a formula and no file, and as a formula: %w", item, err)
	}
	return []candidate{{Property: engine.Property{ID: item, Formula: parsed}}}, nil
}

// add adds a formula unless it is there, under a name that no other formula of the net has.
func (e *entry) add(c candidate) {
	if c.Warning != "" && !slices.Contains(e.warnings, c.Warning) {
		e.warnings = append(e.warnings, c.Warning)
	}
	if c.Err != nil {
		e.warn("%s is left out: %v", c.name(), c.Err)
		return
	}
	f := Formula{Name: c.name(), Hash: Hash(c.Formula), Numeric: c.Formula.Numeric()}
	if c.inSource {
		f.Exam, f.Index = c.Exam, c.Index
	} else {
		f.Text = c.Formula.String()
	}
	for number := 2; ; number++ {
		at := slices.IndexFunc(e.formulas, func(other Formula) bool { return other.Name == f.Name })
		if at < 0 {
			e.formulas = append(e.formulas, f)
		}
		if at < 0 || e.formulas[at].Hash == f.Hash {
			return
		}
		f.Name = fmt.Sprintf("%s (%d)", c.name(), number)
	}
}
