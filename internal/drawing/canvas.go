package drawing

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"html"
	"image"
	"image/png"
	"math"
	"slices"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgeps"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// SVG returns the picture, shown zoom times as large. Its text stays text.
func (p *Picture) SVG(zoom float64) ([]byte, error) {
	c := vgsvg.New(vg.Length(p.Width), vg.Length(p.Height))
	var anchors []Anchor
	p.draw(c, func(l *Label) {
		anchors = append(anchors, l.Anchor)
		c.FillString(font.Face{Font: font.Font{Size: vg.Length(l.Size)}, Face: typefaces()[0].font}, vg.Point{}, l.Text)
	})
	var file bytes.Buffer
	if _, err := c.WriteTo(&file); err != nil {
		return nil, err
	}
	// The canvas names one font, which a viewer may lack. The root element names several.
	_, body, _ := bytes.Cut(file.Bytes(), []byte("<g "))
	body = bytes.ReplaceAll(body,
		[]byte(`style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`), []byte(`style="`))
	head := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%gpt" height="%gpt" viewBox="0 0 %g %g" role="img"`+
		` font-family="Liberation Sans, Helvetica, Arial, DejaVu Sans, sans-serif">`+"\n<title>%s</title>\n<g ",
		round(p.Width*zoom), round(p.Height*zoom), round(p.Width), round(p.Height), html.EscapeString(Clean(p.Description)))
	// The canvas has no anchors, which keep a text in place when the viewer's font has other widths.
	pieces := bytes.SplitAfter(body, []byte("<text "))
	for i, anchor := range anchors {
		attribute := map[Anchor]string{Middle: `text-anchor="middle" `, End: `text-anchor="end" `}[anchor]
		head = append(append(head, pieces[i]...), attribute...)
	}
	return append(head, pieces[len(anchors)]...), nil
}

// EPS returns the picture with its text as outlines, so that it needs no font.
func (p *Picture) EPS() ([]byte, error) {
	c := vgeps.New(vg.Length(p.Width), vg.Length(p.Height))
	p.draw(c, func(l *Label) { c.Fill(outline(l)) })
	var file bytes.Buffer
	if _, err := c.WriteTo(&file); err != nil {
		return nil, err
	}
	// The canvas's own header has a time stamp, a wrong first line and a bounding box in fractions.
	_, body, _ := bytes.Cut(file.Bytes(), []byte("%%EndComments\n"))
	head := fmt.Appendf(nil, "%%!PS-Adobe-3.0 EPSF-3.0\n%%%%Creator: enpac\n%%%%BoundingBox: 0 0 %g %g\n%%%%HiResBoundingBox: 0 0 %g %g\n%%%%EndComments\n",
		math.Ceil(p.Width), math.Ceil(p.Height), round(p.Width), round(p.Height))
	return slices.Concat(head, body, []byte("%%EOF\n")), nil
}

// PNG returns the picture at a resolution, which the file records.
func (p *Picture) PNG(dotsPerInch int) ([]byte, error) {
	return encodePNG(p.raster(dotsPerInch), dotsPerInch)
}

// SmallPNG is PNG with at most 256 colours, which makes the file less than half as large.
func (p *Picture) SmallPNG(dotsPerInch int) ([]byte, error) {
	return encodePNG(paletted(p.raster(dotsPerInch)), dotsPerInch)
}

func (p *Picture) raster(dotsPerInch int) image.Image {
	c := vgimg.NewWith(vgimg.UseWH(vg.Length(p.Width), vg.Length(p.Height)), vgimg.UseDPI(dotsPerInch))
	p.draw(c, func(l *Label) { c.Fill(outline(l)) })
	return c.Image()
}

func encodePNG(pixels image.Image, dotsPerInch int) ([]byte, error) {
	var file bytes.Buffer
	if err := png.Encode(&file, pixels); err != nil {
		return nil, err
	}
	const headerBytes, perMetre = 33, 1
	dotsPerMetre := uint32(math.Round(float64(dotsPerInch) / 0.0254))
	chunk := append(binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32([]byte("pHYs"), dotsPerMetre), dotsPerMetre), perMetre)
	return slices.Concat(file.Bytes()[:headerBytes], binary.BigEndian.AppendUint32(nil, uint32(len(chunk)-len("pHYs"))),
		chunk, binary.BigEndian.AppendUint32(nil, crc32.ChecksumIEEE(chunk)), file.Bytes()[headerBytes:]), nil
}
