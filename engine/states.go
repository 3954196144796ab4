package engine

import (
	"context"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/portfolio"
)

// States visits every reachable marking and counts. Of the switches, only DRW and parallel bear on it.
// A limit leaves the count incomplete and is no error.
func States(ctx context.Context, m *Model, o Options) (StateSpace, error) {
	type count struct {
		search.Counts
		encoding encoding.Kind
	}
	counts, effort, err := measure(ctx, o, func(ctx *budget.Budget, status *portfolio.Status) (c count, err error) {
		net, err := m.subject(ctx)
		if err != nil {
			return c, err
		}
		err = net.Search(ctx, o.packing(), func(program *firing.Program) (err error) {
			status.Enter("searching")
			c.encoding = program.Layout.Encoding
			c.Counts, err = search.Count(ctx, program, search.Options{Threads: o.threads(), Meter: &status.Markings})
			return err
		})
		return c, err
	})
	if err != nil {
		return StateSpace{}, err
	}
	effort.searched(counts.Markings, counts.encoding)
	if o.DRW {
		effort.Techniques = append(effort.Techniques, "DRW")
	}
	if o.threads() > 1 {
		effort.Techniques = append(effort.Techniques, "PARALLEL")
	}
	return StateSpace{Complete: effort.Limit == "", Effort: effort, Edges: counts.Edges, DeadMarkings: counts.Dead,
		MaxTokensInPlace: counts.InPlace, MaxTokensInMarking: counts.InMarking}, nil
}

func (o *Options) threads() int {
	if o.extras.Has(portfolio.Parallel) {
		return max(o.Threads, 1)
	}
	return 1
}
