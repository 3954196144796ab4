package plan

import (
	"context"
	"slices"

	"enpac/engine/internal/param"
)

// instances returns the entries of an item such as lock(2..12), if lock is a loaded net with parameters.
func (r *Request) instances(item string) ([]*entry, error) {
	name, arguments, found := param.CutArguments(item)
	at := slices.IndexFunc(r.Loaded, func(l Loaded) bool { return l.Name == name })
	if !found || at < 0 || r.Loaded[at].Model.Text() == "" {
		return nil, nil
	}
	list, err := r.Loaded[at].Model.Instances(arguments)
	var entries []*entry
	for _, one := range list {
		entries = append(entries, &entry{loaded: &r.Loaded[at], arguments: one, optional: len(list) > 1})
	}
	return entries, err
}

// instance makes one instance of a loaded net. Its formulas are its own, and those that were added to that net if they fit.
func (r *Request) instance(ctx context.Context, of *Loaded, arguments string) (*Loaded, error) {
	model, err := of.Model.Instance(ctx, arguments, LoadOptions(r.Dir, r.Options))
	if err != nil {
		return nil, err
	}
	_, values, _ := param.CutArguments(model.Name())
	loaded := &Loaded{Name: of.Name + "(" + values + ")", Model: model, Fairness: of.Fairness}
	loaded.Formulas, err = model.Properties(ctx)
	for _, p := range of.Formulas {
		if p.Exam != "" && p.Formula != nil {
			p.Formula, p.Err = model.Adopt(ctx, p.Formula)
			loaded.Formulas = append(loaded.Formulas, p)
		}
	}
	return loaded, err
}
