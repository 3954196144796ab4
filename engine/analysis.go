package engine

import (
	"context"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
)

// analysis is what checks on one model share.
type analysis struct {
	once   sync.Once
	net    *question.Net
	shrunk shrunkNets
}

// subject returns the model's net, unfolded if need be, with what is known of it.
func (m *Model) subject(ctx *budget.Budget) (*question.Net, error) {
	net, err := m.unfolded(ctx)
	if err != nil {
		return nil, err
	}
	m.analysis.once.Do(func() { m.analysis.net = question.NewNet(net) })
	return m.analysis.net, nil
}

// Prepare does the work that checks with these options share: it unfolds the net, finds its
// invariants and compiles it. A check does so itself if need be; after Prepare it times only itself.
// A limit is no error here, since each check will report it, or get by without that work.
func (m *Model) Prepare(ctx context.Context, o Options) error {
	_, _, err := measure(ctx, o, func(ctx *budget.Budget, _ *portfolio.Status) (*firing.Program, error) {
		net, err := m.prepared(ctx, o.extras)
		if err != nil {
			return nil, err
		}
		return net.Program(ctx, o.packing())
	})
	return err
}

func (o *Options) packing() question.Packing {
	if o.Encoding == "" {
		return question.Packing{Encoding: encoding.Auto, Direct: o.DRW}
	}
	return question.Packing{Encoding: encoding.Kind(o.Encoding), Direct: o.DRW}
}
