package syntax

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/param"
	"enpac/engine/petri"
	"enpac/internal/label"
)

// Names finds the nodes of a net by id or display name. Goroutines may share it.
// On an unfolded net, a coloured node stands for all that it unfolds to.
type Names struct {
	// Coloured must be set if each place of the net stands for several colours.
	Coloured bool
	// Instance must be set, before the first use, if the net was expanded from a text with parameters.
	Instance            param.Instance
	net                 *petri.Net
	places, transitions nodes
	// final is set once a formula has used that word.
	final atomic.Pointer[ltl.Formula]
}

// NewNames returns the names of the net. It does no work until a name is asked for.
func NewNames(net *petri.Net) *Names {
	n := &Names{net: net}
	n.places.init("place", len(net.Places), net.PlaceGroups, func(p int) (string, string) {
		return net.Places[p].ID, net.Places[p].Name
	})
	n.transitions.init("transition", len(net.Transitions), net.TransitionGroups, func(t int) (string, string) {
		return net.Transitions[t].ID, net.Transitions[t].Name
	})
	n.places.shown = sync.OnceValue(func() []string { return label.Places(net) })
	n.transitions.shown = sync.OnceValue(func() []string { return label.Transitions(net) })
	for _, among := range []*nodes{&n.places, &n.transitions} {
		among.families = sync.OnceValue(func() map[string][]int { return among.findFamilies(n.Instance.Stems) })
	}
	return n
}

// Tokens returns the places that a contest file means by ref: an id, or failing that a unique name.
func (n *Names) Tokens(ref string) ([]int, error) { return n.places.resolve(ref, idFirst) }

// Fireable is Tokens for transitions.
func (n *Names) Fireable(ref string) ([]int, error) { return n.transitions.resolve(ref, idFirst) }

// Has reports whether name is the id or the display name of any node.
func (n *Names) Has(name string) bool { return n.places.has(name) || n.transitions.has(name) }

// UnknownError reports a name that no node has.
type UnknownError struct {
	Name string
	// Kind is "place" or "transition".
	Kind string
	hint string
}

func (e *UnknownError) Error() string {
	return fmt.Sprintf("the net has no %s %q%s", e.Kind, shorten(e.Name), e.hint)
}

// lookup says what a reference is compared with.
type lookup uint8

const (
	idOrName lookup = iota
	idFirst
	idOnly
	nameOnly
)

// nodes are the places or the transitions of a net.
type nodes struct {
	kind            string
	plain, coloured table
	groups          []petri.Group
	// groupOf maps each node of an unfolded net to its group.
	groupOf func() []int32
	// families maps crit to all crit[i]. A node that is called crit hides them.
	families func() map[string][]int
	// shown has the labels by which output tells the nodes apart.
	shown func() []string
}

func (n *nodes) init(kind string, count int, groups []petri.Group, label func(int) (string, string)) {
	n.kind, n.groups = kind, groups
	n.plain.count, n.plain.label = count, label
	n.coloured.count = len(groups)
	n.coloured.label = func(g int) (string, string) { return groups[g].ID, groups[g].Name }
	n.groupOf = sync.OnceValue(func() []int32 {
		of := make([]int32, count)
		for g := range groups {
			for _, member := range groups[g].Members {
				of[member] = int32(g)
			}
		}
		return of
	})
}

// find returns the nodes that match, and the table that they are in. Coloured nodes hide unfolded ones.
func (n *nodes) find(ref string, by lookup) (*table, []int) {
	if found := n.coloured.find(ref, by); len(found) > 0 {
		return &n.coloured, found
	}
	return &n.plain, n.plain.find(ref, by)
}

func (n *nodes) has(ref string) bool {
	_, found := n.find(ref, idOrName)
	return len(found) > 0 || n.families()[ref] != nil
}

func (n *nodes) resolve(ref string, by lookup) ([]int, error) {
	in, found := n.find(ref, by)
	// A display name that several transitions share means any of them.
	shared := len(found) > 1 && n.kind == "transition" && len(in.find(ref, nameOnly)) == len(found)
	switch {
	case len(found) == 0 && n.families()[ref] != nil:
		return slices.Clone(n.families()[ref]), nil
	case len(found) == 0 && label.Possible(ref) && slices.Contains(n.shown(), ref):
		return []int{slices.Index(n.shown(), ref)}, nil
	case len(found) == 0:
		return nil, &UnknownError{Name: ref, Kind: n.kind, hint: n.suggest(ref)}
	case len(found) > 1 && !shared:
		return nil, n.ambiguous(ref, in, found)
	case in != &n.coloured:
		return found, nil
	}
	var members []int
	for _, group := range found {
		members = append(members, n.groups[group].Members...)
	}
	return members, nil
}

func (n *nodes) ambiguous(ref string, in *table, found []int) error {
	const mostOffers = 5
	namedOnce := len(in.find(ref, nameOnly)) == 1
	var offers []string
	for _, node := range found[:min(len(found), mostOffers)] {
		if id, _ := in.label(node); id != ref && namedOnce {
			offers = append(offers, fmt.Sprintf("name:%s (whose id is %s)", Quote(ref), Quote(id)))
		} else {
			offers = append(offers, "id:"+Quote(id))
		}
	}
	return fmt.Errorf("%q is ambiguous, as it could mean %d %ss: write %s",
		shorten(ref), len(found), n.kind, strings.Join(offers, " or "))
}

// table finds nodes by their labels.
type table struct {
	count int
	label func(int) (id, name string)

	scans atomic.Int32
	once  sync.Once
	// The index is a hash table with chaining, which takes 12 bytes for a node, since an unfolding has millions.
	// Entry 2i+1 is the id of node i and entry 2i+2 its name, and 0 ends a chain.
	seed        maphash.Seed
	first, next []int32
}

// scansPerIndex is about how many scans of a table cost as much as indexing it.
const scansPerIndex = 48

func (t *table) find(ref string, by lookup) []int {
	var byID, byName []int
	for _, node := range t.candidates(ref) {
		id, name := t.label(node)
		if id == ref {
			byID = append(byID, node)
		}
		if name == ref && name != "" {
			byName = append(byName, node)
		}
	}
	switch {
	case by == idOnly, by == idFirst && len(byID) > 0:
		return byID
	case by == idOrName:
		both := slices.Concat(byID, byName)
		slices.Sort(both)
		return slices.Compact(both)
	default:
		return byName
	}
}

// candidates returns, in order, nodes that include all with ref as a label. Most formulas name few nodes, so it scans at first.
func (t *table) candidates(ref string) []int {
	if t.scans.Load() >= scansPerIndex {
		t.once.Do(t.buildIndex)
		var nodes []int
		for entry := *t.chain(ref); entry != 0; entry = t.next[entry] {
			nodes = append(nodes, int(entry-1)/2)
		}
		return slices.Compact(nodes)
	}
	t.scans.Add(1)
	var found []int
	for node := range t.count {
		if id, name := t.label(node); id == ref || name == ref {
			found = append(found, node)
		}
	}
	return found
}

func (t *table) chain(label string) *int32 {
	return &t.first[maphash.String(t.seed, label)%uint64(len(t.first))]
}

func (t *table) buildIndex() {
	t.seed, t.first, t.next = maphash.MakeSeed(), make([]int32, t.count+1), make([]int32, 2*t.count+1)
	add := func(entry int, label string) {
		first := t.chain(label)
		t.next[entry], *first = *first, int32(entry)
	}
	for node := t.count - 1; node >= 0; node-- {
		id, name := t.label(node)
		add(2*node+1, id)
		if name != "" {
			add(2*node+2, name)
		}
	}
}
