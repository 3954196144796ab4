package walk

import (
	"slices"

	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/fairness"
)

// service keeps account of how a cycle treats the groups, as its markings and steps come in.
type service struct {
	game        *tokengame.Game
	assumptions *fairness.Assumptions
	groups      []groupService
	// owed lists the groups that the cycle has to serve: the strong ones that it enables, and the weak ones that its first marking does.
	owed []int32
	// alwaysEnabled lists the weak groups that no marking has disabled yet.
	alwaysEnabled []int32
	markings      int
}

type groupService struct {
	owed, served bool
	// enabledAt is the number of the last marking that has enabled the group.
	enabledAt int
}

func newService(g *tokengame.Game, assumptions *fairness.Assumptions) *service {
	const groupBytes = 64
	g.Meter.Hold(groupBytes * len(assumptions.Groups()))
	return &service{game: g, assumptions: assumptions, groups: make([]groupService, len(assumptions.Groups()))}
}

func (s *service) strong(group int32) bool { return s.assumptions.Groups()[group].Strong }

// reset begins a cycle.
func (s *service) reset() {
	s.game.Meter.Spend(len(s.groups) / 4)
	clear(s.groups)
	s.owed, s.alwaysEnabled, s.markings = s.owed[:0], s.alwaysEnabled[:0], 0
}

// observe takes in the game's marking, and tells waiting of each enabled member of a group that is still to be served.
func (s *service) observe(waiting func(group, transition int32)) {
	s.markings++
	s.game.Meter.Spend(2*len(s.game.Enabled) + len(s.alwaysEnabled))
	for _, t := range s.game.Enabled {
		for _, group := range s.assumptions.Of(int(t)) {
			g := &s.groups[group]
			g.enabledAt = s.markings
			if !g.owed && (s.markings == 1 || s.strong(group)) {
				g.owed, s.owed = true, append(s.owed, group)
				if !s.strong(group) {
					s.alwaysEnabled = append(s.alwaysEnabled, group)
				}
			}
			if g.owed && !g.served {
				waiting(group, t)
			}
		}
	}
	s.alwaysEnabled = slices.DeleteFunc(s.alwaysEnabled, func(group int32) bool {
		g := &s.groups[group]
		g.served = g.served || g.enabledAt != s.markings
		return g.served
	})
}

// fired takes in a step.
func (s *service) fired(t int32) {
	for _, group := range s.assumptions.Of(int(t)) {
		s.groups[group].served = true
	}
}

// starved returns the groups to which the cycle is not fair.
func (s *service) starved() []int32 {
	s.owed = slices.DeleteFunc(s.owed, func(group int32) bool { return s.groups[group].served })
	return s.owed
}

// isFair plays a cycle that begins and ends in the game's marking. It stops at the first strong group that is enabled in vain.
func (s *service) isFair(cycle []int32) bool {
	s.reset()
	for _, t := range cycle {
		s.fired(t)
	}
	fair := true
	for _, t := range cycle {
		if fair {
			s.observe(func(group, _ int32) { fair = fair && !s.strong(group) })
		}
		s.game.Fire(t)
	}
	return fair && len(s.starved()) == 0
}
