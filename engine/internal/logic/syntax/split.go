package syntax

// This file cuts a file of formulas into the single ones.
//
// A line is a formula, unless it cannot end there or the next cannot start one. Any doubt joins the lines:
// the worst that joining can do is cause an error, while a fragment would get a verdict of its own.

import (
	"errors"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
)

// Piece is the text of one formula in a file, which starts on Line, counted from 1.
type Piece struct {
	Text string
	Line int
}

// lineShape is what decides whether a line belongs with those around it.
type lineShape struct {
	// continues is set if the line cannot start a formula, and unfinished if it cannot end one.
	continues, unfinished bool
	// opens and closes count the brackets that have no partner on the line.
	opens, closes int
	// ends lists the offsets of the semicolons outside the line's brackets.
	ends []int
}

// Split returns the formulas in lines, which have no comments. A semicolon ends a formula too.
func (n *Names) Split(b *budget.Budget, lines []string) ([]Piece, error) {
	const byteCost = 30
	meter := b.Meter(byteCost)
	defer meter.Close()
	// starts lists the first line of each formula so far, and open the line of each bracket that is not closed yet.
	var starts, open []int
	ends := map[int][]int{}
	unfinished := false
	for i, line := range lines {
		if strings.TrimSpace(line) == "" {
			continue
		}
		shape := (&parser{text: line, names: n}).shape(meter)
		if meter.Err() != nil {
			return nil, meter.Err()
		}
		if starts == nil || !unfinished && !shape.continues {
			starts = append(starts, i)
		}
		// Only a bracket that is closed joins lines, so one that is forgotten costs one formula and not the rest.
		if closed := min(shape.closes, len(open)); closed > 0 {
			for starts[len(starts)-1] > open[len(open)-closed] {
				starts = starts[:len(starts)-1]
			}
			open = open[:len(open)-closed]
		}
		open = append(open, slices.Repeat([]int{i}, shape.opens)...)
		if shape.ends != nil {
			ends[i] = shape.ends
		}
		unfinished = shape.unfinished
	}
	var pieces []Piece
	for k, start := range starts {
		end := len(lines)
		if k+1 < len(starts) {
			end = starts[k+1]
		}
		// Only a formula on one line is cut at semicolons. In a longer one they could be within brackets.
		text := strings.TrimSpace(strings.Join(lines[start:end], "\n"))
		if ends[start] == nil || strings.Contains(text, "\n") {
			pieces = append(pieces, Piece{text, start + 1})
			continue
		}
		from := 0
		for _, to := range append(ends[start], len(lines[start])) {
			if part := strings.Trim(lines[start][from:to], "; \t"); part != "" {
				pieces = append(pieces, Piece{part, start + 1})
			}
			from = to
		}
	}
	return pieces, nil
}

// shape scans the parser's text, which is one line.
func (p *parser) shape(meter *budget.Meter) (shape lineShape) {
	var first, second, beforeLast, last token
	compares := false
	for offset := 0; ; {
		t, err := p.scan(offset)
		if fault, failed := errors.AsType[*Error](err); failed {
			// An unknown sign is most likely an operator.
			t = token{span: span{fault.Start, fault.End}, kind: symbolToken, means: "&"}
			if wordLength(p.text[t.start:]) > 0 || p.text[t.start] == '"' {
				t.means = ""
			}
		}
		if t.kind == endToken || !meter.Spend(t.end-offset) {
			break
		}
		if offset == 0 {
			first = t
		} else if second.kind == endToken {
			second = t
		}
		beforeLast, last, offset = last, t, t.end
		switch {
		case t.is("(", "["):
			shape.opens++
		case t.is(")", "]") && shape.opens > 0:
			shape.opens--
		case t.is(")", "]"):
			shape.closes++
		case t.is(";") && shape.opens == 0:
			shape.ends = append(shape.ends, t.start)
		}
		compares = compares || t.inSum() && !t.is("+", "-", "*")
	}
	// Of the lines that start with a sign, only one such as -p <= 3, at the margin, stands by itself.
	negative := first.is("-") && first.start == 0 && compares && p.text[first.end] != ' '
	// A word may be an operator that is misspelt or not known, if it stands where no operand can.
	afterOperand := beforeLast.kind != endToken && !p.needsMore(beforeLast) && !isOperatorRun(beforeLast.text)
	alone := first == last && !p.names.Has(first.text) && !strings.Contains(first.text, "[")
	shape.continues = !first.startsOperand() && !negative || p.mayBeInfix(first) && !p.isBinder(first) && (alone || second.startsOperand())
	shape.continues = shape.continues && !startsBound(p.text)
	shape.unfinished = p.needsMore(last) || p.mayBeInfix(last) && (alone || afterOperand)
	return shape
}

// needsMore reports whether no formula can end with the token.
func (p *parser) needsMore(t token) bool {
	if t.kind == wordToken && t.means == "" && !p.names.places.has(t.text) {
		return isOperatorRun(t.text) || t.text == "never" || t.text == "fires" || functions[strings.ToLower(t.text)] != ""
	}
	return !t.is("", ")", "]", "?", ";", "true", "false", "deadlock", "INITIAL", "oo")
}

// mayBeInfix reports whether the token is an unknown word, or a place that is spelt like an operator.
func (p *parser) mayBeInfix(t token) bool {
	if t.kind != wordToken || t.means != "" || isOperatorRun(t.text) {
		return false
	}
	return !p.names.places.has(t.text) || englishWords[strings.ToLower(t.text)] != "" || otherCapitals[t.text] != ""
}
