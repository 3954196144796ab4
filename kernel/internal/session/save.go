package session

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"enpac/kernel/internal/atomicfile"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// product is something that a command has made and that save can write.
type product struct {
	// kind is one word, such as figure.
	kind string
	// formats are file extensions in lower case, without the dot.
	formats []string
	// byKindOnly are those of the formats that save writes only if it is told the kind.
	byKindOnly []string
	write      func(ctx context.Context, w io.Writer, format string) error
	// leftOut, unless it is nil, says what a file of the format lacks.
	leftOut func(ctx context.Context, format string) (render.Block, error)
}

// made offers p to save, in the place of the last product of its kind.
func (s *state) made(p product) {
	s.products = append(withoutKind(s.products, p.kind), p)
}

func withoutKind(products []product, kind string) []product {
	return slices.DeleteFunc(slices.Clone(products), func(p product) bool { return p.kind == kind })
}

func (s *state) productKinds() []string {
	return namesOf(s.products, func(p product) string { return p.kind })
}

func runSave(c *call) error {
	args, err := c.arguments(1, "the file")
	if err != nil {
		return err
	}
	if len(c.products) == 0 {
		return c.head.Errorf("there is nothing to save yet: load a net, or make an experiment, a figure or a table")
	}
	file := args.words[len(args.words)-1]
	format := strings.ToLower(strings.TrimPrefix(filepath.Ext(file.Value), "."))
	candidates, kindNamed := c.products, len(args.words) == 2
	if kindNamed {
		i := slices.IndexFunc(c.productKinds(), args.words[0].Is)
		if i < 0 {
			return args.words[0].Errorf("there is no %s to save: name one of %s, or quote a path that has spaces",
				args.words[0].Value, strings.Join(c.productKinds(), ", "))
		}
		candidates = candidates[i : i+1]
	}
	for i, p := range slices.Backward(candidates) {
		if slices.Contains(p.formats, format) && (kindNamed || !slices.Contains(p.byKindOnly, format)) {
			if err := c.save(p, file, format); err != nil {
				return at(file.Span, err)
			}
			if newer := candidates[i+1:]; len(newer) > 0 {
				c.show(passedOver(newer, file.Value, format))
			}
			return nil
		}
	}
	return noFormat(candidates, file, format)
}

// passedOver says how to save the newest product, and any other of the newer ones that has the format.
func passedOver(newer []product, file, format string) render.Block {
	var lines []render.Block
	for i, p := range slices.Backward(newer) {
		var remark string
		switch {
		case slices.Contains(p.formats, format):
			remark = "The " + p.kind + " is newer. To save that, write"
		case i == len(newer)-1:
			remark = "The " + p.kind + " is newer, but cannot be saved as ." + format + ". To save that, write"
		default:
			continue
		}
		lines = append(lines, render.Line(render.Plain(remark), render.Code(p.command(file, format))))
	}
	return render.Stack(lines...)
}

// command returns the line that saves p under the file's name, with another extension if p lacks the format.
func (p product) command(file, format string) string {
	if !slices.Contains(p.formats, format) {
		file = strings.TrimSuffix(file, filepath.Ext(file)) + "." + p.formats[0]
	}
	return "save " + p.kind + " " + script.Quote(file)
}

// noFormat explains why none of the candidates is written to the file.
func noFormat(candidates []product, file script.Word, format string) error {
	var offers []string
	for _, p := range slices.Backward(candidates) {
		if slices.Contains(p.byKindOnly, format) {
			return file.Errorf("a bare .%s means a table, and there is none: for the %s, write %s", format, p.kind, p.command(file.Value, format))
		}
		offers = append(offers, "the "+p.kind+" as ."+strings.Join(p.formats, " ."))
	}
	if format == "hoa" {
		offers = append(offers, "show buchi FORMULA makes an automaton for .hoa")
	}
	return file.Errorf("the extension of %s names no format for what there is to save: %s", file.Value, strings.Join(offers, "; "))
}

func (c *call) save(p product, file script.Word, format string) error {
	path, err := c.path(file.Value)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(c.journals, func(journal string) bool { return sameFile(journal, path) }) {
		return file.Errorf("%s is the journal of a compare, and may hold other runs: save to another file", file.Value)
	}
	if err := atomicfile.Write(path, func(w io.Writer) error { return p.write(c.ctx, w, format) }); err != nil {
		return err
	}
	var lack render.Block
	if p.leftOut != nil {
		lack, err = p.leftOut(c.ctx, format)
	}
	c.show(render.Line(render.Plain("Saved the "+p.kind+" as"), render.Code(file.Value)), lack)
	return err
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}
