package ltl

// Valuation returns what is known of each subformula of f, which is the word's formula, at each position.
// With a loop that is not negative the word is a lasso, where both results are the value. Otherwise it is a prefix,
// as in HoldsOnPrefix, and position Len stands for all later ones. The next evaluation of the word spoils the result.
func (w *Word) Valuation(f *Formula, loop int) func(g *Formula, position int) (surely, possibly bool) {
	shape, sides := lasso{w.length, loop}, 1
	if loop < 0 {
		shape, sides = lasso{w.length + 1, w.length}, 2
	}
	w.evaluate(shape, sides)
	nodes, blocks := map[*Formula]int{}, (shape.length+63)/64
	for i, g := range f.Subformulas() {
		nodes[g] = i
	}
	return func(g *Formula, position int) (surely, possibly bool) {
		first := nodes[g] * sides * blocks
		return w.sets[first:].Has(position), w.sets[first+(sides-1)*blocks:].Has(position)
	}
}
