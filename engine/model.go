package engine

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/param"
	"enpac/engine/internal/question"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// Model is a loaded net and the formulas that came with it. Goroutines may share it.
type Model struct {
	name, source, format string
	warnings             []string
	exams                []*exam
	// memory limits an unfolding that is no part of a check.
	memory int64

	// One of net and colored is set, and neither changes.
	net      *petri.Net
	coloured *coloured.Net

	family   family
	instance param.Instance

	names    nameCache
	prepared prepared
	hashOnce sync.Once
	hash     string
}

// Name is a short name for the model, such as that of its file or contest instance.
func (m *Model) Name() string { return m.name }

// Source is what Load was given, and is empty for a model that was made another way.
func (m *Model) Source() string { return m.source }

// Format is the name of one of the Formats, or example, and is empty for a model from FromNet.
func (m *Model) Format() string { return m.format }

// Warnings lists what was left out or guessed in loading.
func (m *Model) Warnings() []string { return slices.Clone(m.warnings) }

// DroppedUnits returns the ids of the units that the file declares safe, but that work on the model
// has seen with two tokens. No later check relies on them.
func (m *Model) DroppedUnits() []string { return m.ask(question.Holds).Net.Dropped() }

// Coloured reports whether the net is a symmetric net.
func (m *Model) Coloured() bool { return m.coloured != nil }

// Nodes returns the net as it was loaded, without any unfolding. Of a coloured net
// it has the coloured nodes, which serve for names and pictures and not for firing.
func (m *Model) Nodes() *petri.Net {
	if m.Coloured() {
		return m.coloured.Nodes()
	}
	return m.net
}

// Hash is a digest of all in the net that can bear on a result. The format of the file and its drawing do not.
func (m *Model) Hash() string {
	m.hashOnce.Do(func() {
		digest := sha256.New()
		netfile.WriteDigest(digest, m.Nodes())
		if m.Coloured() {
			m.coloured.WriteDigest(digest)
		}
		m.hash = hex.EncodeToString(digest.Sum(nil))
	})
	return m.hash
}

// Net returns the place/transition net, which the caller must not change.
// A coloured net is unfolded on the first call. An unfolding that fails is tried again on the next.
func (m *Model) Net(ctx context.Context) (*petri.Net, error) {
	if !m.Coloured() {
		return m.net, nil
	}
	b := budget.New(ctx, m.memory)
	defer b.Confine()()
	net, err := m.unfolded(b)
	if err != nil {
		return nil, err
	}
	return net.Net, nil
}
