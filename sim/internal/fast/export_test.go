package fast

import "slices"

// Shortcuts returns the names in the table.
func Shortcuts() (names []string) {
	for _, s := range shortcuts {
		names = append(names, s.name)
	}
	return names
}

// Use leaves the plan one shortcut, or none if the name is not in the table. One for cells
// gets a path function to call it. It reports whether the shortcut serves the program.
func (p *Plan) Use(name string) bool {
	i := slices.IndexFunc(shortcuts, func(s shortcut) bool { return s.name == name })
	if i < 0 || !shortcuts[i].serves(p) {
		p.choice = &choice{}
		return false
	}
	table := []shortcut{shortcuts[i]}
	for _, s := range shortcuts {
		if s.path != nil && (table[0].skip != nil || table[0].cross != nil) {
			table = append(table, s)
		}
	}
	p.choice = choose(p, table)
	return true
}
