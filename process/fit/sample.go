package fit

import "math"

// A sample is some weighted claims in units of their geometric mean, so that a
// fit is the same in any unit of money. Their weighted logarithms add up to 0.
type sample struct {
	x, logs, weights []float64
	n, unit          float64
	// These are the weighted sums of the claims, of their reciprocals and of their squared logarithms.
	sum, reciprocals, squares float64
	// least and largest are in money.
	least, largest float64
}

func newSample(ascending []float64) *sample {
	s := &sample{n: float64(len(ascending)), least: ascending[0], largest: ascending[len(ascending)-1]}
	middle := ascending[len(ascending)/2]
	for _, x := range ascending {
		s.unit += math.Log(x / middle)
	}
	s.unit = middle * math.Exp(s.unit/s.n)
	s.x, s.logs = make([]float64, 0, len(ascending)), make([]float64, 0, len(ascending))
	s.weights = make([]float64, 0, len(ascending))
	for i, amount := range ascending {
		if i == 0 || amount != ascending[i-1] {
			s.x = append(s.x, amount/s.unit)
			s.logs = append(s.logs, math.Log(amount/s.unit))
			s.weights = append(s.weights, 0)
		}
		last := len(s.x) - 1
		s.weights[last]++
		s.sum += s.x[last]
		s.reciprocals += 1 / s.x[last]
		s.squares += s.logs[last] * s.logs[last]
	}
	return s
}

// condensed returns a sample of a few times so many points that has all but the
// same likelihood under any smooth law. Neighbouring claims are replaced by the two
// points that share the first three moments of their logarithms, which is Gauss's
// rule; groups narrow to single claims towards both ends.
func (s *sample) condensed(groups int) *sample {
	count := len(s.x)
	if count <= 3*groups {
		return s
	}
	c := *s
	c.x, c.logs, c.weights = nil, nil, nil
	widest := (s.logs[count-1] - s.logs[0]) / float64(groups)
	for from := 0; from < count; {
		most := max(min(2*count/groups, from/2, (count-from)/3), 1)
		to := from + 1
		for to < from+most && s.logs[to]-s.logs[from] <= widest {
			to++
		}
		c.addGroup(s.logs[from:to], s.weights[from:to])
		from = to
	}
	return &c
}

func (s *sample) addGroup(logs, weights []float64) {
	add := func(log, weight float64) {
		s.x, s.logs, s.weights = append(s.x, math.Exp(log)), append(s.logs, log), append(s.weights, weight)
	}
	if len(logs) <= 2 {
		for i, log := range logs {
			add(log, weights[i])
		}
		return
	}
	var total, mean, second, third float64
	for i, log := range logs {
		total += weights[i]
		mean += weights[i] * (log - logs[0])
	}
	mean = logs[0] + mean/total
	for i, log := range logs {
		d := log - mean
		second += weights[i] * d * d / total
		third += weights[i] * d * d * d / total
	}
	if second == 0 {
		add(mean, total)
		return
	}
	lean := third / second / 2
	reach := math.Sqrt(lean*lean + second)
	add(mean+lean-reach, total*(reach+lean)/(2*reach))
	add(mean+lean+reach, total*(reach-lean)/(2*reach))
}

// logOnePlus returns the sum of log(1 + rate x).
func (s *sample) logOnePlus(rate float64) (sum float64) {
	for i, x := range s.x {
		sum += s.weights[i] * math.Log1p(rate*x)
	}
	return sum
}

// logOnePlusPower returns the sum of log(1 + (x / exp(logScale))^power).
func (s *sample) logOnePlusPower(power, logScale float64) (sum float64) {
	for i, log := range s.logs {
		y := power * (log - logScale)
		sum += s.weights[i] * (max(y, 0) + math.Log1p(math.Exp(-math.Abs(y))))
	}
	return sum
}
