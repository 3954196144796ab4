package apt

import (
	"bytes"

	"enpac/engine/internal/read/netfile"
)

// The owners of options that are treated apart, as a message names them.
const (
	theNet = "the net"
	aFlow  = "a flow"
)

// options are those that have a meaning. The tool ADAM marks inhibitor arcs with one.
type options struct {
	label     []byte
	inhibitor bool
}

// bracketedOptions reads any options of a node or a flow.
func (p *parser) bracketedOptions(owner string) (o options) {
	if p.accept("[") {
		o = p.options(owner)
		p.expect("]")
	}
	return o
}

// options refuses those of a node or a flow that may bear on behaviour, and warns of other unknown ones.
func (p *parser) options(owner string) (o options) {
	for more := true; more; more = p.accept(",") {
		line := p.line
		key := p.name("an option")
		var value []byte
		if p.accept("=") {
			value = p.optionValue()
		}
		where := "the option " + netfile.Quote(key) + " of " + owner
		switch feature := netfile.FeatureOf(key); {
		case string(key) == "label":
			o.label = value
		case string(key) == "inhibitor" && string(value) == "true" && owner == aFlow:
			o.inhibitor = true
		case string(key) == "xCoord" || string(key) == "yCoord" || string(value) == "false":
		// ADAM's token is the number of a player, and no marking.
		case feature != "" && owner != theNet && string(key) != "token":
			p.fail(netfile.Unsupported(line, feature, where))
		default:
			p.Warn(where, line, where+" is not known, and is ignored")
		}
		p.fail(p.Check())
	}
	return o
}

// optionValue reads a text or a number. Of a number it returns the whole part, since no fraction is ever used.
func (p *parser) optionValue() []byte {
	if bytes.HasPrefix(p.token, []byte(`"`)) {
		return p.text()
	}
	p.accept("-")
	value := p.name("a number or a text in quotes")
	if len(p.token) > 1 && p.token[0] == '.' && p.token[1] <= '9' {
		p.next()
	}
	return value
}
