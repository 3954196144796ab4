// Package petri holds place/transition nets and their firing rule.
//
// Places and transitions are named by their index in the net. A net is not
// changed once it has been loaded, so goroutines may share it.
package petri

// Net is a place/transition net, with optional read, inhibitor and reset arcs and capacities.
type Net struct {
	Name        string
	Places      []Place
	Transitions []Transition

	// Units are the nested units that the file declares. No place is in two of them.
	Units []Unit
	// UnitSafe is the file's promise that no unit ever holds more than one token.
	UnitSafe bool

	// Final lists the final markings that the file states. FinalMarkings also knows that of a workflow net.
	Final []Marking

	// The groups of an unfolded net are the nodes of its coloured net, in their order.
	PlaceGroups, TransitionGroups []Group
}

// Place holds tokens. Its ID is unique among the places; its Name is for display and may be empty.
type Place struct {
	ID, Name string
	Initial  int64
	// Capacity is the most tokens that a firing may leave here. Zero means no limit.
	Capacity int64
	// Position is where the file draws the place, or nil.
	Position *Point
}

// Transition moves tokens. Its ID is unique among the transitions.
// Each list is sorted by place and names a place at most once.
type Transition struct {
	ID, Name string
	In, Out  []Arc
	// Read arcs need their weight in tokens and take none.
	Read []Arc
	// Inhibit arcs need fewer tokens than their weight.
	Inhibit []Arc
	// Reset lists the places that are emptied, after In is taken and before Out is added.
	Reset    []int
	Position *Point
	// Fairness is what the file assumes of this transition, as LoLA's marks do.
	Fairness Fairness
	// Silent marks a step that stands for no activity of the process. It fires like any other.
	Silent bool
}

// Fairness is an assumption that a transition is not passed over for ever. The zero value assumes nothing.
type Fairness string

// A weakly fair transition fires if it stays enabled, and a strongly fair one if it is enabled again and again.
const (
	WeaklyFair   Fairness = "weak"
	StronglyFair Fairness = "strong"
)

// Arc joins a transition to a place. Its weight is positive.
type Arc struct {
	Place  int
	Weight int64
}

// Point is a position in a drawing, with y growing downwards.
type Point struct{ X, Y float64 }

// Unit is a set of places of a nested-unit net, without those of its subunits.
type Unit struct {
	ID     string
	Places []int
}

// Group is a coloured place or transition, and the nodes that it unfolds to.
type Group struct {
	ID, Name string
	Members  []int
}

// Marking is the number of tokens in each place.
type Marking []int64

// InitialMarking returns a new copy of the net's initial marking.
func (n *Net) InitialMarking() Marking {
	m := make(Marking, len(n.Places))
	for p := range n.Places {
		m[p] = n.Places[p].Initial
	}
	return m
}

// Monotone reports whether the net has no inhibitor arc, reset arc or capacity,
// so that more tokens never disable a transition or change its effect.
func (n *Net) Monotone() bool {
	for p := range n.Places {
		if n.Places[p].Capacity > 0 {
			return false
		}
	}
	for t := range n.Transitions {
		if len(n.Transitions[t].Inhibit)+len(n.Transitions[t].Reset) > 0 {
			return false
		}
	}
	return true
}
