package scene

import (
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

// Formats are the extensions of the files that Save can write.
func Formats() []string { return []string{"svg", "png", "pdf"} }

// Save writes the scene in one of the Formats.
func (s *Scene) Save(w io.Writer, format string) (err error) {
	const dotsPerInch, mostPixels = 192, 24e6
	var file []byte
	switch format {
	case "svg":
		file = []byte(s.SVG())
	case "pdf":
		file, err = s.printed().PDF()
	case "png":
		p := s.printed()
		file, err = p.PNG(resolution(p, dotsPerInch, mostPixels))
	default:
		err = fmt.Errorf("a picture cannot be written as %q", format)
	}
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// Preview returns a small PNG, for the readers of a notebook that show no SVG.
func (s *Scene) Preview() ([]byte, error) {
	const dotsPerInch, mostPixels = 144, 1.5e6
	p := s.printed()
	return p.SmallPNG(resolution(p, dotsPerInch, mostPixels))
}

// resolution lowers the dots per inch until the picture has at most so many pixels.
func resolution(p *drawing.Picture, dotsPerInch int, mostPixels float64) int {
	return max(min(dotsPerInch, int(72*math.Sqrt(mostPixels/(p.Width*p.Height)))), 1)
}

// SVG returns the scene as an image without scripts or a style sheet. Its text stays text.
func (s *Scene) SVG() string {
	var svg strings.Builder
	size := s.bounds.Size()
	width, height := number(math.Ceil(size.X)), number(math.Ceil(size.Y))
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" `+
		`font-family="Liberation Sans, Helvetica, Arial, DejaVu Sans, sans-serif" stroke-linejoin="round">`+"\n"+
		`<title>%[3]s</title><rect width="%[1]s" height="%[2]s" rx="6" fill="#fff"/>`+"\n", width, height, escape(s.Description))
	for _, it := range s.items {
		if it.label.Text != "" {
			s.svgLabel(&svg, it.label)
		} else {
			s.svgPath(&svg, it.path, it.style)
		}
	}
	return svg.String() + "</svg>\n"
}

func escape(text string) string { return html.EscapeString(drawing.Clean(text)) }

func number(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

func (s *Scene) coordinates(points ...Point) string {
	var parts []string
	for _, p := range points {
		parts = append(parts, number(p.X-s.bounds.Min.X), number(p.Y-s.bounds.Min.Y))
	}
	return strings.Join(parts, " ")
}

func paint(c color.RGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}

func (path Path) straightAt(i int) bool { return path[i+1] == path[i] && path[i+2] == path[i+3] }

func (path Path) closed() bool { return path[0].Sub(path[len(path)-1]).Length() < 0.01 }

func (s *Scene) svgPath(svg *strings.Builder, path Path, style Style) {
	svg.WriteString(`<path d="M` + s.coordinates(path[0]))
	for i := 0; i+3 < len(path); i += 3 {
		if path.straightAt(i) {
			svg.WriteString("L" + s.coordinates(path[i+3]))
		} else {
			svg.WriteString("C" + s.coordinates(path[i+1:i+4]...))
		}
	}
	if path.closed() {
		svg.WriteString("Z")
	}
	svg.WriteString(`" fill="` + paint(style.Fill) + `"`)
	if style.Stroke.A != 0 {
		svg.WriteString(` stroke="` + paint(style.Stroke) + `" stroke-width="` + number(style.Width) + `"`)
	}
	if style.Dashed {
		svg.WriteString(` stroke-dasharray="4 3"`)
	}
	if style.Tip == "" {
		svg.WriteString("/>\n")
	} else {
		svg.WriteString("><title>" + escape(style.Tip) + "</title></path>\n")
	}
}

func (s *Scene) svgLabel(svg *strings.Builder, l Label) {
	at := l.baseline().Sub(s.bounds.Min)
	fmt.Fprintf(svg, `<text x="%s" y="%s" font-size="%s"`, number(at.X), number(at.Y), number(l.Size))
	if l.Anchor != Start {
		svg.WriteString(` text-anchor="` + map[Anchor]string{Middle: "middle", End: "end"}[l.Anchor] + `"`)
	}
	if l.Faint {
		svg.WriteString(` fill="#59616b"`)
	}
	if l.Upward {
		fmt.Fprintf(svg, ` transform="rotate(-90 %s)"`, s.coordinates(l.baseline()))
	}
	// MathJax looks into inline SVG, but finds no formula across elements.
	text := strings.ReplaceAll(strings.ReplaceAll(escape(l.Text), "$", "<tspan>$</tspan>"), `\`, `<tspan>\</tspan>`)
	svg.WriteString(">" + text + "</text>\n")
}

// printed returns the scene for the writers of PNG and PDF, which measure in points from the bottom.
func (s *Scene) printed() *drawing.Picture {
	const scale = 0.75
	size := s.bounds.Size().Times(scale)
	p := &drawing.Picture{Width: size.X, Height: size.Y, Description: s.Description}
	at := func(q Point) vg.Point { return drawing.At((q.X-s.bounds.Min.X)*scale, (s.bounds.Max.Y-q.Y)*scale) }
	for _, it := range s.items {
		if l := it.label; l.Text != "" {
			anchor := at(l.baseline())
			p.Text(drawing.Label{Text: l.Text, X: float64(anchor.X), Y: float64(anchor.Y), Size: l.Size * scale, Anchor: l.Anchor, Upward: l.Upward})
			continue
		}
		var path vg.Path
		path.Move(at(it.path[0]))
		for i := 0; i+3 < len(it.path); i += 3 {
			if it.path.straightAt(i) {
				path.Line(at(it.path[i+3]))
			} else {
				path.CubeTo(at(it.path[i+1]), at(it.path[i+2]), at(it.path[i+3]))
			}
		}
		if it.path.closed() {
			path.Close()
		}
		if it.style.Fill.A != 0 {
			p.Fill(path, it.style.Fill)
		}
		if pen := (drawing.Pen{Colour: it.style.Stroke, Width: it.style.Width * scale}); pen.Colour.A != 0 {
			if it.style.Dashed {
				pen.Dashes = []float64{4 * scale, 3 * scale}
			}
			p.Stroke(path, pen)
		}
	}
	return p
}
