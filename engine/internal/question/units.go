package question

import (
	"slices"
	"strconv"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/petri"
)

// A file's safe units are a claim, which may be false. So a loaded net comes in three forms, which
// have the same nodes and runs, and differ in the units that their UnitSafe stands for:
//
//	Loaded   none. Its Facts are those of Proven, so a technique that knows nothing of all this is sound.
//	Proven   those that have been proven safe.
//	Trusted  all that have not been seen broken. A proof on this form must say which units it assumes.
//
// Searches on all three pack their markings by the trusted units, since they check every firing.

// claim is what is known of a loaded net's units. It only grows, and all checks on the net share it.
type claim struct {
	// net is the net as loaded, but that each of its units has an id of its own.
	net    *petri.Net
	loaded *Net

	mutex  sync.Mutex
	safety []prove.Safety
	tested bool
	// trusted and proven are nil until they are needed, and after a change of safety that bears on them.
	trusted, proven *Net
}

// Loaded returns the net of a user, whose safe units are yet to be proven.
func Loaded(net *petri.Net) *Net {
	if !net.UnitSafe {
		return &Net{Net: net}
	}
	named, plain := *net, *net
	named.Units, plain.UnitSafe = slices.Clone(net.Units), false
	taken := map[string]bool{"": true}
	for u := range named.Units {
		for taken[named.Units[u].ID] {
			named.Units[u].ID += "#" + strconv.Itoa(u+1)
		}
		taken[named.Units[u].ID] = true
	}
	n := &Net{Net: &plain}
	n.claim = &claim{net: &named, loaded: n, safety: make([]prove.Safety, len(net.Units))}
	return n
}

// Trusted returns the form of the net that takes every unit to be safe unless it has been seen broken.
func (n *Net) Trusted() *Net {
	c := n.claim
	if c == nil {
		return n
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.form(&c.trusted, prove.Proven, prove.Unproven)
}

// Proven returns, for a loaded net, the form with the units that can be proven. If none is left
// unproven, that is the trusted form. For any other net it returns the net itself.
func (n *Net) Proven(b *budget.Budget) (*Net, error) {
	c := n.claim
	if c == nil || n != c.loaded {
		return n, nil
	}
	if err := c.test(b); err != nil {
		return nil, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !slices.Contains(c.safety, prove.Unproven) {
		return c.form(&c.trusted, prove.Proven), nil
	}
	return c.form(&c.proven, prove.Proven), nil
}

// form returns the net in the slot, and first makes it if there is none. The caller holds the mutex.
func (c *claim) form(slot **Net, kept ...prove.Safety) *Net {
	if *slot == nil {
		*slot = &Net{Net: prove.WithUnits(c.net, c.safety, kept...), claim: c}
	}
	return *slot
}

// test tries to prove or to break each unit, unless that has been done.
func (c *claim) test(b *budget.Budget) error {
	c.mutex.Lock()
	tested := c.tested
	c.mutex.Unlock()
	if _, triedInThisCheck := budget.Kept[bool](b, c); tested || triedInThisCheck {
		return nil
	}
	b.Enter(budget.Preparing)
	found, _, err := share(b, c, func(b *budget.Budget) ([]prove.Safety, int, error) {
		found := prove.Units(b, c.net)
		return found, budget.Bytes(found), b.Err()
	})
	if err != nil {
		return err
	}
	if _, err := budget.Keep(b, c, true, 0); err != nil {
		return err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	// What a memory limit has cut short must not weaken later checks.
	c.tested = !b.Refused()
	for u, safety := range found {
		c.learn(u, safety)
	}
	return nil
}

// learn records a unit's safety. The caller holds the mutex.
func (c *claim) learn(u int, safety prove.Safety) {
	if c.safety[u] != prove.Unproven {
		return
	}
	c.safety[u] = safety
	switch safety {
	case prove.Proven:
		c.proven = nil
	case prove.Broken:
		c.trusted = nil
	case prove.Unproven:
	}
}

// drop records that a unit has been seen broken.
func (c *claim) drop(u int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.learn(u, prove.Broken)
}

// inspect drops the units that have two tokens in a reachable marking.
func (n *Net) inspect(m petri.Marking) {
	if n.claim == nil {
		return
	}
	for u, unit := range n.claim.net.Units {
		if prove.Overfull(unit, m) {
			n.claim.drop(u)
		}
	}
}

// InspectRun drops the units that get two tokens along a run of the net.
func (n *Net) InspectRun(b *budget.Budget, run *petri.Run) {
	if run == nil || len(n.unitsThatAre(prove.Unproven)) == 0 {
		return
	}
	for _, u := range prove.BrokenBy(b, n.claim.net, slices.Concat(run.Prefix, run.Cycle)) {
		n.claim.drop(u)
	}
}

// Dropped returns the ids of the loaded net's units that have been seen broken.
func (n *Net) Dropped() []string { return n.unitsThatAre(prove.Broken) }

func (n *Net) unitsThatAre(wanted prove.Safety) (ids []string) {
	if n == nil || n.claim == nil {
		return nil
	}
	n.claim.mutex.Lock()
	defer n.claim.mutex.Unlock()
	for u, safety := range n.claim.safety {
		if safety == wanted {
			ids = append(ids, n.claim.net.Units[u].ID)
		}
	}
	return ids
}
