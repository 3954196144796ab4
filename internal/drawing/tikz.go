package drawing

import (
	"fmt"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot/vg"

	"enpac/internal/latex"
)

// tikzMacros are local to the picture.
//
// The document's font may be wider than the one with which the picture was laid out, so \enpactext
// scales down a text that would overrun its room. \enpacmarks copies one box to many places, which
// takes a small part of the time and memory that TeX would need for as many paths.
const tikzMacros = `\def\enpactext#1#2#3{\fontsize{#1}{#1}\selectfont\sbox0{#3}\ifdim\wd0>#2bp\resizebox{#2bp}{!}{\usebox0}\else\usebox0\fi}
\def\enpacmark#1,#2 {\ifx\relax#1\else\rlap{\kern#1bp\raise#2bp\copy0}\expandafter\enpacmark\fi}
\def\enpacmarks#1#2{\node[anchor=base west] at (0,0) {\setbox0\hbox{\tikz[overlay,x=1bp,y=1bp]#1;}\smash{\enpacmark#2 \relax,0 }};}
`

// TikZ returns the picture as LaTeX, with its text in the font of the document that includes it.
func (p *Picture) TikZ() ([]byte, error) {
	// With TikZ itself, this many take three quarters of the memory that TeX Live gives pdflatex.
	const mostMarks = 8000
	marks := 0
	for _, it := range p.items {
		marks += len(it.spots)
	}
	if marks > mostMarks {
		return nil, fmt.Errorf("the figure has %d marks, and TeX has memory for about %d: save it as .pdf, or show fewer runs", marks, mostMarks)
	}
	var out strings.Builder
	fmt.Fprintf(&out, "%% %s\n", latex.Escape(Clean(p.Description), 1000))
	out.WriteString("\\begin{tikzpicture}[x=1bp,y=1bp,inner sep=0pt,outer sep=0pt]\n" + tikzMacros)
	fmt.Fprintf(&out, "\\useasboundingbox (0,0) rectangle (%g,%g);\n", round(p.Width), round(p.Height))
	for _, it := range p.items {
		switch {
		case it.label != nil:
			out.WriteString(tikzLabel(it.label) + "\n")
		case it.spots != nil:
			fmt.Fprintf(&out, "\\enpacmarks{%s}{", tikzPath(it.path, it.pen))
			for i, spot := range it.spots {
				fmt.Fprintf(&out, "%s%g,%g", separator(i), spot.X, spot.Y)
			}
			out.WriteString("}\n")
		default:
			out.WriteString(tikzPath(it.path, it.pen) + ";\n")
		}
	}
	out.WriteString("\\end{tikzpicture}%\n")
	return []byte(latex.Includable("tikz", p.Width, p.Height, 0, out.String())), nil
}

// separator stands before the i-th item of a list. It keeps lines short, as TeX needs.
func separator(i int) string {
	switch {
	case i == 0:
		return ""
	case i%6 == 0:
		return "\n"
	}
	return " "
}

func tikzLabel(l *Label) string {
	options := "anchor=" + map[Anchor]string{Start: "base west", Middle: "base", End: "base east"}[l.Anchor]
	if l.Upward {
		options += ",rotate=90"
	}
	// Computer Modern comes in whole sizes.
	size := math.Round(l.Size)
	room := Width(l.Text, l.Size) + 0.8*l.Size
	return fmt.Sprintf(`\node[%s] at (%g,%g) {\enpactext{%g}{%g}{%s}};`, options, l.X, l.Y, size, round(room), latex.Escape(l.Text, 1000))
}

func tikzPath(path vg.Path, pen Pen) string {
	var out strings.Builder
	if pen.Width == 0 {
		fmt.Fprintf(&out, `\path[fill=%s] `, tikzColour(pen.Colour))
	} else {
		fmt.Fprintf(&out, `\path[draw=%s,line width=%gbp%s] `, tikzColour(pen.Colour), pen.Width, tikzDashes(pen.Dashes))
	}
	at := func(p vg.Point) string { return fmt.Sprintf("(%g,%g)", p.X, p.Y) }
	for i, piece := range path {
		out.WriteString(separator(i))
		switch piece.Type {
		case vg.MoveComp:
			out.WriteString(at(piece.Pos))
		case vg.LineComp:
			out.WriteString("-- " + at(piece.Pos))
		case vg.CurveComp:
			out.WriteString(".. controls " + at(piece.Control[0]) + " and " + at(piece.Control[1]) + " .. " + at(piece.Pos))
		case vg.CloseComp:
			out.WriteString("-- cycle")
		}
	}
	return out.String()
}

func tikzColour(c color.RGBA) string {
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", c.R, c.G, c.B)
}

func tikzDashes(dashes []float64) string {
	if len(dashes) == 0 {
		return ""
	}
	pattern := ",dash pattern="
	for i, length := range dashes {
		pattern += fmt.Sprintf("%s %gbp ", [...]string{"on", "off"}[i%2], length)
	}
	return strings.TrimSpace(pattern)
}
