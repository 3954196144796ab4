package engine

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"enpac/engine/internal/portfolio"
)

var presetNames = []string{"best", "enpac", "ori", "dyn", "drw", "hba"}

// onOff is a switch: one of the paper's three, or a technique beyond it.
type onOff struct {
	key, help string
	inPaper   bool
	get       func(*Options) bool
	set       func(*Options, bool)
}

var switchTable = sync.OnceValue(func() []onOff {
	paper := func(key, help string, field func(*Options) *bool) onOff {
		return onOff{key, help, true,
			func(o *Options) bool { return *field(o) },
			func(o *Options, on bool) { *field(o) = on }}
	}
	table := []onOff{
		paper("dyn", "find enabled transitions on demand", func(o *Options) *bool { return &o.DYN }),
		paper("drw", "read and write packed markings directly", func(o *Options) *bool { return &o.DRW }),
		paper("hba", "try Büchi states near acceptance first", func(o *Options) *bool { return &o.HBA }),
	}
	for _, t := range portfolio.Switches() {
		table = append(table, onOff{t.Key, t.Help, false,
			func(o *Options) bool { return o.extras.Has(t.Technique) },
			func(o *Options, on bool) {
				o.extras &^= t.Technique
				if on {
					o.extras |= t.Technique
				}
			}})
	}
	return table
})

// setPreset reads names of presets and switches joined by + and -, as in dyn+drw or best-walk.
func (o *Options) setPreset(value string) error {
	switches := switchTable()
	for _, s := range switches {
		s.set(o, false)
	}
	for _, part := range strings.Split(strings.ReplaceAll(value, "-", "+-"), "+") {
		name, off := strings.CutPrefix(part, "-")
		known := name == "ori"
		for _, s := range switches {
			if name == s.key || name == "best" || name == "enpac" && s.inPaper {
				s.set(o, !off)
				known = true
			}
		}
		if !known {
			return errors.New("write one of " + strings.Join(presetNames, ", ") +
				", or join them and other switches as in dyn+drw and best-hba")
		}
	}
	return nil
}

// preset returns the shortest name for the switches that are on.
func (o *Options) preset() string {
	var on, off []string
	for _, s := range switchTable() {
		if s.get(o) {
			on = append(on, s.key)
		} else {
			off = append(off, s.key)
		}
	}
	switch {
	case len(on) == 0:
		return "ori"
	case o.extras != 0 && len(off) < len(on):
		return strings.Join(slices.Insert(off, 0, "best"), "-")
	case o.DYN && o.DRW && o.HBA:
		return strings.Join(slices.Replace(on, 0, 3, "enpac"), "+")
	}
	return strings.Join(on, "+")
}

// paperTechniques names those of the paper's three switches that are on.
func (o *Options) paperTechniques() []string {
	names := []string{}
	for _, s := range switchTable() {
		if s.inPaper && s.get(o) {
			names = append(names, strings.ToUpper(s.key))
		}
	}
	return names
}
