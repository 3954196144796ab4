package witness

import (
	"errors"
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/petri"
)

// ErrUnfair is wrapped by the error for a run whose cycle starves a group.
var ErrUnfair = errors.New("the run is not fair")

// Never is the step of something that does not happen in a cycle.
const Never = -1

// Service is how a cycle treats a group. Each field is the first step of the cycle,
// counted from 0, at which a member fires, at which one is enabled, and at which none is.
type Service struct{ Fires, Enabled, Disabled int }

// Fair reports whether that is strongly or weakly fair.
func (s Service) Fair(strong bool) bool {
	return s.Fires != Never || s.Enabled == Never || !strong && s.Disabled != Never
}

// Fair returns nil if the run is fair to every group. One that ends dead is, and an open one can go on fairly.
func Fair(b *budget.Budget, net *petri.Net, assumptions *fairness.Assumptions, run petri.Run) error {
	services, err := Services(b, net, assumptions, run)
	for i, service := range services {
		if group := assumptions.Groups()[i]; !service.Fair(group.Strong) {
			return fmt.Errorf("%w: its cycle enables %s and never fires it", ErrUnfair, group.Name)
		}
	}
	return err
}

// Services replays the run, and returns how its cycle treats each group. For a run without a cycle it returns none.
// Of a growing run it describes the late rounds, in which the places that grow have all the tokens that any arc asks for.
func Services(b *budget.Budget, net *petri.Net, assumptions *fairness.Assumptions, run petri.Run) ([]Service, error) {
	if assumptions == nil || len(run.Cycle) == 0 {
		return nil, nil
	}
	w := &groupWatcher{player: newPlayer(b.Meter(stepCost), net), assumptions: assumptions}
	defer w.Close()
	for _, t := range run.Prefix {
		w.fire(t)
	}
	if run.End == petri.EndGrowing {
		w.growth = Growth(net, run.Cycle)
	}
	w.begin()
	for step := 0; step < len(run.Cycle) && w.fire(run.Cycle[step]); step++ {
		w.after(run.Cycle[step], step, len(run.Cycle))
	}
	if w.Err() != nil {
		return nil, w.Err()
	}
	return w.services, nil
}

// groupWatcher counts each group's enabled members. After a firing it tests only the transitions that guard a changed place.
type groupWatcher struct {
	player
	assumptions *fairness.Assumptions
	services    []Service
	members     []int
	enabled     []bool
	guarding    [][]int32
	// growth is nil unless the run grows.
	growth petri.Marking
}

func (w *groupWatcher) begin() {
	groups := len(w.assumptions.Groups())
	w.services, w.members = budget.Make[Service](w.Meter, groups), make([]int, groups)
	w.enabled, w.guarding = make([]bool, len(w.rules)), make([][]int32, len(w.Marking))
	for t := 0; t < len(w.rules) && w.Spend(1); t++ {
		if len(w.assumptions.Of(t)) == 0 {
			continue
		}
		for _, guard := range w.Rule(t).Guards {
			w.guarding[guard.Place] = append(w.guarding[guard.Place], int32(t))
		}
		w.test(t)
	}
	for group := range w.services {
		w.services[group] = Service{Never, Never, Never}
		w.note(int32(group), 0)
	}
}

// test brings the counts up to date for one transition, and reports whether they have changed.
func (w *groupWatcher) test(t int) bool {
	enabled := w.Rule(t).Enabled(w.Marking)
	if w.growth != nil {
		first, end := enabledRounds(w.rules[t], w.Marking, w.growth)
		enabled = first < end && end == forEver
	}
	if enabled == w.enabled[t] {
		return false
	}
	w.enabled[t] = enabled
	for _, group := range w.assumptions.Of(t) {
		if enabled {
			w.members[group]++
		} else {
			w.members[group]--
		}
	}
	return true
}

func (w *groupWatcher) note(group int32, step int) {
	first := &w.services[group].Disabled
	if w.members[group] > 0 {
		first = &w.services[group].Enabled
	}
	if *first == Never {
		*first = step
	}
}

// after takes in the firing of t at a step of the cycle.
func (w *groupWatcher) after(t, step, length int) {
	for _, group := range w.assumptions.Of(t) {
		if w.services[group].Fires == Never {
			w.services[group].Fires = step
		}
	}
	// A group's state counts only once all its members have been tested.
	var changed []int32
	for _, effect := range w.rules[t].Effects {
		for _, u := range w.guarding[effect.Place] {
			if w.test(int(u)) {
				changed = append(changed, w.assumptions.Of(int(u))...)
			}
		}
	}
	for _, group := range changed {
		w.note(group, (step+1)%length)
	}
}
