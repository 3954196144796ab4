package engine

import (
	"cmp"
	"context"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
)

// prepared is what checks on one model share. Its zero value is ready.
type prepared struct {
	once     sync.Once
	net      *question.Net
	coloured *question.ColouredNet
}

// ask returns a question about the net as it was loaded.
func (m *Model) ask(goal question.Features) question.Question {
	p := &m.prepared
	p.once.Do(func() {
		if m.Coloured() {
			p.coloured = question.NewColouredNet(m.coloured)
		} else {
			p.net = question.Loaded(m.net)
		}
	})
	return question.Question{Goal: goal, Net: p.net, Coloured: p.coloured}
}

// unfolded returns the model's place/transition net, with what is known of it.
func (m *Model) unfolded(b *budget.Budget) (*question.Net, error) {
	q := m.ask(question.Holds)
	if q.Coloured == nil {
		return q.Net, nil
	}
	return q.Coloured.Unfolded(b)
}

// Prepare does the work that checks with these options share: it unfolds the net, finds its
// invariants and compiles it. A check does so itself if need be; after Prepare it times only itself.
// A limit is no error here, since each check will report it, or get by without that work.
func (m *Model) Prepare(ctx context.Context, o Options) error {
	_, _, err := measure(ctx, o, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		q, _, err := m.askFairly(b, o.Fairness, false)
		if err != nil {
			return portfolio.Result{}, err
		}
		return portfolio.Result{}, portfolio.Prepare(b, q, c)
	})
	return err
}

func (o *Options) config() portfolio.Config {
	kind := encoding.Kind(cmp.Or(o.Encoding, EncodingAuto))
	c := portfolio.Config{Paper: paper.Options{DYN: o.DYN, DRW: o.DRW, HBA: o.HBA, Encoding: kind, Bound: o.Bound}, Use: o.extras, Threads: 1}
	if o.extras.Has(portfolio.Parallel) {
		c.Threads = max(o.Threads, 1)
	}
	return c
}
