package kernel

// A Policy turns a loss x into min(Scale x - Cut, Limit) if Scale x exceeds Deductible, and else into 0.
type Policy struct{ Scale, Deductible, Cut, Limit float64 }

// Apply replaces each loss with what is paid for it, and returns the most, or 0.
func (p *Policy) Apply(level Level, x []float64) (most float64) {
	if level == AVX512 && len(x) > 0 {
		return applyPolicyAVX512(p, x)
	}
	whole := len(x) &^ 3
	if level == Portable || whole == 0 {
		return applyPolicyGo(p, x)
	}
	return max(applyPolicyAVX2(p, x[:whole]), applyPolicyGo(p, x[whole:]))
}

// applyPolicyGo is the twin of the applyPolicy kernel.
func applyPolicyGo(p *Policy, x []float64) (most float64) {
	for i, loss := range x {
		x[i] = 0
		if scaled := float64(p.Scale * loss); scaled > p.Deductible { // the conversion stops a compiler from fusing
			x[i] = min(scaled-p.Cut, p.Limit)
		}
		most = max(most, x[i])
	}
	return most
}
