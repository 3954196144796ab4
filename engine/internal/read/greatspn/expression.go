package greatspn

// This file works out the whole numbers of a net: markings, weights and priorities.
// But for the square brackets in Min[a, b], GreatSPN's arithmetic is a part of Go's grammar, so Go's parser reads it.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"strconv"
	"strings"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/internal/lazy"
)

const (
	// maxExpression limits the bytes of an expression.
	maxExpression = 4096
	// maxChain limits how deep constants may be defined by other constants.
	maxChain = 100
)

var (
	arithmetic = lazy.Regexp(`^[\pL\d_\s+\-*/()\[\],]*$`)
	identifier = lazy.Regexp(`[\pL_][\pL\d_]*`)

	errNotArithmetic = errors.New("only whole numbers, parameters, + - * /, Min, Max and Mod are read")
	errOverflow      = netfile.TooLarge("a number is beyond 64 bits")
)

// count returns the value of an attribute, or usual if it is empty. What names it in an error.
func (r *reader) count(e *xmlscan.Element, what string, text []byte, usual int64) (int64, error) {
	if len(text) == 0 {
		return usual, nil
	}
	if strings.Contains(string(text), "#") {
		return 0, netfile.Unsupported(e.Line, "values that depend on the marking", what+" is "+netfile.Quote(text))
	}
	n, err := r.evaluate(string(text))
	if err == nil && n < 0 {
		err = fmt.Errorf("its value, %d, is negative", n)
	}
	if err != nil {
		return 0, netfile.Errorf(e.Line, "%s is %s: %w", what, netfile.Quote(text), err)
	}
	return n, nil
}

func (r *reader) evaluate(text string) (int64, error) {
	if n, err := strconv.ParseUint(strings.TrimSuffix(text, ".0"), 10, 63); err == nil {
		return int64(n), nil
	}
	if len(text) > maxExpression {
		return 0, netfile.TooLarge("an expression is longer than %d bytes", maxExpression)
	}
	if !arithmetic().MatchString(text) || strings.Contains(text, "//") || strings.Contains(text, "/*") {
		return 0, errNotArithmetic
	}
	text = strings.NewReplacer("[", "(", "]", ")", "\n", " ").Replace(text)
	// The prefix keeps a name from being one of Go's keywords.
	tree, err := parser.ParseExpr(identifier().ReplaceAllString(text, " _$0"))
	if err != nil {
		return 0, errNotArithmetic
	}
	return r.value(tree)
}

func (r *reader) value(tree ast.Expr) (int64, error) {
	switch e := tree.(type) {
	case *ast.BasicLit:
		n, err := strconv.ParseInt(e.Value, 10, 64)
		if err != nil {
			return 0, errOverflow
		}
		return n, nil
	case *ast.Ident:
		return r.parameter(e.Name[1:])
	case *ast.ParenExpr:
		return r.value(e.X)
	case *ast.UnaryExpr:
		return r.apply(e.Op.String(), &ast.BasicLit{Kind: token.INT, Value: "0"}, e.X)
	case *ast.BinaryExpr:
		return r.apply(e.Op.String(), e.X, e.Y)
	case *ast.CallExpr:
		if function, ok := e.Fun.(*ast.Ident); ok && len(e.Args) == 2 {
			return r.apply(function.Name[1:], e.Args[0], e.Args[1])
		}
	}
	return 0, errNotArithmetic
}

func (r *reader) apply(op string, left, right ast.Expr) (int64, error) {
	a, err := r.value(left)
	if err != nil {
		return 0, err
	}
	b, err := r.value(right)
	if err != nil {
		return 0, err
	}
	if (op == "/" || op == "Mod") && (a < 0 || b <= 0) {
		return 0, fmt.Errorf("%d cannot be divided by %d here", a, b)
	}
	n, fits := int64(0), true
	switch op {
	case "+":
		n, fits = exact.Add(a, b)
	case "-":
		n, fits = exact.Add(a, -b)
	case "*":
		n, fits = exact.Mul(a, b)
	case "/":
		n = a / b
	case "Mod":
		n = a % b
	case "Min":
		n = min(a, b)
	case "Max":
		n = max(a, b)
	default:
		return 0, errNotArithmetic
	}
	if !fits {
		return 0, errOverflow
	}
	return n, nil
}

// parameter returns the value of a constant or a template. One that no whole number uses need not have any.
func (r *reader) parameter(name string) (int64, error) {
	if n, known := r.values[name]; known {
		return n, nil
	}
	e := r.parameters[name]
	if e == nil {
		return 0, fmt.Errorf("the net has no constant or template %s", netfile.Quote(name))
	}
	if string(firstAttr(e, "consttype", "type")) == "REAL" || len(e.Attr("domain")) > 0 {
		return 0, fmt.Errorf("%s is not declared as a whole number", netfile.Quote(name))
	}
	text := string(firstAttr(e, "value", "last-binding"))
	if text == "" {
		text = r.assigned[name]
	}
	if text == "" {
		return 0, fmt.Errorf(`the parameter %s has no value: play the net once in GreatSPN and save it, or add last-binding="3" or another number to line %d`,
			netfile.Quote(name), e.Line)
	}
	if r.chain == maxChain {
		return 0, netfile.TooLarge("%s is defined by itself, or through more than %d other constants", netfile.Quote(name), maxChain)
	}
	r.chain++
	n, err := r.evaluate(text)
	r.chain--
	if err != nil {
		return 0, err
	}
	if e.Is("template") {
		r.Warn("template "+name, e.Line, fmt.Sprintf("the parameter %s is taken as %d, the value that the project last used", netfile.Quote(name), n))
	}
	r.values[name] = n
	return n, nil
}
