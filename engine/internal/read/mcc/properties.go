// Package mcc reads the formula files of the Model Checking Contest, and finds its instances.
//
// A formula is built only when it is asked for, so a fault or a huge size in one costs the others nothing.
package mcc

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/charset"
	"enpac/engine/internal/read/netfile"
)

// Property is a formula in a file. Its ID is empty if the file gives none.
type Property struct {
	ID          string
	Index, Line int
	// Build makes the formula about a net. It may be called only during the visit, unless it is Lasting.
	Build   func(*syntax.Names) (syntax.Query, error)
	Lasting bool
}

// File is a file of formulas.
type File struct {
	Name string
	Data []byte
	// Names are those of the net. In a text they tell a place from an operator, and so where a formula ends.
	Names *syntax.Names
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

// ReadProperties visits the formula with the index, or All, in contest XML, contest text, a task file of LoLA,
// or typed formulas. Its error is about the whole file. A fault in one formula is left to that formula's Build.
func ReadProperties(b *budget.Budget, file File, index int, visit func(Property)) error {
	decoded, err := charset.NewReader(netfile.Guard(b, bytes.NewReader(file.Data)))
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
		err = readText(in, file, s)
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
