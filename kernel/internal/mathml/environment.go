package mathml

import (
	"strings"
)

// layout is how an environment sets its cells.
type layout struct {
	// sides has l, c or r for each column, and repeats. Without any, cells are centred.
	sides         string
	open, closing string
	// equations are set in full size, and the two sides of each stand close together.
	equations bool
}

func layouts() map[string]layout {
	aligned, gathered := layout{sides: "rl", equations: true}, layout{equations: true}
	return map[string]layout{
		"matrix": {}, "smallmatrix": {}, "array": {},
		"pmatrix": {open: "(", closing: ")"}, "bmatrix": {open: "[", closing: "]"}, "Bmatrix": {open: "{", closing: "}"},
		"vmatrix": {open: "|", closing: "|"}, "Vmatrix": {open: "‖", closing: "‖"}, "cases": {sides: "l", open: "{"},
		"align": aligned, "aligned": aligned, "split": aligned, "eqnarray": {sides: "rcl", equations: true},
		"equation": gathered, "gather": gathered, "gathered": gathered, "multline": gathered,
	}
}

// environment reads from after \begin to the end of \end{...}.
func (p *parser) environment() string {
	name := p.word()
	l, known := layouts()[strings.TrimSuffix(name, "*")]
	if !known {
		p.fail("the environment %s is not known", name)
	}
	if name == "array" {
		l.sides = strings.NewReplacer("|", "", " ", "").Replace(p.word())
	}
	inside := p.lines(l)
	if p.take() != `\end` || p.word() != name {
		p.fail(`\end{%s} is missing`, name)
	}
	return fenced(l.open, inside, l.closing)
}

// lines reads cells with & between them and \\ after each line. One cell alone needs no table.
func (p *parser) lines(l layout) string {
	var lines [][]string
	for more := true; more; {
		for p.skip(`\hline`) {
			continue
		}
		cells := []string{p.row()}
		for p.skip("&") {
			cells = append(cells, p.row())
		}
		more = p.skip(`\\`)
		if more && len(p.tokens) > 0 && p.tokens[0] == "[" {
			// This is extra space, as in \\[2pt].
			p.optional()
		}
		if more || len(lines) == 0 || len(cells) > 1 || cells[0] != tag("mrow") {
			lines = append(lines, cells)
		}
	}
	if len(lines) == 1 && len(lines[0]) == 1 {
		return lines[0][0]
	}
	var rows []string
	for _, cells := range lines {
		for column, cell := range cells {
			cells[column] = l.cell(column, cell)
		}
		rows = append(rows, tag("mtr", cells...))
	}
	if l.equations {
		return tag(`mtable displaystyle="true"`, rows...)
	}
	return tag("mtable", rows...)
}

func (l layout) cell(column int, content string) string {
	side := "center"
	if l.sides != "" {
		switch l.sides[column%len(l.sides)] {
		case 'l':
			side = "left"
		case 'r':
			side = "right"
		}
	}
	// Chromium aligns mathematics only with its own value.
	style := "text-align:" + side + ";text-align:-webkit-" + side
	if l.equations && side == "left" {
		// The empty element makes the sign that follows one between two operands.
		style, content = style+";padding-left:0", strings.Replace(content, "<mrow>", "<mrow><mi></mi>", 1)
	} else if l.equations {
		style += ";padding-right:0"
	}
	return tag(`mtd style="`+style+`"`, content)
}
