package mathml

import (
	"strings"
	"sync"
)

// symbolTables have commands by their names, without the backslash.
type symbolTables struct {
	letters, upright, operators, large, accents map[string]string
	functions, withLimits                       []string
	// spaces are in eighteenths of an em.
	spaces    map[string]int
	alphabets map[string]alphabet
	// textStyles are attributes.
	textStyles map[string]string
}

// signs reads a list in which each sign comes after its names, as in le,leq ≤.
func signs(list string) map[string]string {
	table := map[string]string{}
	words := strings.Fields(list)
	for i := 0; i < len(words); i += 2 {
		for name := range strings.SplitSeq(words[i], ",") {
			table[name] = words[i+1]
		}
	}
	return table
}

var tables = sync.OnceValue(func() *symbolTables {
	return &symbolTables{
		letters: signs(`alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ
			lambda λ mu μ nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω
			ell ℓ hbar ℏ imath ı jmath ȷ partial ∂ wp ℘`),
		upright: signs(`Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω aleph ℵ Re ℜ Im ℑ
			infty ∞ nabla ∇ emptyset,varnothing ∅ top ⊤ bot ⊥ forall ∀ exists ∃ nexists ∄ neg,lnot ¬ prime ′ angle ∠ triangle △
			Box,square □ blacksquare ■ Diamond ◇ lozenge ◊ bigcirc ◯ checkmark ✓ sharp ♯ backslash \
			dots,ldots,dotsc … cdots,dotsb ⋯ vdots ⋮ ddots ⋱ % % # # $ $ _ _`),
		operators: signs(`pm ± mp ∓ times × div ÷ cdot ⋅ ast ∗ star ⋆ circ ∘ bullet ∙ diamond ⋄ dagger † oplus ⊕ ominus ⊖ otimes ⊗ odot ⊙
			land,wedge ∧ lor,vee ∨ cap ∩ cup ∪ uplus ⊎ sqcap ⊓ sqcup ⊔ setminus ∖ bmod,mod mod & & colon :
			le,leq ≤ ge,geq ≥ leqslant ⩽ geqslant ⩾ lt < gt > ne,neq ≠ nleq ≰ ngeq ≱ ll ≪ gg ≫ prec ≺ succ ≻ preceq ⪯ succeq ⪰
			equiv ≡ approx ≈ sim ∼ simeq ≃ cong ≅ propto ∝ doteq ≐ triangleq ≜ coloneqq ≔ lesssim ≲ gtrsim ≳
			in ∈ notin ∉ ni ∋ subset ⊂ supset ⊃ subseteq ⊆ supseteq ⊇ subsetneq ⊊ nsubseteq ⊈ sqsubseteq ⊑ sqsupseteq ⊒
			models,vDash ⊨ nvDash ⊭ vdash ⊢ nvdash ⊬ Vdash ⊩ dashv ⊣ mid ∣ nmid ∤ parallel ∥ perp ⟂ triangleleft ◁ triangleright ▷ therefore ∴
			to,rightarrow → gets,leftarrow ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ mapsto ↦ longmapsto ⟼
			longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ implies,Longrightarrow ⟹ impliedby,Longleftarrow ⟸ iff,Longleftrightarrow ⟺
			uparrow ↑ downarrow ↓ Uparrow ⇑ Downarrow ⇓ leadsto,rightsquigarrow ⇝ hookrightarrow ↪ twoheadrightarrow ↠ nrightarrow ↛ rightharpoonup ⇀
			{,lbrace { },rbrace } lbrack [ rbrack ] langle ⟨ rangle ⟩ lfloor ⌊ rfloor ⌋ lceil ⌈ rceil ⌉ llbracket ⟦ rrbracket ⟧
			vert,lvert,rvert | |,Vert,lVert,rVert ‖`),
		large: signs(`sum ∑ prod ∏ coprod ∐ bigcup ⋃ bigcap ⋂ bigvee ⋁ bigwedge ⋀ bigoplus ⨁ bigotimes ⨂ biguplus ⨄ bigsqcup ⨆ int ∫ iint ∬ oint ∮`),
		accents: signs(`hat,widehat ˆ tilde,widetilde ˜ bar,overline ¯ underline _ overrightarrow → dot ˙ ddot ¨ check ˇ acute ´ breve ˘
			overbrace ⏞ underbrace ⏟ vec ` + "\u20D7"),
		functions:  strings.Fields("log ln lg exp sin cos tan cot sinh cosh tanh arcsin arccos arctan arg deg dim ker hom"),
		withLimits: strings.Fields("min max inf sup lim liminf limsup det gcd Pr"),
		spaces:     map[string]int{",": 3, ":": 4, ">": 4, ";": 5, " ": 5, "!": 0, "enspace": 9, "quad": 18, "qquad": 36},
		alphabets: map[string]alphabet{
			"mathrm":     {'A', 'a', '0'},
			"mathbf":     {0x1D400, 0x1D41A, 0x1D7CE},
			"mathit":     {0x1D434, 0x1D44E, '0'},
			"boldsymbol": {0x1D468, 0x1D482, 0x1D7CE},
			"mathcal":    {0x1D49C, 0x1D4B6, '0'},
			"mathscr":    {0x1D49C, 0x1D4B6, '0'},
			"mathfrak":   {0x1D504, 0x1D51E, '0'},
			"mathbb":     {0x1D538, 0x1D552, 0x1D7D8},
			"mathsf":     {0x1D5A0, 0x1D5BA, 0x1D7E2},
			"mathtt":     {0x1D670, 0x1D68A, 0x1D7F6},
		},
		textStyles: map[string]string{
			"text": "", "textrm": "", "textnormal": "", "mbox": "",
			"textit": ` style="font-style:italic"`, "emph": ` style="font-style:italic"`, "textbf": ` style="font-weight:bold"`,
			"texttt": ` style="font-family:monospace"`, "textsf": ` style="font-family:sans-serif"`, "textsc": ` style="font-variant:small-caps"`,
		},
	}
})

