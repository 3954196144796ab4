package param

import (
	"strconv"
)

// Suffix is the computed end of a name. With i=1 and j=2, both [i,j] and [i][j] give [1,2], and <i>_<j> gives 1_2.
type Suffix struct {
	splices []splice
	indices []*Expression
}

// splice is a number, and the letters that follow it.
type splice struct {
	number *Expression
	text   []byte
}

// StartsSuffix reports whether the text that touches the end of a name may be a Suffix.
func StartsSuffix[T string | []byte](text T) bool {
	return len(text) > 0 && (text[0] == '[' || text[0] == '<')
}

// Suffix reads splices and then indices. It stops before a square bracket for which isOther, if given, holds.
func (p *Parser) Suffix(isOther func(rest []byte) bool) (s Suffix) {
	touches := func(sign byte) bool { return p.Err == nil && len(p.Rest) > 0 && p.Rest[0] == sign }
	for touches('<') {
		p.Expect("<")
		number := p.Sum()
		p.Expect(">")
		length := WordLength(p.Rest)
		s.splices, p.Rest = append(s.splices, splice{number, p.Rest[:length]}), p.Rest[length:]
	}
	for touches('[') && (isOther == nil || !isOther(p.Rest)) {
		for more := p.Accept("["); more; more = p.Accept(",") {
			s.indices = append(s.indices, p.Expression())
		}
		p.Expect("]")
	}
	return s
}

// Spliced reports whether the suffix starts with a bare number.
func (s Suffix) Spliced() bool { return len(s.splices) > 0 }

// Append adds the suffix to a name.
func (s Suffix) Append(name []byte, scope Scope) ([]byte, error) {
	for _, splice := range s.splices {
		n, err := splice.number.Value(scope)
		if err != nil {
			return nil, err
		}
		name = append(strconv.AppendInt(name, n, 10), splice.text...)
	}
	separator := byte('[')
	for _, index := range s.indices {
		n, err := index.Value(scope)
		if err != nil {
			return nil, err
		}
		name, separator = strconv.AppendInt(append(name, separator), n, 10), ','
	}
	if len(s.indices) > 0 {
		name = append(name, ']')
	}
	return name, nil
}
