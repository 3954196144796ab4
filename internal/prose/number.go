package prose

import "strconv"

// Number writes n with its thousands set apart.
func Number[N int | int64](n N) string { return Digits(strconv.FormatInt(int64(n), 10)) }

// Digits is Number for a whole number of any size that is written out already.
func Digits(digits string) string {
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Count writes n with a noun that takes an s in the plural.
func Count[N int | int64](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Number(n) + " " + noun
}
