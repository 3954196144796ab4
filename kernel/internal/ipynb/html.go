package ipynb

import (
	"bytes"
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"io"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

//go:embed report.css
var style string

// The policy lets the page run no script and fetch nothing, whatever an output holds.
const pageStart = `<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>%s</title>
<style>
%s</style>
</head>
<body>
`

// Report says how to write a notebook as HTML. Any field may be left out.
type Report struct {
	// Dir is the folder of the pictures that the Markdown names.
	Dir string
	// NoInput leaves out the commands.
	NoInput bool
	// Warn is told of each formula that cannot be typeset.
	Warn func(string)
}

// page is a report in the making.
type page struct {
	Report
	body     bytes.Buffer
	formulas formulas
	contents contents
	// place names the cell at hand.
	place string
}

func (p *page) warn(text string) {
	if p.Warn != nil {
		p.Warn(p.place + ": " + text)
	}
}

// WriteHTML writes the notebook, with the outputs of Execute, as one page that needs no other file.
func (n *Notebook) WriteHTML(w io.Writer, report Report) error {
	p := &page{Report: report}
	if len(n.params) > 0 {
		p.body.WriteString(`<p class="parameters">Parameters:`)
		for _, name := range slices.Sorted(maps.Keys(n.params)) {
			fmt.Fprintf(&p.body, " <code>%s</code>", html.EscapeString(name+"="+n.params[name]))
		}
		p.body.WriteString("</p>\n")
	}
	for i, c := range n.cells {
		p.place = fmt.Sprintf("%s, cell %d", n.name, i+1)
		switch {
		case strings.TrimSpace(string(c.Source)) == "":
		case c.Type == "markdown":
			if err := p.writeMarkdown(c); err != nil {
				return err
			}
		case c.Type == "code":
			if !p.NoInput {
				writePre(&p.body, "input", string(c.Source))
			}
			for _, o := range c.outputs {
				o.writeHTML(&p.body)
			}
		default:
			writePre(&p.body, "raw", string(c.Source))
		}
	}
	p.writeEnd(n)
	_, err := fmt.Fprintf(w, pageStart+"%s</body>\n</html>\n", html.EscapeString(n.title()), style, p.contents.insertInto(p.body.String()))
	return err
}

// writeEnd says what it takes to repeat the report.
func (p *page) writeEnd(n *Notebook) {
	const title = "To repeat this report"
	file := filepath.Base(n.name)
	command := []string{"enpac", "run", shellWord(file)}
	for _, name := range slices.Sorted(maps.Keys(n.params)) {
		command = append(command, "--param", shellWord(name+"="+n.params[name]))
	}
	if p.NoInput {
		command = append(command, "--no-input")
	}
	command = append(command, "--out", shellWord(strings.TrimSuffix(file, ".ipynb")+".html"))
	fmt.Fprintf(&p.body, "<footer>\n<h2 id=\"%s\">%s</h2>\n", p.contents.add(2, "to-repeat-this-report", title), title)
	fmt.Fprintf(&p.body, "<p>Take the notebook <code>%s</code>, whose SHA-256 is <code>%x</code>, and the files that it reads. In its folder, run:</p>\n",
		html.EscapeString(file), n.hash)
	writePre(&p.body, "command", strings.Join(command, " "))
	for _, o := range n.environment {
		o.writeHTML(&p.body)
	}
	p.body.WriteString("</footer>\n")
}

// shellWord quotes a text for a POSIX shell, if it needs that.
func shellWord(text string) string {
	if regexp.MustCompile(`^[\w=:,./+-]+$`).MatchString(text) {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}

// title is the heading with which the notebook starts, or else its name.
func (n *Notebook) title() string {
	if len(n.cells) > 0 && n.cells[0].Type == "markdown" {
		first, _, _ := strings.Cut(strings.TrimSpace(string(n.cells[0].Source)), "\n")
		if heading, ok := strings.CutPrefix(first, "# "); ok {
			return strings.TrimSpace(heading)
		}
	}
	return strings.TrimSuffix(filepath.Base(n.name), ".ipynb")
}

func writePre(page *bytes.Buffer, class, text string) {
	fmt.Fprintf(page, "<pre class=\"%s\">\n%s</pre>\n", class, html.EscapeString(text))
}

// writeHTML picks the form of the output that Jupyter would.
func (o *output) writeHTML(page *bytes.Buffer) {
	markup := o.data.HTML
	if start := strings.Index(o.data.SVG, "<svg"); markup == "" && start >= 0 {
		markup = o.data.SVG[start:] // without the XML declaration
	}
	if markup == "" && len(o.data.PNG) > 0 {
		width := ""
		if o.data.Width > 0 {
			width = fmt.Sprintf(` width="%d"`, o.data.Width)
		}
		markup = fmt.Sprintf(`<img src="%s" alt="%s"%s>`, dataURL("image/png", o.data.PNG), html.EscapeString(o.data.Text), width)
	}
	switch {
	case markup != "":
		fmt.Fprintf(page, "<div class=\"output\">%s</div>\n", markup)
	case o.failure != nil:
		writePre(page, "output error", o.text())
	case o.text() != "":
		writePre(page, strings.TrimSpace("output "+string(o.stream)), o.text())
	}
}
