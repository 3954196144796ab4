package ipynb

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/yuin/goldmark/v2/ast"
	"github.com/yuin/goldmark/v2/text"
)

// heading is an entry of the table of contents. Its title is HTML.
type heading struct {
	level     int
	id, title string
}

// contents has the headings of a page, in their order.
type contents []heading

// add returns an id for the heading that no other has.
func (c *contents) add(level int, id, title string) string {
	unique := id
	for n := 1; slices.ContainsFunc(*c, func(h heading) bool { return h.id == unique }); n++ {
		unique = fmt.Sprintf("%s-%d", id, n)
	}
	*c = append(*c, heading{level, unique, title})
	return unique
}

// addCell adds the headings of one cell, whose ids the parser has made unique within that cell only.
func (c *contents) addCell(document ast.Node, source []byte, f *formulas) {
	for node := document.FirstChild(); node != nil; node = node.NextSibling() {
		if h, ok := node.(*ast.Heading); ok {
			id, _ := h.Attribute("id")
			// The heading itself reports a formula that cannot be set.
			title := f.putBack(html.EscapeString(plainText(h, source)), func(string) {})
			h.SetAttribute("id", text.NewMultiLineValueFromString(c.add(h.Level, id.Value(source), title), nil))
		}
	}
}

// insertInto puts the table of contents before the first heading that it lists. It leaves
// out the page's title and the deepest headings, and is not worth its room for fewer than three.
func (c contents) insertInto(body string) string {
	const fewest, deepest = 3, 3
	if len(c) > 0 && c[0].level == 1 {
		c = c[1:]
	}
	c = slices.DeleteFunc(slices.Clone(c), func(h heading) bool { return h.level > deepest })
	if len(c) < fewest {
		return body
	}
	top := slices.MinFunc(c, func(a, b heading) int { return a.level - b.level }).level
	table := `<nav aria-label="Contents"><b>Contents</b>` + "\n<ul>\n"
	for _, h := range c {
		table += fmt.Sprintf(`<li class="depth%d"><a href="#%s">%s</a></li>`+"\n", h.level-top, h.id, h.title)
	}
	first := fmt.Sprintf(`<h%d id="%s">`, c[0].level, c[0].id)
	return strings.Replace(body, first, table+"</ul></nav>\n"+first, 1)
}
