package pnml

import (
	"bytes"
	"strings"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

// level decides whether one transition pre-empts another. None does if all have the same level.
type level struct {
	// timed marks a stochastic transition. Its rate has no bearing on which runs there are.
	timed bool
	// rank is the priority, with "" for 0.
	rank string
}

// priority remembers the first transition, with which all others must agree.
type priority struct {
	level level
	id    string
}

func (l *level) setRank(rank []byte) {
	l.rank = strings.TrimLeft(strings.TrimSuffix(string(rank), ".0"), "0")
}

func (r *reader) transition(e *xmlscan.Element) error {
	id, err := nodeID(e)
	if err != nil {
		return err
	}
	symbol := r.symbol(id)
	node, fresh := r.Transition(symbol)
	if !fresh && !r.tapaal.shared[string(id)] {
		return duplicate(e, id)
	}
	node.Name, node.Position = r.Name(node.ID, nodeName(e)), r.position(e)
	node.Silent = r.isSilent(e)
	var own level
	for _, attr := range e.Attrs {
		if err := r.transitionAttr(e, attr, &own); err != nil {
			return err
		}
	}
	for _, label := range e.Children {
		if err := r.transitionLabel(label, &own); err != nil {
			return err
		}
	}
	if err := r.keepTransition(e, symbol); err != nil {
		return err
	}
	return r.checkLevel(own, node.ID, e.Line)
}

func (r *reader) checkLevel(own level, id string, line int) error {
	if own.timed {
		own.rank = ""
	}
	first := &r.priority
	if first.id == "" {
		*first = priority{own, id}
	}
	if own == first.level {
		return nil
	}
	return netfile.Priorities(line, first.id, id, own.timed != first.level.timed)
}

func (r *reader) transitionAttr(e *xmlscan.Element, attr xmlscan.Attr, own *level) error {
	value := xmlscan.Trim(attr.Value)
	// TAPAAL writes priority and timed, and never reads them.
	isTapaal := func() bool { return r.tapaal.found || e.Attr("angle") != nil || e.Attr("urgent") != nil }
	switch string(r.key(attr.Name)) {
	case "id", "name", "weight":
	case "guard":
		return checkGuard(value, e.Line)
	case "priority":
		if !isTapaal() {
			own.setRank(value)
		}
	case "timed":
		own.timed = !isTapaal() && isTrue(value)
	default:
		return r.unknownAttr(e, attr)
	}
	return nil
}

func (r *reader) transitionLabel(label *xmlscan.Element, own *level) error {
	switch string(r.key(label.Name)) {
	case "name", "graphics", "orientation", "rate", "weight", "infiniteserver", "readvariable", "writevariable", "silent", "invisible":
	case "timed":
		own.timed = isTrue(text(label))
	case "priority":
		own.setRank(text(label))
	case "delay":
		if !isUntimed(label) {
			return netfile.Unsupported(label.Line, "time intervals on transitions", "<delay>")
		}
	case "guard", "condition":
		if label.Is("condition") && label.Child("structure") != nil {
			return nil
		}
		guard, err := plainText(label)
		if err != nil {
			return netfile.Unsupported(label.Line, "data guards on transitions", "<"+string(label.Name)+">")
		}
		return checkGuard(guard, label.Line)
	case "type":
		if kind := strings.ToLower(string(text(label))); kind != "and" && kind != "normal" && kind != "" {
			return netfile.Unsupported(label.Line, "transitions of a special type", netfile.Quote(text(label)))
		}
	case "toolspecific":
		return label.Walk(func(inner *xmlscan.Element) error { return r.transitionProperty(inner, own) })
	default:
		return r.unknown(label, "a transition")
	}
	return nil
}

// transitionProperty looks at an element of a tool's own section. ProM and pm4py name it in the attribute key.
func (r *reader) transitionProperty(e *xmlscan.Element, own *level) error {
	name := e.Name
	if key := e.Attr("key"); key != nil {
		name = key
	}
	switch string(r.key(name)) {
	case "priority":
		own.setRank(text(e))
	case "timed":
		own.timed = isTrue(text(e))
	case "distributiontype":
		own.timed = !bytes.EqualFold(text(e), []byte("immediate"))
		if own.timed {
			r.Warn("distribution", e.Line, "the distributions of firing times are not applied: any enabled transition may fire")
		}
	case "guard":
		return checkGuard(text(e), e.Line)
	case "interval", "timeinterval", "eft", "lft":
		return netfile.Unsupported(e.Line, "time intervals on transitions", netfile.Quote(name))
	}
	return nil
}

func isTrue(value []byte) bool { return bytes.EqualFold(value, []byte("true")) || string(value) == "1" }

func checkGuard(guard []byte, line int) error {
	if len(guard) == 0 || isTrue(guard) {
		return nil
	}
	return netfile.Unsupported(line, "data guards on transitions", netfile.Quote(guard))
}

// isUntimed recognises the interval from 0, included, to infinity, as Tina writes it in MathML.
func isUntimed(delay *xmlscan.Element) bool {
	interval := delay.Child("interval")
	if interval == nil || len(interval.Children) != 2 || bytes.HasPrefix(interval.Attr("closure"), []byte("open")) {
		return false
	}
	from, to := interval.Children[0], interval.Children[1]
	return string(from.Text) == "0" && (to.Is("infinity") || string(to.Text) == "infty")
}
