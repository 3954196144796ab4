package ipynb

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/extension"
	"github.com/yuin/goldmark/v2/parser"
	"github.com/yuin/goldmark/v2/renderer"
	markup "github.com/yuin/goldmark/v2/renderer/html"
)

// writeMarkdown adds a cell of prose to the page.
func (p *page) writeMarkdown(c *cell) error {
	source := []byte(p.formulas.takeOut(string(c.Source)))
	document := parser.New(parser.WithAutoHeadingID(), parser.WithExtensions(extension.NewGFMParser())).Parse(source)
	p.contents.addCell(document, source, &p.formulas)
	own := markup.WithNodeRenderers(map[ast.NodeKind]markup.NodeRenderer{
		ast.KindImage:     asWhole(pictures{c, p.Dir}.embed),
		ast.KindRawHTML:   asWhole(func(n *ast.RawHTML, source []byte) string { return tame(n.Value.Value(source)) }),
		ast.KindHTMLBlock: asWhole(func(n *ast.HTMLBlock, source []byte) string { return tame(n.Value.Str(source)) }),
	})
	var prose strings.Builder
	if err := markup.New(markup.WithExtensions(extension.NewGFMHTMLRenderer()), own).Render(&prose, source, document); err != nil {
		return err
	}
	fmt.Fprintf(&p.body, "<section class=\"prose\">\n%s</section>\n", p.formulas.putBack(prose.String(), p.warn))
	return nil
}

// asWhole has draw give the HTML for a node and all its children.
func asWhole[N ast.Node](draw func(node N, source []byte) string) markup.NodeRenderer {
	return markup.NodeRendererFunc(func(w io.Writer, source []byte, node ast.Node, entering bool, _ renderer.Context) (ast.WalkStatus, error) {
		var err error
		if node, ok := node.(N); ok && entering {
			_, err = io.WriteString(w, draw(node, source))
		}
		return ast.WalkSkipChildren, err
	})
}

// tame keeps the tags that only format text, drops comments, and shows as text the HTML that goldmark would drop.
func tame(raw string) string {
	text := html.EscapeString(regexp.MustCompile(`(?s)<!--.*?-->`).ReplaceAllString(raw, ""))
	harmless := regexp.MustCompile(`(?i)&lt;(/?(?:b|i|u|s|em|strong|sub|sup|small|code|kbd|br|hr|p|center|details|summary))\s*/?&gt;`)
	return harmless.ReplaceAllString(text, "<$1>")
}

// pictures are a cell's attachments and the files in a folder.
type pictures struct {
	cell *cell
	dir  string
}

func (p pictures) embed(picture *ast.Image, source []byte) string {
	caption, place := html.EscapeString(plainText(picture, source)), picture.Destination.Value(source)
	if content := p.find(place); content != "" {
		return fmt.Sprintf(`<img src="%s" alt="%s">`, html.EscapeString(content), caption)
	}
	return fmt.Sprintf("<em>[picture not included: %s %s]</em>", caption, html.EscapeString(place))
}

func plainText(node ast.Node, source []byte) string {
	switch leaf := node.(type) {
	case *ast.Text:
		return leaf.Value.Value(source)
	case *ast.CodeSpan:
		return leaf.Value.Value(source)
	}
	var text strings.Builder
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		text.WriteString(plainText(child, source))
	}
	return text.String()
}

// find returns a data URL for an attachment or a picture file, or "" if there is no such thing.
func (p pictures) find(place string) string {
	if strings.HasPrefix(place, "data:image/") {
		return place
	}
	if unescaped, err := url.PathUnescape(place); err == nil {
		place = unescaped
	}
	types := map[string]string{".png": "image/png", ".jpg": "image/jpeg", ".jpeg": "image/jpeg",
		".gif": "image/gif", ".webp": "image/webp", ".svg": "image/svg+xml"}
	mime, known := types[strings.ToLower(filepath.Ext(place))]
	if name, attached := strings.CutPrefix(place, "attachment:"); attached {
		for mime, stored := range p.cell.Attachments[name] {
			var content lines
			if json.Unmarshal(stored, &content) != nil || !strings.HasPrefix(mime, "image/") {
				continue
			}
			if strings.Contains(string(content), "<") { // SVG may be stored as it is
				return dataURL(mime, []byte(content))
			}
			return "data:" + mime + ";base64," + string(content)
		}
		return ""
	}
	if !filepath.IsAbs(place) {
		place = filepath.Join(p.dir, place)
	}
	if info, err := os.Stat(place); !known || err != nil || !info.Mode().IsRegular() {
		return ""
	}
	content, err := os.ReadFile(place)
	if err != nil {
		return ""
	}
	return dataURL(mime, content)
}

func dataURL(mime string, content []byte) string {
	return "data:" + mime + ";base64," + base64.StdEncoding.EncodeToString(content)
}