// alphabet has the code points of A, a and 0 in one of Unicode's styles for mathematics. The zero alphabet is TeX's usual one.
type alphabet struct{ capital, small, digit rune }

// spell writes text in the alphabet.
func (a alphabet) spell(text string) string {
	if a == (alphabet{}) {
		return text
	}
	// Unicode had these letters before it had the alphabets, and leaves gaps for them there.
	older := map[rune]rune{
		0x1D455: 'ℎ', 0x1D49D: 'ℬ', 0x1D4A0: 'ℰ', 0x1D4A1: 'ℱ', 0x1D4A3: 'ℋ', 0x1D4A4: 'ℐ', 0x1D4A7: 'ℒ', 0x1D4A8: 'ℳ',
		0x1D4AD: 'ℛ', 0x1D4BA: 'ℯ', 0x1D4BC: 'ℊ', 0x1D4C4: 'ℴ', 0x1D506: 'ℭ', 0x1D50B: 'ℌ', 0x1D50C: 'ℑ', 0x1D515: 'ℜ',
		0x1D51D: 'ℨ', 0x1D53A: 'ℂ', 0x1D53F: 'ℍ', 0x1D545: 'ℕ', 0x1D547: 'ℙ', 0x1D548: 'ℚ', 0x1D549: 'ℝ', 0x1D551: 'ℤ',
	}
	return strings.Map(func(char rune) rune {
		switch {
		case 'A' <= char && char <= 'Z':
			char += a.capital - 'A'
		case 'a' <= char && char <= 'z':
			char += a.small - 'a'
		case '0' <= char && char <= '9':
			char += a.digit - '0'
		}
		if letter, isOlder := older[char]; isOlder {
			return letter
		}
		return char
	}, text)
}
