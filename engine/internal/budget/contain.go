package budget

import (
	"fmt"
	"runtime/debug"
)

// Contain turns a panic in work into an error. Goroutines that the engine starts use it,
// because no caller could recover there, and a fault must not end the user's session.
func Contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
