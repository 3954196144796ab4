package runs

// This file reads the family of a net, and its parameters, from its name. A record has no other word of them.

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// Instance is a net's name, cut into that of its family and its parameters.
type Instance struct {
	Net, Family string
	Parameters  []Parameter
	// end closes the name after the last parameter.
	end string
}

// Parameter is a number in a net's name.
type Parameter struct {
	// Name is empty where the number stands alone.
	Name  string
	Value float64
	// before is the text since the last parameter, and written the number as it stands.
	before, written string
}

var namePatterns = sync.OnceValue(func() (p struct{ contest, numbered, number *regexp.Regexp }) {
	p.contest = regexp.MustCompile(`^(.+-(?:PT|COL))-.+$`)
	p.numbered = regexp.MustCompile(`^(.*?[^\d_-])[_-]?\d[\d_x-]*(?:\.\w+)?$`)
	p.number = regexp.MustCompile(`(?:([A-Za-z_]\w*) *= *|([A-Za-z]*))(\d+)`)
	return p
})

// InstanceOf knows kanban(5), lock(N=5,M=2), Kanban-PT-00005, Bridge-PT-V04P05N02 and ring_12.
// Any other name is a family of its own, without parameters.
func InstanceOf(net string) Instance {
	in, patterns := Instance{Net: net, Family: net}, namePatterns()
	if open := strings.LastIndex(net, "("); open > 0 && strings.HasSuffix(net, ")") {
		in.Family = net[:open]
	} else if match := patterns.contest.FindStringSubmatch(net); match != nil {
		in.Family = match[1]
	} else if match := patterns.numbered.FindStringSubmatch(net); match != nil {
		in.Family = match[1]
	}
	rest, done := net[len(in.Family):], 0
	for _, at := range patterns.number.FindAllStringSubmatchIndex(rest, -1) {
		part := func(group int) string { return rest[max(0, at[2*group]):max(0, at[2*group+1])] }
		// Only a number of more than 300 digits fails, and is then +Inf.
		value, _ := strconv.ParseFloat(part(3), 64)
		in.Parameters = append(in.Parameters, Parameter{cmp.Or(part(1), part(2)), min(value, 1e300), rest[done:at[6]], part(3)})
		done = at[1]
	}
	in.end = rest[done:]
	return in
}

// Pattern returns the name with the text hole in the place of each parameter that is free.
func (in Instance) Pattern(hole string, free func(parameter int) bool) string {
	name := in.Family
	for i, p := range in.Parameters {
		if free(i) {
			name += p.before + hole
		} else {
			name += p.before + p.written
		}
	}
	return name + in.end
}
