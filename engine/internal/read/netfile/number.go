package netfile

import (
	"math"
	"strconv"

	"enpac/engine/petri"
)

// Count reads a number of tokens that is written in decimal digits alone.
// What names it in the error, as in "the weight".
func Count(line int, what string, digits []byte) (int64, error) {
	var n int64
	for _, c := range digits {
		if c < '0' || c > '9' {
			return 0, Errorf(line, "%s is %s, which is not a whole number from 0 up", what, Quote(digits))
		}
		if n > (petri.MaxTokens-int64(c-'0'))/10 {
			return 0, TooMany(line, what)
		}
		n = n*10 + int64(c-'0')
	}
	if len(digits) == 0 {
		return 0, Errorf(line, "%s is missing", what)
	}
	return n, nil
}

// TooMany reports a number of tokens that no place can hold.
func TooMany(line int, what string) error {
	return &Error{Line: line, Err: TooLarge("%s is above %d", what, int64(petri.MaxTokens))}
}

// Position reads the coordinates of a node, times scale. It returns nil unless they are usable numbers.
func Position(x, y []byte, scale float64) *petri.Point {
	const farthest = 1e9
	px, errX := strconv.ParseFloat(string(x), 64)
	py, errY := strconv.ParseFloat(string(y), 64)
	if errX != nil || errY != nil || !(math.Abs(px) < farthest && math.Abs(py) < farthest) {
		return nil
	}
	return &petri.Point{X: px * scale, Y: py * scale}
}
