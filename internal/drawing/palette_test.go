package drawing

import (
	"bytes"
	"image/color"
	"image/png"
	"testing"
)

func TestSmallPNGKeepsTheInks(t *testing.T) {
	p := &Picture{Width: 200, Height: 100}
	pale, rare := color.RGBA{240, 242, 245, 255}, color.RGBA{194, 68, 0, 255}
	p.Fill(Rectangle(0, 90, 100, 100), pale)
	p.Fill(Rectangle(198, 98, 200, 100), rare)
	for line := range 6 {
		p.Text(Label{Text: "many blends at the edges of letters", Y: float64(5 + 14*line), Size: float64(7 + line)})
	}
	full, err := p.PNG(144)
	if err != nil {
		t.Fatal(err)
	}
	small, err := p.SmallPNG(144)
	if err != nil || 2*len(small) > len(full) {
		t.Fatalf("%d bytes against %d: %v", len(small), len(full), err)
	}
	decoded, err := png.Decode(bytes.NewReader(small))
	if err != nil {
		t.Fatal(err)
	}
	for x, want := range map[int]color.RGBA{10: pale, 300: {255, 255, 255, 255}, 398: rare} {
		if got := color.RGBAModel.Convert(decoded.At(x, 1)); got != want {
			t.Errorf("at %d the colour is %v, want %v", x, got, want)
		}
	}
}
