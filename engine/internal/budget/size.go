package budget

import "unsafe"

// Bytes returns the memory that a slice takes, without what its values point to.
func Bytes[T any](list []T) int {
	var value T
	return cap(list) * int(unsafe.Sizeof(value))
}

// Make returns n zero values, which the meter holds. It makes them even if the meter refuses,
// so that the job can go on to its next test of the meter. So it is for a few values for each node of the net, at most.
func Make[T any](m *Meter, n int) []T {
	list := make([]T, n)
	m.Hold(Bytes(list))
	return list
}
