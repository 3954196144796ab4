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
	"enpac/plots/internal/runs"
)

// Figure is a finished chart.
type Figure struct {
	picture *drawing.Picture
	groups  []chart.Group
	remarks []string
}

func (r *request) figure(description string, defaultWidth float64, groups ...chart.Group) (*Figure, error) {
	c := chart.Chart{
		Title: r.title, Groups: groups, Legend: cmp.Or(r.legend, chart.Below), Grey: r.grey,
		Width: cmp.Or(r.width, defaultWidth), Height: r.height, FontSize: r.fontSize(),
	}
	drawn, err := c.Draw()
	if err != nil {
		return nil, err
	}
	if outside := pointsOutside(groups); outside > 0 {
		r.remarks = append(r.remarks, "The limits of the axes hide "+counted(outside, "point")+".")
	}
	drawn.Description = drawing.Clean(description)
	return &Figure{drawn, groups, r.remarks}, nil
}

// measureAxis is chart.NewAxis for the values of a measure.
func measureAxis(m runs.Measure, values []float64, reach float64, limit string) chart.Axis {
	axis := chart.NewAxis(values, reach, limit)
	axis.Whole = m == runs.States
	return axis
}

// Remarks tell the author what the figure leaves out. They are not drawn.
func (f *Figure) Remarks() []string { return slices.Clone(f.remarks) }

// String says in one line what the figure shows.
func (f *Figure) String() string { return f.picture.Description }

// FigureFormats lists the formats of Figure.Write. Both tikz and tex are TikZ, and csv has the figure's points.
func FigureFormats() []string { return []string{"pdf", "svg", "png", "eps", "tikz", "tex", "csv"} }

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
	case "tikz", "tex":
		file, err = f.picture.TikZ()
	case "csv":
		file = []byte(pointsTable(f.groups).CSV())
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
	const mostSegments = 6000
	zoom := f.screenZoom()
	inline := Picture{Width: int(math.Round(f.picture.Width / inch * pixelsPerInch * zoom))}
	if f.picture.Segments() <= mostSegments {
		svg, err := f.picture.SVG(zoom)
		inline.SVG = string(svg)
		return inline, err
	}
	var err error
	inline.PNG, err = f.Preview()
	return inline, err
}

// Preview returns the figure as a PNG that suits the width that Inline gives.
func (f *Figure) Preview() ([]byte, error) {
	return f.picture.SmallPNG(int(1.5 * pixelsPerInch * f.screenZoom()))
}

const pixelsPerInch = 96

func (f *Figure) screenZoom() float64 {
	const mostPixels = 900
	return min(1.4, mostPixels*inch/pixelsPerInch/f.picture.Width)
}

// counted writes a number with its noun.
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
