package netfile

import (
	"fmt"
	"strings"
)

// suspects lists, for each unsupported feature, the parts of a name that suggest it.
var suspects = [...]struct{ parts, feature string }{
	{"prior", "priorities"},
	{"time delay interval duration deadline clock invariant earliest latest", "time intervals"},
	{"guard condition expression", "data guards"},
	{"colour color", "token colours outside symmetric nets"},
	{"mark token capacit bound weight multipl inscription valuation inhib reset type kind immediate subnet module instance", "labels of this kind"},
}

// FeatureOf returns the unsupported feature that an unknown name in a file suggests, or "" if it seems harmless.
func FeatureOf(name []byte) string {
	lower := strings.ToLower(string(name))
	if lower == "color" || lower == "colour" || strings.Contains(lower, "offset") || strings.HasPrefix(lower, "final") {
		return ""
	}
	for _, m := range suspects {
		for part := range strings.FieldsSeq(m.parts) {
			if strings.Contains(lower, part) {
				return m.feature
			}
		}
	}
	return ""
}

// Priorities refuses two transitions of which one pre-empts the other, perhaps because only one is timed.
func Priorities(line int, first, second string, oneIsTimed bool) error {
	cause := "have different priority levels"
	if oneIsTimed {
		cause = "are one immediate and one timed, and the immediate one pre-empts the other"
	}
	return Unsupported(line, "priorities", fmt.Sprintf("transitions %s and %s %s", Quote(first), Quote(second), cause))
}
