package tina

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// Write writes a valid net, with display names as labels. It refuses reset arcs and capacities.
func Write(out io.Writer, n *petri.Net) error {
	if err := netfile.CheckNoResetOrCapacity(n, ".net"); err != nil {
		return err
	}
	w := bufio.NewWriter(out)
	if n.Name != "" {
		fmt.Fprintf(w, "net %s\n", spell(n.Name))
	}
	places := make([]string, len(n.Places))
	for i, p := range n.Places {
		places[i] = spell(p.ID)
		fmt.Fprintf(w, "pl %s%s", places[i], label(p.ID, p.Name))
		if p.Initial > 0 {
			fmt.Fprintf(w, " (%d)", p.Initial)
		}
		fmt.Fprintln(w)
	}
	list := func(arcs []petri.Arc, sign string) {
		for _, arc := range arcs {
			fmt.Fprint(w, " ", places[arc.Place])
			if sign != "*" || arc.Weight != 1 {
				fmt.Fprint(w, sign, arc.Weight)
			}
		}
	}
	for _, t := range n.Transitions {
		fmt.Fprintf(w, "tr %s%s", spell(t.ID), label(t.ID, t.Name))
		list(t.In, "*")
		list(t.Read, "?")
		list(t.Inhibit, "?-")
		fmt.Fprint(w, " ->")
		list(t.Out, "*")
		fmt.Fprintln(w)
	}
	return w.Flush()
}

func label(id, name string) string {
	if name == "" || name == id {
		return ""
	}
	return " : " + spell(name)
}

// spell puts a name in braces unless Tina itself reads it without.
func spell(name string) string {
	if !isKeyword(name) && !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf || r == '.' || !isNameRune(r) }) {
		return name
	}
	for _, special := range []string{`\`, "{", "}"} {
		name = strings.ReplaceAll(name, special, `\`+special)
	}
	return "{" + name + "}"
}
