// Package prose puts lists into the sentences of messages and help.
package prose

import "strings"

// List joins items as in "a, b or c", with the given word before the last.
func List(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}
