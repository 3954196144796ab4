package plots

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"enpac/internal/drawing"
	"enpac/plots/internal/chart"
)

// Figure is a finished chart.
type Figure struct{ picture *drawing.Picture }

func newFigure(description string, o Options, defaultWidth float64, groups ...chart.Group) (*Figure, error) {
	c := chart.Chart{
		Title: o.title, Groups: groups, Grey: o.grey,
		Width: cmp.Or(o.width, defaultWidth), Height: o.height, FontSize: cmp.Or(o.font, 8),
	}
	drawn, err := c.Draw()
	if err != nil {
		return nil, err
	}
	drawn.Description = drawing.Clean(description)
	return &Figure{drawn}, nil
}

// String says in one line what the figure shows.
func (f *Figure) String() string { return f.picture.Description }

// FigureFormats lists the formats of Figure.Write.
func FigureFormats() []string { return []string{"pdf", "svg", "png", "eps"} }

// Write writes the figure in one of the FigureFormats, which may be given as a file's extension.
func (f *Figure) Write(w io.Writer, format string) error {
	var file []byte
	var err error
	switch formatName(format) {
	case "pdf":
		file, err = f.picture.PDF()
	case "svg":
		file, err = f.picture.SVG(1)
	case "png":
		// IEEE asks for 600 dots per inch in line art. A poster gets fewer, to bound the memory.
		const dotsPerInch, mostDots = 600, 4400
		file, err = f.picture.PNG(min(dotsPerInch, int(mostDots*inch/max(f.picture.Width, f.picture.Height))))
	case "eps":
		file, err = f.picture.EPS()
	default:
		err = unknownFormat("a figure", format, FigureFormats())
	}
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

func formatName(extension string) string { return strings.ToLower(strings.TrimPrefix(extension, ".")) }

func unknownFormat(what, format string, formats []string) error {
	return fmt.Errorf("%s cannot be written as %q: its formats are %s", what, format, strings.Join(formats, ", "))
}

// Picture is a figure for a screen. One of SVG and PNG is set.
type Picture struct {
	SVG string
	PNG []byte
	// Width is in CSS pixels.
	Width int
}

// Inline returns the figure enlarged for a notebook: as SVG, or as PNG if it has so many points that SVG would be large.
func (f *Figure) Inline() (Picture, error) {
	const pixelsPerInch, mostPixels, mostSegments = 96, 900, 6000
	zoom := min(1.4, mostPixels*inch/pixelsPerInch/f.picture.Width)
	inline := Picture{Width: int(math.Round(f.picture.Width / inch * pixelsPerInch * zoom))}
	if f.picture.Segments() <= mostSegments {
		svg, err := f.picture.SVG(zoom)
		inline.SVG = string(svg)
		return inline, err
	}
	var err error
	inline.PNG, err = f.picture.PNG(int(1.5 * pixelsPerInch * zoom))
	return inline, err
}

// looksOf gives each name a look. One that is in fixed has the same in every figure, and the others take what is left.
func looksOf(names, fixed []string) []int {
	looks := make([]int, len(names))
	for i, name := range names {
		looks[i] = slices.Index(fixed, name)
	}
	for i := range looks {
		// The looks of the first three stay theirs, even in a figure without them.
		for free := 3; looks[i] < 0; free++ {
			if !slices.Contains(looks, free) {
				looks[i] = free
			}
		}
	}
	return looks
}

func presetLooks() []string { return []string{"dyn", "drw", "hba", "enpac", "best", "dyn+drw", "ori"} }

// counted writes a number with its noun.
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
