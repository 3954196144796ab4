// Package mcc reads the formula files of the Model Checking Contest, and finds its instances.
//
// A formula is built only when it is asked for, so a fault or a huge size in one costs the others nothing.
package mcc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/charset"
	"enpac/engine/internal/read/netfile"
)

// Property is a formula in a file. Its ID is empty if the file gives none.
type Property struct {
	ID          string
	Index, Line int
	// Build makes the formula about a net. It may be called only during the visit.
	Build func(*syntax.Names) (*ltl.Formula, error)
}

// All is the index that stands for every formula of a file.
const All = -1

// selection counts the formulas of a file, and visits those that are wanted.
type selection struct {
	budget       *budget.Budget
	index, count int
	visit        func(Property)
}

func (s *selection) wantsNext() bool { return s.index == All || s.index == s.count }

func (s *selection) done() bool { return s.index != All && s.index < s.count }

func (s *selection) offer(p Property) error {
	if s.count == netfile.MaxFormulas {
		return netfile.TooLarge("the file has more than %d formulas", netfile.MaxFormulas)
	}
	p.Index = s.count
	if s.wantsNext() {
		s.visit(p)
	}
	s.count++
	return s.budget.Err()
}

// ReadProperties visits the formula with the index, or All, in contest XML, contest text, or a text of one
// formula per line. Its error is about the whole file. A fault in one formula is left to that formula's Build.
func ReadProperties(b *budget.Budget, data []byte, index int, visit func(Property)) error {
	decoded, err := charset.NewReader(netfile.Guard(b, bytes.NewReader(data)))
	if err != nil {
		return err
	}
	in := bufio.NewReader(decoded)
	head, _ := in.Peek(in.Size()) // an error comes again at the next read
	s := &selection{budget: b, index: index, visit: visit}
	// A typed formula may start with <>, and XML may not.
	head = bytes.TrimSpace(head)
	if bytes.HasPrefix(head, []byte("<")) && !bytes.HasPrefix(head, []byte("<>")) {
		err = readXML(in, s)
	} else {
		err = readText(in, s)
	}
	switch {
	case err != nil:
		return err
	case s.count == 0:
		return errors.New("the file has no formulas")
	case index != All && !s.done():
		return NoSuchIndex(index, s.count)
	}
	return nil
}

// NoSuchIndex is the error for an index outside a list of formulas.
func NoSuchIndex(index, count int) error {
	return fmt.Errorf("there is no formula %d: the index runs from 0 to %d", index, count-1)
}

func readText(in io.Reader, s *selection) error {
	var whole strings.Builder
	if _, err := io.Copy(&whole, in); err != nil {
		return err
	}
	text := whole.String()
	if strings.ContainsRune(text, 0) {
		return errors.New("this is not a text file")
	}
	if most := 10 * netfile.MaxFormulas; strings.Count(text, "\n") > most {
		return netfile.TooLarge("the file has more than %d lines", most)
	}
	lines := strings.Split(text, "\n")
	for i := 0; i < len(lines) && !s.done(); i++ {
		line := withoutComment(lines[i])
		if line == "" {
			continue
		}
		property := typed("", line, i+1)
		if startsProperty(lines[i]) {
			var err error
			if property, i, err = contestText(lines, i); err != nil {
				return err
			}
		}
		if err := s.offer(property); err != nil {
			return err
		}
	}
	return nil
}

func typed(id, text string, line int) Property {
	return Property{ID: id, Line: line, Build: func(names *syntax.Names) (*ltl.Formula, error) {
		return names.Parse(text, syntax.Definitions{})
	}}
}

// withoutComment trims a line. A comment starts at // or #, but not at #tokens or inside quotes.
func withoutComment(line string) string {
	quoted := false
	for i := 0; i < len(line); i++ {
		switch rest := line[i:]; {
		case rest[0] == '"':
			quoted = !quoted
		case quoted && rest[0] == '\\':
			i++
		case quoted || i > 0 && line[i-1] > ' ':
		case strings.HasPrefix(rest, "//") || rest[0] == '#' && !strings.HasPrefix(rest, "#tokens"):
			return strings.TrimSpace(line[:i])
		}
	}
	return strings.TrimSpace(line)
}

// startsProperty tells "Property ID" from a formula about a place of that name.
func startsProperty(line string) bool {
	words := strings.Fields(withoutComment(line))
	return len(words) >= 2 && words[0] == "Property" && (len(words) == 2 || strings.Contains(line, "is:"))
}

// contestText reads `Property ID "description" is: FORMULA end.` from lines[start], and returns its last line.
func contestText(lines []string, start int) (_ Property, last int, _ error) {
	id := strings.Fields(lines[start])[1]
	var formula []string
	first := 0
	for i := start; i < len(lines) && (i == start || !startsProperty(lines[i])); i++ {
		line := withoutComment(lines[i])
		if formula == nil {
			var found bool
			line, found = afterHeading(line)
			if !found {
				continue
			}
		}
		line, ends := strings.CutSuffix(line, "end.")
		formula = append(formula, line)
		if first == 0 && line != "" {
			first = i + 1
		}
		if ends {
			return typed(id, strings.Join(formula, " "), max(first, start+1)), i, nil
		}
	}
	return Property{}, 0, netfile.Errorf(start+1, "property %s needs is: before its formula and end. after it", netfile.Quote(id))
}

// afterHeading returns what follows an is: that is outside quotes.
func afterHeading(line string) (string, bool) {
	quoted := false
	for i := range len(line) {
		quoted = quoted != (line[i] == '"')
		if !quoted && strings.HasPrefix(line[i:], "is:") {
			return line[i+len("is:"):], true
		}
	}
	return "", false
}
