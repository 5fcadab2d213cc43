package scenarios

import "slices"

// An axis is the swept numbers that vary together, and their values at each step.
type axis struct {
	numbers []*node
	values  [][]float64
	// ofTable is set if its steps are the rows of the points.
	ofTable bool
}

// axes returns the sweep's axes, the slowest first. The columns of the table make
// one, where the first of them stands.
func (s *Scenario) axes() (all []*axis) {
	columns, rows := s.points.pathColumns(), &axis{ofTable: true}
	for _, n := range distinct(s.root.find(sweep)) {
		i := slices.IndexFunc(columns, func(c *pointColumn) bool { return c.sets == n })
		if i < 0 {
			all = append(all, &axis{numbers: []*node{n}, values: [][]float64{n.values}})
			continue
		}
		if len(rows.numbers) == 0 {
			all = append(all, rows)
		}
		rows.numbers, rows.values = append(rows.numbers, n), append(rows.values, columns[i].values)
	}
	return all
}

// pointAt returns the swept numbers at a point of the grid, and its row of the table.
func pointAt(axes []*axis, index int) (values assignment, point Point, row int) {
	values, point = assignment{}, Point{}
	for _, a := range slices.Backward(axes) {
		step := index % len(a.values[0])
		index /= len(a.values[0])
		for k, n := range a.numbers {
			values[n.origin], point[n.path] = a.values[k][step], Number(a.values[k][step])
		}
		if a.ofTable {
			row = step
		}
	}
	return values, point, row
}
