package scope

import (
	"fmt"
	"strings"
)

// AssumedUnits returns the sentence that belongs beside a verdict which rests on unproven units, or "" for none.
func AssumedUnits(ids []string) string {
	if len(ids) == 0 {
		return ""
	}
	return "This verdict assumes at most one token in " + units(ids) +
		". The file declares that, but enpac could not prove it. For a verdict that assumes nothing, write safe=\"false\" in the file."
}

// DroppedUnits returns the warning about units that are falsely declared safe, or "" for none.
func DroppedUnits(ids []string) string {
	if len(ids) == 0 {
		return ""
	}
	return "the file declares its units safe, but a run puts two tokens in " + units(ids) +
		", so that declaration is dropped"
}

func units(ids []string) string {
	const most, longestID = 5, 40
	var quoted []string
	for _, id := range ids[:min(len(ids), most)] {
		quoted = append(quoted, fmt.Sprintf("%.*q", longestID, id))
	}
	list := strings.Join(quoted, ", ")
	switch {
	case len(ids) == 1:
		return "unit " + list
	case len(ids) > most:
		list += fmt.Sprintf(" and %d more", len(ids)-most)
	}
	return "each of the units " + list
}
