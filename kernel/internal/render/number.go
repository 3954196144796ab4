package render

import (
	"fmt"
	"strconv"
	"time"

	"enpac/internal/prose"
)

// Number writes n with its thousands set apart.
func Number[N int | int64](n N) string { return prose.Number(n) }

// Count writes n with a noun that takes an s in the plural.
func Count[N int | int64](n N, noun string) string { return prose.Count(n, noun) }

// Seconds writes a time in the unit that suits it.
func Seconds(seconds float64) string {
	rounded := time.Duration(seconds * float64(time.Second)).Round(time.Second)
	switch {
	case seconds < 0.0009995:
		return threeDigits(seconds*1e6) + " µs"
	case seconds < 0.9995:
		return threeDigits(seconds*1e3) + " ms"
	case seconds < 100:
		return threeDigits(seconds) + " s"
	case rounded < time.Hour:
		return fmt.Sprintf("%d min %d s", rounded/time.Minute, rounded%time.Minute/time.Second)
	}
	return fmt.Sprintf("%d h %d min", rounded/time.Hour, rounded%time.Hour/time.Minute)
}

// Bytes writes a size in the units of the memory setting, each 1,024 times the one before it.
func Bytes(bytes int64) string {
	if bytes < 1024 {
		return fmt.Sprintf("%d B", bytes)
	}
	amount, units := float64(bytes)/1024, "KMGTPE"
	for amount >= 1024 {
		amount, units = amount/1024, units[1:]
	}
	return threeDigits(amount) + " " + units[:1] + "B"
}

func threeDigits(x float64) string {
	if x >= 100 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}
