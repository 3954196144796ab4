// Package prove simplifies formulas and automata by reasoning about a net instead of searching it.
//
// Each result agrees with its input on every run of the net, dead markings repeating. So a verdict
// carries over, and a counterexample to the result is one to the input. Each function stops when
// its budget ends, and returns what it has shown by then.
package prove
