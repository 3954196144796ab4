package petri

// Run is a maximal run from the initial marking, as indices of transitions.
type Run struct {
	Prefix []int
	// Cycle is empty unless End is EndCycle or EndGrowing.
	Cycle []int
	End   End
}

// End says how a run goes on after its prefix.
type End string

const (
	// EndCycle is a cycle that returns to the marking where it began and repeats for ever.
	EndCycle End = "cycle"
	// EndDeadlock is a dead marking, which repeats for ever.
	EndDeadlock End = "deadlock"
	// EndOpen stands for every continuation of the prefix. In a reported run, the prefix's own markings show the violation.
	EndOpen End = "open"
	// EndGrowing is a cycle that repeats for ever, and each time leaves more tokens in some places and no fewer in any.
	EndGrowing End = "growing"
)

// Repeats reports whether the run has a cycle.
func (e End) Repeats() bool { return e == EndCycle || e == EndGrowing }
