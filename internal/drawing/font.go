package drawing

import (
	"strings"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/vg"
)

type typeface struct {
	name string
	file []byte
	font *sfnt.Font
}

// typefaces are tried in order. The first has the widths of Helvetica and Arial,
// which a viewer of an SVG file may use in its place. The second has the symbols of logic.
var typefaces = sync.OnceValue(func() []*typeface {
	faces := []*typeface{{name: "LiberationSans", file: liberationsansregular.TTF}, {name: "DejaVuSans", file: dejavusans.TTF}}
	for _, face := range faces {
		var err error
		if face.font, err = sfnt.Parse(face.file); err != nil {
			panic("drawing: the built-in font " + face.name + " is damaged: " + err.Error())
		}
	}
	return faces
})

// emSize is the size at which glyphs are read. It is the fonts' own, so nothing is rounded.
const emSize fixed.Int26_6 = 2048

type glyph struct {
	face  *typeface
	index sfnt.GlyphIndex
	char  rune
	// advance is in ems.
	advance float64
}

// glyphOf returns the replacement character where no typeface has char.
func glyphOf(char rune, buffer *sfnt.Buffer) glyph {
	for _, face := range typefaces() {
		// The PDF writer addresses glyphs with 16 bits.
		if index, err := face.font.GlyphIndex(buffer, char); err == nil && index != 0 && char <= 0xFFFF {
			if advance, err := face.font.GlyphAdvance(buffer, index, emSize, font.HintingNone); err == nil {
				return glyph{face, index, char, float64(advance) / float64(emSize)}
			}
		}
	}
	return glyphOf(unicode.ReplacementChar, buffer)
}

// Clean returns text as one line of valid characters, with single spaces between its words.
func Clean(text string) string {
	return strings.Map(func(char rune) rune {
		if unicode.IsControl(char) || char == 0xFFFE || char == 0xFFFF {
			return unicode.ReplacementChar
		}
		return char
	}, strings.Join(strings.Fields(text), " "))
}

// Width returns the length of a line of text.
func Width(text string, size float64) float64 {
	var buffer sfnt.Buffer
	width := 0.0
	for _, char := range text {
		width += glyphOf(char, &buffer).advance
	}
	return width * size
}

// outline returns the shapes of a label's letters, with its anchor at the origin.
func outline(l *Label) vg.Path {
	var (
		buffer sfnt.Buffer
		path   vg.Path
	)
	x, scale := l.start(), l.Size/float64(emSize)
	at := func(p fixed.Point26_6) vg.Point { return At(x+float64(p.X)*scale, -float64(p.Y)*scale) }
	for _, char := range l.Text {
		g := glyphOf(char, &buffer)
		// The built-in fonts have an outline for every glyph that they list.
		segments, _ := g.face.font.LoadGlyph(&buffer, g.index, emSize, nil)
		var pen fixed.Point26_6
		for _, s := range segments {
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				pen = s.Args[0]
				path.Move(at(pen))
			case sfnt.SegmentOpQuadTo:
				// The EPS canvas draws only cubic curves correctly.
				path.CubeTo(at(twoThirds(pen, s.Args[0])), at(twoThirds(s.Args[1], s.Args[0])), at(s.Args[1]))
				pen = s.Args[1]
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(at(s.Args[0]), at(s.Args[1]), at(s.Args[2]))
				pen = s.Args[2]
			case sfnt.SegmentOpLineTo:
				pen = s.Args[0]
				path.Line(at(pen))
			}
		}
		x += g.advance * l.Size
	}
	return path
}

func twoThirds(from, to fixed.Point26_6) fixed.Point26_6 {
	return fixed.Point26_6{X: (from.X + 2*to.X) / 3, Y: (from.Y + 2*to.Y) / 3}
}
