package netfile

import (
	"fmt"
	"strings"
)

// SeveralNets asks the user to pick one of the nets in a file.
func SeveralNets(ids []string) error {
	return fmt.Errorf("the file has several independent nets, and none is selected: pick one of %s with net=ID", quoteAll(ids))
}

// NoSuchNet reports that the wanted net is none of those in a file.
func NoSuchNet(want string, ids []string) error {
	return fmt.Errorf("the file has no net %s: it has %s", Quote(want), quoteAll(ids))
}

func quoteAll(ids []string) string {
	const most = 50
	var quoted []string
	for _, id := range ids[:min(len(ids), most)] {
		quoted = append(quoted, Quote(id))
	}
	if len(ids) > most {
		quoted = append(quoted, "...")
	}
	return strings.Join(quoted, ", ")
}
