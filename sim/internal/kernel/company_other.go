//go:build !amd64

package kernel

func applyPolicy(_ Level, p *Policy, x []float64) float64 { return applyPolicyGo(p, x) }

func largest(_ Level, x []float64, limit float64) float64 { return largestGo(x, limit) }

func countBelow(_ Level, counts []int32, queries []Query) { countBelowGo(counts, queries) }
