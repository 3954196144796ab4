package drawing

import (
	"bytes"
	"slices"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot/vg"
)

// PDF returns the picture with the glyphs that it uses embedded. It calls fpdf itself,
// because gonum/plot's canvas for it has a time stamp and only the characters of Windows-1252.
func (p *Picture) PDF() ([]byte, error) {
	d := document{
		Fpdf:   fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: p.Width, Ht: p.Height}}),
		height: p.Height,
		added:  map[*typeface]bool{},
	}
	epoch := time.Unix(0, 0).UTC()
	d.SetCreationDate(epoch)
	d.SetModificationDate(epoch)
	d.SetCatalogSort(true)
	d.SetCreator("enpac", false)
	d.SetAutoPageBreak(false, 0)
	d.AddPage()
	for _, it := range p.items {
		if it.label != nil {
			d.label(it.label)
		} else {
			d.path(it.placed(), it.pen)
		}
	}
	var file bytes.Buffer
	err := d.Output(&file)
	return file.Bytes(), err
}

// document counts y from the top of the page.
type document struct {
	*fpdf.Fpdf
	height float64
	added  map[*typeface]bool
}

func (d *document) xy(p vg.Point) (x, y float64) { return float64(p.X), d.height - float64(p.Y) }

func (d *document) path(path vg.Path, pen Pen) {
	style := "F"
	if pen.Width > 0 {
		style = "D"
		d.SetDrawColor(int(pen.Colour.R), int(pen.Colour.G), int(pen.Colour.B))
		d.SetLineWidth(pen.Width)
		d.SetDashPattern(pen.Dashes, 0)
	} else {
		d.SetFillColor(int(pen.Colour.R), int(pen.Colour.G), int(pen.Colour.B))
	}
	for _, piece := range path {
		switch piece.Type {
		case vg.MoveComp:
			d.MoveTo(d.xy(piece.Pos))
		case vg.LineComp:
			d.LineTo(d.xy(piece.Pos))
		case vg.CurveComp:
			x0, y0 := d.xy(piece.Control[0])
			x1, y1 := d.xy(piece.Control[1])
			x, y := d.xy(piece.Pos)
			d.CurveBezierCubicTo(x0, y0, x1, y1, x, y)
		case vg.CloseComp:
			d.ClosePath()
		}
	}
	d.DrawPath(style)
}

// label writes each stretch of the text that one typeface covers.
func (d *document) label(l *Label) {
	x, y := d.xy(At(l.X, l.Y))
	d.SetFillColor(0, 0, 0)
	d.TransformBegin()
	if l.Upward {
		d.TransformRotate(90, x, y)
	}
	x += l.start()
	var buffer sfnt.Buffer
	for rest := []rune(l.Text); len(rest) > 0; {
		face := glyphOf(rest[0], &buffer).face
		var stretch []rune
		for ; len(rest) > 0 && glyphOf(rest[0], &buffer).face == face; rest = rest[1:] {
			stretch = append(stretch, glyphOf(rest[0], &buffer).char)
		}
		if !d.added[face] {
			d.added[face] = true
			// fpdf writes into the bytes when it makes the subset.
			d.AddUTF8FontFromBytes(face.name, "", slices.Clone(face.file))
		}
		d.SetFont(face.name, "", l.Size)
		d.Text(x, y, string(stretch))
		x += Width(string(stretch), l.Size)
	}
	d.TransformEnd()
}
