package session

import (
	"context"
	"errors"
	"strings"

	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// assertionError is a verdict other than the one that assert or refute demands.
type assertionError struct{ message string }

func (e *assertionError) Error() string { return e.message }

// at gives an error a place in the cell, unless it has one.
func at(span script.Span, err error) error {
	if _, placed := errors.AsType[*script.Error](err); placed || err == nil {
		return err
	}
	return &script.Error{Span: span, Err: err}
}

// failure makes a command's error the cell's. It points at the whole command if at nothing in it.
func failure(ctx context.Context, code string, span script.Span, err error) *jupyter.Error {
	name, message := "Error", err.Error()
	if placed, ok := errors.AsType[*script.Error](err); ok {
		span = placed.Span
	}
	if _, ok := errors.AsType[*assertionError](err); ok {
		name = "AssertionError"
	}
	if ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, context.Cause(ctx))) {
		name, message = "Interrupted", "the cell was interrupted"
	}
	return &jupyter.Error{Name: name, Value: message, Traceback: render.Traceback(name, message, code, span.Start, span.End)}
}

// unknown is the error for a word that is none of the known ones.
func unknown(word script.Word, what string, known []string) error {
	const mostListed = 40
	if near := nearest(word.Value, known); near != "" {
		return word.Errorf("there is no %s called %q; did you mean %s?", what, word.Value, script.Quote(near))
	}
	if len(known) == 0 || len(known) > mostListed {
		return word.Errorf("there is no %s called %q", what, word.Value)
	}
	return word.Errorf("there is no %s called %q: write one of %s", what, word.Value, strings.Join(namesOf(known, script.Quote), ", "))
}

// nearest returns the known word for which typed is most likely a slip, or a shorter or longer form, or "".
func nearest(typed string, known []string) string {
	typed = strings.ToLower(render.Clip(typed, 200))
	best, bestSlips := "", max(len(typed)/3, 1)+1
	for _, word := range known {
		lower := strings.ToLower(render.Clip(word, 200))
		count := slips(typed, lower)
		if min(len(typed), len(lower)) >= 3 && (strings.HasPrefix(lower, typed) || strings.HasPrefix(typed, lower)) {
			count = min(count, max(len(typed)/3, 1))
		}
		if count < bestSlips && count < len(typed) {
			best, bestSlips = word, count
		}
	}
	return best
}

// slips counts the letters to add, drop, change or swap to turn a into b.
func slips(a, b string) int {
	table := make([][]int, len(a)+1)
	for i := range table {
		table[i] = make([]int, len(b)+1)
		for j := range table[i] {
			switch {
			case i == 0 || j == 0:
				table[i][j] = i + j
			case a[i-1] == b[j-1]:
				table[i][j] = table[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				table[i][j] = 1 + min(table[i-2][j-2], table[i-1][j], table[i][j-1])
			default:
				table[i][j] = 1 + min(table[i-1][j-1], table[i-1][j], table[i][j-1])
			}
		}
	}
	return table[len(a)][len(b)]
}
