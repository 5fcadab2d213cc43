package kernel

func applyPolicy(level Level, p *Policy, x []float64) float64 {
	if level == Portable {
		return applyPolicyGo(p, x)
	}
	return applyPolicyAVX2(p, x)
}

func largest(level Level, x []float64, limit float64) float64 {
	if level == Portable {
		return largestGo(x, limit)
	}
	return largestAVX2(x, limit)
}

func countBelow(level Level, counts []int32, queries []Query) {
	if level == Portable {
		countBelowGo(counts, queries)
		return
	}
	countBelowAVX2(counts, queries)
}

//go:noescape
func applyPolicyAVX2(p *Policy, x []float64) float64

//go:noescape
func largestAVX2(x []float64, limit float64) float64

//go:noescape
func countBelowAVX2(counts []int32, queries []Query)
