package drawing

import (
	"cmp"
	"image"
	"image/color"
	"image/draw"
	"maps"
	"slices"
)

// paletted returns the image in its commonest colours. A drawing has few inks, and all its other
// colours are the blends at their edges. Only one of several near blends is kept, to leave room for a rare ink.
func paletted(source image.Image) *image.Paletted {
	const mostColours, nearBits = 256, 0xf0
	pixels := image.NewRGBA(source.Bounds())
	draw.Draw(pixels, pixels.Rect, source, source.Bounds().Min, draw.Src)
	at := func(i int) color.RGBA { return color.RGBA{pixels.Pix[4*i], pixels.Pix[4*i+1], pixels.Pix[4*i+2], 255} }
	white, counts := color.RGBA{255, 255, 255, 255}, map[color.RGBA]int{}
	for i := range len(pixels.Pix) / 4 {
		if c := at(i); c != white {
			counts[c]++
		}
	}
	commonest := slices.SortedFunc(maps.Keys(counts), func(a, b color.RGBA) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	})
	palette, taken := color.Palette{white}, map[color.RGBA]bool{}
	for _, c := range commonest {
		if near := (color.RGBA{R: c.R & nearBits, G: c.G & nearBits, B: c.B & nearBits}); !taken[near] && len(palette) < mostColours {
			palette, taken[near] = append(palette, c), true
		}
	}
	index := make(map[color.RGBA]uint8, len(commonest))
	for _, c := range commonest {
		index[c] = uint8(palette.Index(c))
	}
	result := image.NewPaletted(pixels.Rect, palette)
	for i := range result.Pix {
		if c := at(i); c != white {
			result.Pix[i] = index[c]
		}
	}
	return result
}
