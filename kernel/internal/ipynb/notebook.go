// Package ipynb executes notebooks without Jupyter, and writes them as .ipynb and as HTML.
package ipynb

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// object is a JSON object whose members stay as they were read unless they are set,
// so that what other tools keep in a notebook survives.
type object map[string]json.RawMessage

func (o object) set(key string, value any) {
	var data bytes.Buffer
	if err := newEncoder(&data).Encode(value); err != nil {
		panic(err) // only strings, numbers and JSON that was parsed before are set
	}
	o[key] = data.Bytes()
}

// newEncoder writes JSON as Jupyter does, so that saving there again makes no diff.
func newEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder
}

// lines is text that a notebook stores as one string or as a list of lines.
type lines string

func (l *lines) UnmarshalJSON(data []byte) error {
	parts := make([]string, 1)
	if json.Unmarshal(data, &parts[0]) != nil {
		if err := json.Unmarshal(data, &parts); err != nil {
			return errors.New("a cell's source is neither text nor a list of lines")
		}
	}
	*l = lines(strings.Join(parts, ""))
	return nil
}

func splitLines(text string) []string {
	return slices.AppendSeq([]string{}, strings.Lines(text))
}

// Notebook is a notebook of format 4.
type Notebook struct {
	name     string
	fields   object
	metadata object
	cells    []*cell
	kernel   kernelChoice
	// hash is the SHA-256 of the file that was parsed.
	hash [sha256.Size]byte
	// params and environment are those of the last Execute.
	params      map[string]string
	environment []*output
}

type kernelChoice struct{ Name, Language string }

type cell struct {
	Type        string `json:"cell_type"`
	Source      lines
	Metadata    struct{ Tags []string }
	Attachments map[string]map[string]json.RawMessage

	fields  object
	count   int
	outputs []*output
}

func (c *cell) tagged(tag string) bool { return slices.Contains(c.Metadata.Tags, tag) }

// Parse reads a notebook. Errors call it name.
func Parse(name string, data []byte) (*Notebook, error) {
	n, err := parse(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	n.name, n.hash = name, sha256.Sum256(data)
	return n, nil
}

func parse(data []byte) (*Notebook, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return nil, err
	}
	for number, line := range bytes.Split(data, []byte("\n")) {
		if !utf8.Valid(line) {
			return nil, fmt.Errorf("line %d: the text is not UTF-8, as a notebook must be", number+1)
		}
	}
	var head struct {
		Format int `json:"nbformat"`
	}
	var body struct {
		Cells    []*cell
		Metadata struct{ Kernelspec kernelChoice }
	}
	var raw struct {
		Cells    []object
		Metadata object
	}
	n := new(Notebook)
	for _, view := range []any{&head, &body, &raw, &n.fields} {
		if err := json.Unmarshal(data, view); err != nil {
			return nil, explain(data, err)
		}
	}
	switch {
	case head.Format != 0 && head.Format != 4:
		return nil, fmt.Errorf("this is a notebook of format %d, not 4: open it in Jupyter and save it", head.Format)
	case head.Format == 0 || body.Cells == nil:
		return nil, errors.New("this is not a notebook: it needs nbformat and cells")
	}
	for i, c := range body.Cells {
		if c == nil || c.Type == "" || raw.Cells[i]["source"] == nil {
			return nil, fmt.Errorf("cell %d needs a cell_type and a source", i+1)
		}
		c.fields = raw.Cells[i]
	}
	if raw.Metadata == nil {
		raw.Metadata = object{}
	}
	n.cells, n.kernel, n.metadata = body.Cells, body.Metadata.Kernelspec, raw.Metadata
	return n, nil
}

func explain(data []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(data[:min(int(offset), len(data))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: this is not a notebook's JSON: %w", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("line %d: this is not a notebook: no JSON %s belongs here", line(wrong.Offset), wrong.Value)
	}
	return err
}

// WriteJSON writes the notebook as .ipynb.
func (n *Notebook) WriteJSON(w io.Writer) error {
	cells := make([]object, len(n.cells))
	for i, c := range n.cells {
		cells[i] = c.fields
	}
	n.fields.set("cells", cells)
	n.fields.set("metadata", n.metadata)
	return newEncoder(w).Encode(n.fields)
}
