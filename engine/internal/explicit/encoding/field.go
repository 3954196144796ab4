package encoding

// Field is a run of bits in a packed marking. It may go on into the next word.
type Field struct {
	Word        int32
	Shift, Bits uint8
}

// Max returns the largest value that fits.
func (f Field) Max() uint64 { return 1<<f.Bits - 1 }

// Mask returns the field's bits in its first word.
func (f Field) Mask() uint64 { return f.Max() << f.Shift }

// Top returns the highest bit of a field that lies in one word.
func (f Field) Top() uint64 { return 1 << (f.Shift + f.Bits - 1) }

// Spans reports whether the field lies in two words.
func (f Field) Spans() bool { return f.Shift+f.Bits > 64 }

// Read returns the field's value.
func (f Field) Read(words []uint64) uint64 {
	value := words[f.Word] >> (f.Shift & 63)
	if f.Spans() {
		value |= words[f.Word+1] << ((64 - f.Shift) & 63)
	}
	return value & f.Max()
}

// Write replaces the field's value by one that fits.
func (f Field) Write(words []uint64, value uint64) {
	words[f.Word] = words[f.Word]&^f.Mask() | value<<f.Shift
	if f.Spans() {
		low := 64 - f.Shift
		words[f.Word+1] = words[f.Word+1]&^(f.Max()>>low) | value>>low
	}
}

// Pack lays out fields of the given widths and returns them with the number of words.
// Fields span two words only if that saves a word.
func Pack(widths []uint8) ([]Field, int) {
	aligned, alignedWords := PackAligned(widths)
	fields, total := make([]Field, len(widths)), 0
	for i, width := range widths {
		if width > 0 {
			fields[i] = Field{Word: int32(total / 64), Shift: uint8(total % 64), Bits: width}
			total += int(width)
		}
	}
	if words := (total + 63) / 64; words < alignedWords {
		return fields, words
	}
	return aligned, alignedWords
}

// PackAligned lays out fields so that each lies in one word. It keeps their order,
// as neighbours tend to change together, but fills the gap that a wide field leaves.
func PackAligned(widths []uint8) ([]Field, int) {
	const lookBack = 8
	fields := make([]Field, len(widths))
	var used []uint8
	for i, width := range widths {
		if width == 0 {
			continue
		}
		word := max(len(used)-lookBack, 0)
		for word < len(used) && used[word]+width > 64 {
			word++
		}
		if word == len(used) {
			used = append(used, 0)
		}
		fields[i] = Field{Word: int32(word), Shift: used[word], Bits: width}
		used[word] += width
	}
	return fields, len(used)
}
