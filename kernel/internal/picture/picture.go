// Package picture draws nets, automata, encodings, invariants, state spaces and runs.
//
// Each picture has a plain-text form and a cap on its size, and all text that comes in stays text.
package picture

import (
	"html"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

// Picture is a drawing between a heading and notes.
type Picture struct {
	heading, notes render.Block
	// drawing is nil if the subject is too large, or there is nothing to draw.
	drawing *scene.Scene
	// text stands for the drawing where no image can be shown. It is empty if the notes say it all.
	text string
	// toDrawLess, if it is not empty, says how to get a drawing that is less wide.
	toDrawLess string
	// filesOnly keeps the drawing out of the notebook, where the notes show the same.
	filesOnly bool
	// exports write the subject for other tools, by the extension of the file.
	exports map[string]func() string
}

// Outputs returns the picture as a cell shows it. The drawing is an output of its own,
// so that an export that takes its PNG keeps the text around it.
func (p *Picture) Outputs() ([]jupyter.Bundle, error) {
	if p.drawing == nil || p.filesOnly {
		return []jupyter.Bundle{render.Stack(p.heading, p.notes).Bundle()}, nil
	}
	text := p.text
	if text == "" {
		text = "[a drawing, which save writes to a file]"
	}
	preview, err := p.drawing.Preview()
	if err != nil {
		return nil, err
	}
	outputs := []jupyter.Bundle{p.heading.Bundle(), {Text: text, SVG: p.drawing.SVG(), PNG: preview,
		Width: int(math.Ceil(p.drawing.Bounds().Size().X)), Description: p.drawing.Description}}
	if notes := render.Stack(p.notes, p.remarkOnSize()); notes.Text != "" {
		outputs = append(outputs, notes.Bundle())
	}
	return outputs, nil
}

// remarkOnSize tells how to read a drawing whose text gets too small at the width of a page.
func (p *Picture) remarkOnSize() render.Block {
	if p.drawing.Bounds().Size().X <= 1.5*scene.PageWidth {
		return render.Block{}
	}
	return render.Hint(strings.TrimSuffix("Shrunk to fit. `save FILE.svg` writes it at full size, and "+p.toDrawLess, ", and ") + ".")
}

// WithNotes returns the picture with further notes below its own.
func (p *Picture) WithNotes(notes render.Block) *Picture {
	longer := *p
	longer.notes = render.Stack(p.notes, notes)
	return &longer
}

// Drawn reports whether the picture has a drawing, and so can be saved as an image.
func (p *Picture) Drawn() bool { return p.drawing != nil }

// Formats are the extensions of the files that Save can write.
func (p *Picture) Formats() []string {
	formats := append([]string{"html", "txt"}, slices.Sorted(maps.Keys(p.exports))...)
	if p.drawing == nil {
		return formats
	}
	return append(scene.Formats(), formats...)
}

// Save writes the picture in one of its Formats.
func (p *Picture) Save(w io.Writer, format string) error {
	var file string
	switch format {
	case "txt":
		file = render.Stack(p.heading, render.Block{Text: p.text}, p.notes).Text + "\n"
	case "html":
		title, _, _ := strings.Cut(p.heading.Text, "\n")
		file = "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"color-scheme\" content=\"light dark\"><title>" +
			html.EscapeString(title) + "</title></head>\n<body style=\"font:14px sans-serif\">\n" + p.heading.HTML
		if p.drawing != nil && !p.filesOnly {
			file += "<style>svg{max-width:100%;height:auto}</style>" + p.drawing.SVG()
		}
		file += p.notes.HTML + "\n</body></html>\n"
	default:
		if p.exports[format] == nil {
			return p.drawing.Save(w, format)
		}
		file = p.exports[format]()
	}
	_, err := io.WriteString(w, file)
	return err
}

// described returns an empty scene that the heading describes.
func described(heading render.Block) *scene.Scene {
	title, _, _ := strings.Cut(heading.Text, "\n")
	return &scene.Scene{Description: title}
}

// listed joins at most so many of count items, and counts the others.
func listed(count, most int, separator string, item func(i int) string) string {
	var parts []string
	for i := range min(count, most) {
		parts = append(parts, item(i))
	}
	if count > most {
		parts = append(parts, "… "+render.Number(count-most)+" more")
	}
	return strings.Join(parts, separator)
}

// someOf lists at most so many of the nodes.
func someOf(nodes []int, most int, names []string) string {
	return listed(len(nodes), most, ", ", func(i int) string { return render.Clip(names[nodes[i]], longestName) })
}

// longestName is where a name is cut in a table. In a drawing it is cut at longestLabel.
const longestName, longestLabel = 60, 30

// foldedTable puts the first rows of a table behind its title, which is open if they are few.
func foldedTable(title string, columns []render.Column, count int, row func(i int) []render.Inline) render.Block {
	const mostOpen, mostRows = 12, 200
	if count == 0 {
		return render.Block{}
	}
	var rows [][]render.Inline
	for i := range min(count, mostRows) {
		rows = append(rows, row(i))
	}
	return render.Fold(render.Plain(title), count <= mostOpen, render.Stack(render.Table(columns, rows), render.AndMore(count-mostRows)))
}

func titles(names ...string) []render.Column {
	columns := make([]render.Column, len(names))
	for i, name := range names {
		columns[i].Title = name
	}
	return columns
}

// legend is a faint line of remarks.
func legend(remarks ...string) render.Block {
	return render.Line(render.Faint(strings.Join(remarks, " · ")))
}

// wrapped breaks words into lines of about so many characters.
func wrapped(words []string, separator string, width int) []string {
	var lines []string
	for _, word := range words {
		if last := len(lines) - 1; last >= 0 && len([]rune(lines[last]+separator+word)) <= width {
			lines[last] += separator + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
