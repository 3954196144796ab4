package netfile

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Kind is what an arc does.
type Kind uint8

// The kinds of arc. A Normal arc becomes an Input or an Output once its ends are known.
const (
	Input Kind = iota
	Output
	Read
	Inhibit
	Reset
	Normal
)

// Arc joins two symbols, which may be declared after it.
// Unless it is Undirected, Source is its place and Target its transition, whatever its kind.
type Arc struct {
	Weight         int64
	Source, Target Symbol
	Line           int32
	Kind           Kind
	// Undirected means that either end may be the place.
	Undirected bool
	// Reversible lets an undirected arc that is not Normal start at its transition.
	Reversible bool
}

// Node is a transition without its arcs.
type Node struct {
	ID, Name string
	Position *petri.Point
	Fairness petri.Fairness
	Silent   bool
}

// Builder collects the nodes and arcs of a net in any order.
// It charges what the net will take to its budget, which the caller must discard afterwards.
type Builder struct {
	meter       *budget.Meter
	table       symbolTable
	places      list[petri.Place]
	transitions list[Node]
	arcs        list[Arc]
	warnings    []string
	warned      []string

	finals        [][]Tokens
	finalsIgnored bool
}

// About the bytes that an item takes in the builder and in the net together.
// They must not rise, since a file that has loaded within a limit has to keep loading.
const (
	symbolBytes     = 48
	placeBytes      = 128
	transitionBytes = 216
	arcBytes        = 40
)

// itemCost is the work of reading a node or an arc, averaged over the passes that count it.
const itemCost = 200

// NewBuilder returns an empty builder.
func NewBuilder(b *budget.Budget) *Builder { return &Builder{meter: b.Meter(itemCost)} }

// Check reports a limit or a cancellation. It is cheap: a reader calls it after each item.
func (b *Builder) Check() error {
	if max(b.table.symbols.length, b.arcs.length) > MaxItems {
		return TooLarge("the net has more than %d nodes or arcs", MaxItems)
	}
	b.meter.Spend(1)
	return b.meter.Err()
}

// Charge counts memory that a reader holds beside the builder.
func (b *Builder) Charge(bytes int) { b.meter.Hold(bytes) }

// Symbol returns the symbol of an id.
func (b *Builder) Symbol(id []byte) Symbol {
	s, fresh := b.table.intern(id)
	if fresh {
		b.Charge(symbolBytes + len(id))
	}
	return s
}

// ID returns the id that s stands for.
func (b *Builder) ID(s Symbol) string { return b.table.id(s) }

// Index returns the place and the transition that s names, each of which may be None.
func (b *Builder) Index(s Symbol) (place, transition int) {
	entry := b.table.at(s)
	return int(entry.place), int(entry.transition)
}

// Name returns a lasting copy of the name of the node with that id.
func (b *Builder) Name(id string, name []byte) string {
	if id == string(name) {
		return id
	}
	b.Charge(len(name))
	return b.table.keep(name)
}

// Place returns the place that s names, and adds it if it is fresh.
func (b *Builder) Place(s Symbol) (place *petri.Place, fresh bool) {
	entry := b.table.at(s)
	fresh = entry.place == None
	if fresh {
		entry.place = int32(b.places.length)
		b.places.add().ID = b.ID(s)
		b.Charge(placeBytes)
	}
	return b.places.at(int(entry.place)), fresh
}

// Transition returns the transition that s names, and adds it if it is fresh.
func (b *Builder) Transition(s Symbol) (transition *Node, fresh bool) {
	entry := b.table.at(s)
	fresh = entry.transition == None
	if fresh {
		entry.transition = int32(b.transitions.length)
		b.transitions.add().ID = b.ID(s)
		b.Charge(transitionBytes)
	}
	return b.transitions.at(int(entry.transition)), fresh
}

// Alias makes s a further name of the given place or transition. The other index is None.
func (b *Builder) Alias(s Symbol, place, transition int) {
	entry := b.table.at(s)
	entry.place, entry.transition = int32(place), int32(transition)
}

// Add adds an arc.
func (b *Builder) Add(arc Arc) {
	*b.arcs.add() = arc
	b.Charge(arcBytes)
}

// Arcs returns how many arcs were added.
func (b *Builder) Arcs() int { return b.arcs.length }

// Warn notes something that the user should know. Only the first warning on a topic is kept.
func (b *Builder) Warn(topic string, line int, message string) {
	const most = 20
	if len(b.warned) == most || slices.Contains(b.warned, topic) {
		return
	}
	if line > 0 {
		message = fmt.Sprintf("line %d: %s", line, message)
	}
	b.warned, b.warnings = append(b.warned, topic), append(b.warnings, message)
}

// Warnings returns the warnings so far.
func (b *Builder) Warnings() []string { return b.warnings }
