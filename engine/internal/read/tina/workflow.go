package tina

// This file reads the declarations final and silent. They are keywords only where no list of arcs
// can go on, which was an error before them, so a place or a transition may have either name.

import "enpac/engine/internal/read/netfile"

// workflow collects the declarations, whose nodes may come later in the text.
type workflow struct {
	// Each final in the text is one marking, to which the passes of a loop add. Its key counts the bytes to the end of the text.
	finals  [][]netfile.Tokens
	finalAt map[int]int
	silent  []token
}

func (t token) startsLineWith(keyword string) bool {
	return t.kind == word && t.first && string(t.text) == keyword
}

// final reads the places of a final marking, as in final p q*2.
func (p *parser) final() error {
	position := len(p.rest)
	p.margin = p.next().indent
	var marking []netfile.Tokens
	for p.continues() {
		name, err := p.fullName(false)
		if err != nil {
			return err
		}
		tokens := netfile.Tokens{Place: p.Symbol(name.text), Count: 1, Line: name.line}
		if p.accept("*") {
			if tokens.Count, err = p.amount("the final marking"); err != nil {
				return err
			}
		}
		marking = append(marking, tokens)
	}
	if !p.first && p.kind != end {
		return netfile.Errorf(p.line, "write a final marking as in final p q*2, with a line for each marking")
	}
	if p.outlining {
		return nil
	}
	i, known := p.finalAt[position]
	if !known {
		i = len(p.finals)
		p.finalAt[position], p.finals = i, append(p.finals, nil)
	}
	const tokensBytes = 48
	p.Charge(tokensBytes * (1 + len(marking)))
	p.finals[i] = append(p.finals[i], marking...)
	return nil
}

// silence reads the transitions that are silent.
func (p *parser) silence() error {
	p.margin = p.next().indent
	if !p.continues() {
		return p.expected("transitions, as in silent skip redo")
	}
	for p.continues() {
		name, err := p.fullName(false)
		if err != nil {
			return err
		}
		if !p.outlining {
			const nameBytes = 128
			p.Charge(nameBytes + len(name.text))
			p.silent = append(p.silent, name)
		}
	}
	return nil
}

func (p *parser) applyWorkflow() error {
	for _, marking := range p.finals {
		for _, tokens := range marking {
			place, _ := p.Index(tokens.Place)
			if place == netfile.None {
				return netfile.Errorf(tokens.Line, "the final marking names %s, which is no place of the net", netfile.Quote(p.ID(tokens.Place)))
			}
			p.slips.mentions[place].role = repeated
		}
		p.AddFinal(marking)
	}
	for _, name := range p.silent {
		symbol := p.Symbol(name.text)
		if _, transition := p.Index(symbol); transition == netfile.None {
			return netfile.Errorf(name.line, "%s is called silent, and is no transition of the net", name)
		}
		node, _ := p.Transition(symbol)
		node.Silent = true
	}
	return nil
}
