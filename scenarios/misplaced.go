package scenarios

import (
	"slices"
	"strings"
)

var towerLayerForm = &form{keys: layerKeys, misplaced: map[string]string{
	"covers": onTheTower, "excludes": onTheTower, "per": onTheTower,
}}

const onTheTower = "all layers see the same claims, so put it on the tower"

// init lets each treaty say, of a term of another, which types take it.
func init() {
	takers := map[string][]string{}
	for _, m := range contracts.members {
		for _, k := range m.keys {
			takers[k.name] = append(takers[k.name], m.name)
		}
	}
	for i := range contracts.members {
		m := &contracts.members[i]
		m.misplaced = map[string]string{}
		for name, types := range takers {
			m.misplaced[name] = "it is a term of " + strings.Join(types, " or ")
			switch onLayer := towerLayerForm.key(name) != nil; {
			case m.name != "tower":
			case onLayer:
				m.misplaced[name] = "put it on each layer"
			case !slices.Contains(types, "tower"):
				towerLayerForm.misplaced[name] = m.misplaced[name]
			}
		}
	}
	for i := range premiums.members {
		premiums.members[i].misplaced = map[string]string{}
		for _, name := range untaggedPremiums {
			premiums.members[i].misplaced[name] = "that is another form of premium, so give one of the two"
		}
	}
}
