package lola

import "bytes"

const hiddenTextCause = "LoLA's comment runs from the first { to the last } of a line: write /* */ to end it sooner"

// commentLength returns the length of the comment that text starts with: 0 if there is none, and -1 if it is not closed.
// It also reports whether the comment looks like two, with text between them that the author may have meant to count.
func commentLength(text []byte) (length int, hidesText bool) {
	if text[0] == '{' {
		return braceComment(text)
	}
	if !bytes.HasPrefix(text, []byte("/*")) {
		return 0, false
	}
	length = bytes.Index(text[len("/*"):], []byte("*/"))
	if length < 0 {
		return -1, false
	}
	return length + len("/**/"), false
}

// braceComment ends a comment at the last } of its line, as LoLA 2.0 does. What LoLA 2.0 would refuse,
// a comment that a later line closes, ends where its braces balance.
func braceComment(text []byte) (length int, hidesText bool) {
	line, rest, _ := bytes.Cut(text, []byte("\n"))
	length = bytes.LastIndexByte(line, '}') + 1
	depth := 0
	for _, c := range line[:length] {
		switch {
		case c == '{':
			depth++
		case c == '}':
			depth--
		case depth <= 0 && c > ' ':
			hidesText = true
		}
	}
	if length > 0 && depth <= 0 {
		return length, hidesText
	}
	if next := bytes.IndexAny(rest, "{}"); length > 0 && (next < 0 || rest[next] == '{') {
		return length, hidesText
	}
	return balanced(text), false
}

// balanced returns the length of the text up to the partner of the brace that it starts with, or -1.
func balanced(text []byte) int {
	depth := 0
	for i, c := range text {
		switch c {
		case '{':
			depth++
		case '}':
			depth--
		}
		if depth == 0 {
			return i + 1
		}
	}
	return -1
}
