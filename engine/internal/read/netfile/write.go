package netfile

import (
	"fmt"
	"strconv"

	"enpac/engine/petri"
)

// Inexpressible refuses to write something that a format has no way to say.
func Inexpressible(format, what, node string) error {
	return fmt.Errorf("the %s format cannot hold %s (at %s): save the net as PNML", format, what, Quote(node))
}

// CheckNoResetOrCapacity refuses what neither of the text formats can hold.
func CheckNoResetOrCapacity(n *petri.Net, format string) error {
	for p := range n.Places {
		if n.Places[p].Capacity > 0 {
			return Inexpressible(format, "capacities", n.Places[p].ID)
		}
	}
	for t := range n.Transitions {
		if len(n.Transitions[t].Reset) > 0 {
			return Inexpressible(format, "reset arcs", n.Transitions[t].ID)
		}
	}
	return nil
}

// Taken is a set of names in use.
type Taken map[string]bool

// Fresh takes and returns name, with a number behind it if it is in use.
func (t Taken) Fresh(name string) string {
	fresh := name
	for i := len(t); t[fresh]; i++ {
		fresh = name + "_" + strconv.Itoa(i)
	}
	t[fresh] = true
	return fresh
}
