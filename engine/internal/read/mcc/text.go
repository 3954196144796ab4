package mcc

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode"

	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/lola"
	"enpac/engine/internal/read/netfile"
)

func readText(in io.Reader, file File, s *selection) error {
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
	if !slices.ContainsFunc(lines, startsProperty) {
		pieces, err := lola.Tasks(s.budget, file.Name, text, file.Names)
		if err != nil || pieces != nil {
			return cmp.Or(err, s.offerPieces(pieces, 0, (*syntax.Names).ParseLoLA))
		}
	}
	for start := 0; start < len(lines) && !s.done(); {
		end := start
		for end < len(lines) && !startsProperty(lines[end]) {
			lines[end] = withoutComment(lines[end])
			end++
		}
		pieces, err := file.Names.Split(s.budget, lines[start:end])
		if err == nil {
			err = s.offerPieces(pieces, start, parseTyped)
		}
		if err != nil || end == len(lines) || s.done() {
			return err
		}
		property, last, err := contestText(lines, end)
		if err == nil {
			err = s.offer(property)
		}
		if err != nil {
			return err
		}
		start = last + 1
	}
	return nil
}

// A grammar reads the text of one formula.
type grammar func(*syntax.Names, string) (syntax.Query, error)

func parseTyped(names *syntax.Names, text string) (syntax.Query, error) {
	return names.ParseQuery(text, syntax.Definitions{})
}

// offerPieces offers the formulas of a part of the file, which has so many lines before it.
func (s *selection) offerPieces(pieces []syntax.Piece, linesBefore int, parse grammar) error {
	for i := 0; i < len(pieces) && !s.done(); i++ {
		if err := s.offer(fromText("", pieces[i].Text, linesBefore+pieces[i].Line, parse)); err != nil {
			return err
		}
	}
	return nil
}

// fromText returns the property whose text starts on the line. Its error names the line of the fault.
func fromText(id, text string, line int, parse grammar) Property {
	return Property{ID: id, Line: line, Lasting: true, Build: func(names *syntax.Names) (syntax.Query, error) {
		q, err := parse(names, text)
		if fault, ok := errors.AsType[*syntax.Error](err); ok {
			err = &netfile.Error{Line: line + strings.Count(text[:fault.Start], "\n"), Err: err}
		}
		return q, err
	}}
}

// withoutComment trims the end of a line. A comment starts at // or #, but not at #tokens or inside quotes.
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
			return strings.TrimRightFunc(line[:i], unicode.IsSpace)
		}
	}
	return strings.TrimRightFunc(line, unicode.IsSpace)
}

// startsProperty tells "Property ID" from a formula about a place of that name.
func startsProperty(line string) bool {
	if !strings.Contains(line, "Property") {
		return false
	}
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
			return fromText(id, strings.Join(formula, " "), max(first, start+1), parseTyped), i, nil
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
