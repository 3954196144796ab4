package jupyter

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"html"
)

// Bundle is one output in several forms, of which a client shows the richest
// that it can. Every output has Text. In JSON, its Portable form is the MIME bundle to send.
type Bundle struct {
	Text string `json:"text/plain,omitempty"`
	HTML string `json:"text/html,omitempty"`
	SVG  string `json:"image/svg+xml,omitempty"`
	PNG  []byte `json:"image/png,omitempty"`
	// Width is the CSS pixels at which to show an image. Zero means its own size.
	Width int `json:"-"`
	// Description stands for an image that cannot be seen. If it is empty, Text does.
	Description string `json:"-"`
}

// Portable returns the bundle with its SVG as an <img> in HTML, which shrinks to the width of the cell.
//
// As a MIME type of its own, SVG is not shown in a notebook that is not trusted, is dropped from
// nbconvert's HTML, and makes its LaTeX export fail without Inkscape. The PNG serves where HTML does not.
func (b Bundle) Portable() Bundle {
	if b.SVG == "" {
		return b
	}
	width := ""
	if b.Width > 0 {
		width = fmt.Sprintf(` width="%d"`, b.Width)
	}
	b.HTML = fmt.Sprintf(`<img alt="%s"%s style="max-width:100%%;height:auto" src="data:image/svg+xml;base64,%s">`,
		html.EscapeString(cmp.Or(b.Description, b.Text)), width, base64.StdEncoding.EncodeToString([]byte(b.SVG)))
	b.SVG = ""
	return b
}

// Metadata is what accompanies a bundle, by MIME type.
type Metadata map[string]ImageSize

// ImageSize is the size at which to show an image.
type ImageSize struct {
	Width int `json:"width"`
}

// Metadata returns what a client needs beside the bundle's data. It is never nil.
func (b Bundle) Metadata() Metadata {
	if len(b.PNG) == 0 || b.Width == 0 {
		return Metadata{}
	}
	return Metadata{"image/png": {Width: b.Width}}
}
