package text

import "testing"

func TestSlugIsNoWindowsDevice(t *testing.T) {
	for name, want := range map[string]string{
		"CON": "con_", " nul. ": "nul_", "Com1": "com1_", "LPT9": "lpt9_", "aux": "aux_", "PRN": "prn_",
		"COM¹": "com", "con.txt": "con-txt", "Concord": "concord", "com10": "com10", "Zürich Re": "zürich-re",
	} {
		if got := Slug(name); got != want {
			t.Errorf("%q gives %q, want %q", name, got, want)
		}
	}
}
