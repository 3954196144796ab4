package script

import (
	"strings"
	"unicode/utf8"

	"enpac/internal/lazy"
)

// Word is an argument, with its quotes taken off and its variables expanded.
type Word struct {
	Span
	Value string
}

// Is reports whether the word is the keyword, in any letter case.
func (w Word) Is(keyword string) bool { return strings.EqualFold(w.Value, keyword) }

// Option is an argument of the form key=value.
type Option struct{ Key, Value Word }

// Fields cuts s at white space outside quotes. It never fails, so it serves for formulas
// and for half-typed text.
func (c Cell) Fields(s Span) []Span {
	var fields []Span
	for s = c.Trim(s); s.Start < s.End; s = c.Trim(s) {
		text := c.Raw(s)
		length := 0
		for length < len(text) {
			r, size := utf8.DecodeRuneInString(text[length:])
			if isSpace(r) {
				break
			}
			length += max(literalLength(text, length), size)
		}
		fields = append(fields, Span{s.Start, s.Start + length})
		s.Start += length
	}
	return fields
}

// CutKey splits a field of the form key=value, whose key is a plain name.
func (c Cell) CutKey(field Span) (key Word, value Span, ok bool) {
	text := c.Raw(field)
	length := nameLength(text)
	if length == 0 || !strings.HasPrefix(text[length:], "=") {
		return Word{}, Span{}, false
	}
	key = Word{Span{field.Start, field.Start + length}, text[:length]}
	return key, Span{key.End + 1, field.End}, true
}

// Arguments reads s as words and key=value options, in any order.
// White space may stand around the = and after a comma in a value.
func (c Cell) Arguments(s Span) (words []Word, options []Option, err error) {
	for s = c.Trim(s); s.Start < s.End; s = c.Trim(s) {
		key := Word{Span: Span{s.Start, s.Start + nameLength(c.Raw(s))}}
		key.Value = c.Raw(key.Span)
		rest := c.Trim(Span{key.End, s.End})
		isOption := key.Value != "" && strings.HasPrefix(c.Raw(rest), "=")
		var word Word
		if isOption {
			word, err = c.OptionValue(key, Span{rest.Start + 1, s.End})
			options = append(options, Option{key, word})
		} else {
			word, err = c.Word(s)
			words = append(words, word)
		}
		if err != nil {
			return nil, nil, err
		}
		s.Start = word.End
	}
	return words, options, nil
}

// OptionValue reads the value of a key from the start of what comes after it. A list goes on after a comma.
func (c Cell) OptionValue(key Word, after Span) (Word, error) {
	s := c.Trim(after)
	if _, _, nextOption := c.CutKey(s); s.Start == s.End || nextOption && s.Start > after.Start {
		return Word{}, Span{key.Start, after.Start}.Errorf("%s= needs a value", key.Value)
	}
	value, err := c.Word(s)
	for err == nil && strings.HasSuffix(c.Raw(value.Span), ",") {
		s = c.Trim(Span{value.End, s.End})
		if _, _, nextOption := c.CutKey(s); nextOption || s.Start == s.End {
			return Word{}, Span{value.End - 1, value.End}.Errorf("something must follow this comma")
		}
		var next Word
		next, err = c.Word(s)
		value = Word{value.To(next.Span), value.Value + next.Value}
	}
	return value, err
}

// Word reads the word at the start of s. A backslash is an ordinary character, as in a Windows
// path, and nothing expands between single quotes.
func (c Cell) Word(s Span) (Word, error) {
	text := c.Raw(s)
	var value strings.Builder
	i, opened, closing := 0, 0, ""
	for i < len(text) {
		r, size := utf8.DecodeRuneInString(text[i:])
		if r == '\n' || closing == "" && isSpace(r) && !withinArguments(text[:i], text[i:]) {
			break
		}
		switch open, closes := quoteAt(text, i); {
		case closing != "" && strings.HasPrefix(text[i:], closing):
			closing = ""
		case closing == "" && open != "":
			opened, closing = i, closes
		case r == '$' && closing != "'":
			expanded, length, err := c.variable(Span{s.Start + i, s.End})
			if err != nil {
				return Word{}, err
			}
			value.WriteString(expanded)
			size = length
		default:
			value.WriteString(text[i : i+size])
		}
		i += size
	}
	if closing != "" {
		return Word{}, c.Trim(Span{s.Start + opened, s.Start + i}).Errorf("this quotation is not closed")
	}
	return Word{Span{s.Start, s.Start + i}, value.String()}, nil
}

var (
	argumentsStart = lazy.Regexp(`\([\pL\d_=,. -]*$`)
	argumentsEnd   = lazy.Regexp(`^[\pL\d_=,. -]*\)`)
)

// withinArguments reports whether a space stands in the brackets of a source, as in grid(W=2, H=3).
func withinArguments(before, after string) bool {
	const longest = 200
	return argumentsStart().MatchString(before[max(0, len(before)-longest):]) && argumentsEnd().MatchString(after[:min(len(after), longest)])
}

// Quote returns how to type value as one word.
func Quote(value string) string {
	if value != "" && !strings.ContainsFunc(value, isSpace) && !strings.ContainsAny(value, `"'“$#=`) {
		return value
	}
	value = strings.ReplaceAll(value, "$", "$$")
	if strings.Contains(value, `"`) {
		return "“" + value + "”"
	}
	return `"` + value + `"`
}
