package lola

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/netfile"
)

// Tasks returns the formulas of a file of LoLA's, for syntax.ParseLoLA, or nil if it is some other file of formulas.
//
// The two kinds overlap, and differ in what a # and a line break mean. A file is LoLA's if it starts as only those do,
// or shows two of three signs: its extension, one of LoLA's words, and that it all keeps to LoLA's grammar.
func Tasks(b *budget.Budget, name, text string, names *syntax.Names) ([]syntax.Piece, error) {
	first, _, _ := strings.Cut(netfile.FirstWord([]byte(text[:min(len(text), 4096)])), "(")
	certain := first == "FORMULA" && names.HasLoLAWord(first) || strings.HasPrefix(first, "{") || strings.HasPrefix(first, "/*")
	named := slices.Contains([]string{".formula", ".task"}, filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz")))
	const byteCost = 30
	meter := b.Meter(byteCost)
	defer meter.Close()
	hasWord, hasOurLine := false, false
	for line := range strings.Lines(text) {
		if !meter.Spend(len(line)) {
			return nil, meter.Err()
		}
		line = strings.TrimSpace(line)
		// LoLA would take a comment or <> p for the rest of a comparison on the line before.
		isOurs := strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//") || strings.HasPrefix(line, "<>")
		hasOurLine = hasOurLine || isOurs
		hasWord = hasWord || !isOurs && names.HasLoLAWord(line)
	}
	certain = certain || named && hasWord
	if !certain && (hasOurLine || !named && !hasWord) {
		return nil, nil
	}
	text, err := withoutComments([]byte(text))
	if err != nil {
		if !certain && !named {
			err = nil
		}
		return nil, err
	}
	pieces := cut(text, ";:")
	if len(pieces) > netfile.MaxFormulas {
		return nil, netfile.TooLarge("the file has more than %d formulas", netfile.MaxFormulas)
	}
	faulty := slices.ContainsFunc(pieces, func(p syntax.Piece) bool { return !meter.Spend(len(p.Text)) || !names.IsLoLA(p.Text) })
	if !faulty || meter.Err() != nil {
		return pieces, meter.Err()
	}
	if !certain {
		return nil, nil
	}
	// In a formula that is not LoLA's, a colon may be part of it, as in id:p.
	return cut(text, ";"), nil
}

// withoutComments blanks out the comments, and keeps the line breaks.
func withoutComments(text []byte) (string, error) {
	line := 1
	for i := 0; i < len(text); {
		length, hidesText := commentLength(text[i:])
		switch {
		case length < 0:
			return "", netfile.Errorf(line, "a comment is not closed")
		case hidesText:
			return "", netfile.Errorf(line, "the text between two comments would be left out, since %s", hiddenTextCause)
		}
		part := text[i : i+max(length, 1)]
		line += bytes.Count(part, []byte("\n"))
		for j := range length {
			if part[j] != '\n' {
				part[j] = ' '
			}
		}
		i += len(part)
	}
	return string(text), nil
}

// cut splits the text at the separators that stand outside brackets. The result is not nil.
func cut(text, separators string) []syntax.Piece {
	pieces := []syntax.Piece{}
	start, line, depth := 0, 1, 0
	for i := 0; i <= len(text) && len(pieces) <= netfile.MaxFormulas; i++ {
		switch {
		case i == len(text) || depth <= 0 && strings.IndexByte(separators, text[i]) >= 0:
			part := strings.TrimLeft(text[start:i], ": \t\n")
			if strings.TrimSpace(part) != "" {
				pieces = append(pieces, syntax.Piece{Text: part, Line: line + strings.Count(text[start:i-len(part)], "\n")})
			}
			line += strings.Count(text[start:i], "\n")
			start, depth = i+1, 0
		case text[i] == '(':
			depth++
		case text[i] == ')':
			depth--
		}
	}
	return pieces
}
