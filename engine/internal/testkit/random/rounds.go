package random

import (
	"os"
	"strconv"
)

// Rounds returns how many seeds a property test tries: n, times the number in ENPAC_SOAK if that is set.
func Rounds(n uint64) uint64 {
	if times, err := strconv.ParseUint(os.Getenv("ENPAC_SOAK"), 10, 32); err == nil && times > 0 {
		return n * times
	}
	return n
}
