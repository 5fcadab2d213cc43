package kernel

func applyPolicy(level Level, p *Policy, x []float64) {
	if level == Portable {
		applyPolicyGo(p, x)
		return
	}
	applyPolicyAVX2(p, x)
}

func largest(level Level, x []float64, limit float64) float64 {
	if level == Portable {
		return largestGo(x, limit)
	}
	return largestAVX2(x, limit)
}

//go:noescape
func applyPolicyAVX2(p *Policy, x []float64)

//go:noescape
func largestAVX2(x []float64, limit float64) float64
