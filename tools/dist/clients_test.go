package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/ruinsim/ruinsim/internal/testkit"
)

func TestVersionsSuitPipAndR(t *testing.T) {
	for version, want := range map[string][2]string{
		"v1.2.3":              {"1.2.3", ""},
		"v1.2.3-4-gABC-dirty": {"1.2.3", "+4.gabc.dirty"},
		"37b64c0":             {"0.0.0", "+37b64c0"},
	} {
		if number, local := splitVersion(version); [2]string{number, local} != want {
			t.Errorf("%s: got %s and %s, want %v", version, number, local, want)
		}
	}
}

func TestAWheelHoldsTheProgramAndRecordsEveryFile(t *testing.T) {
	program := file{name: "ruinsim", content: []byte("code"), executable: true}
	w := testkit.Must(wheel(os.DirFS("../.."), program, "v1.2.3", "darwin/arm64"))(t)
	if w.name != "ruinsim-1.2.3-py3-none-macosx_12_0_arm64.whl" {
		t.Errorf("its name is %s", w.name)
	}
	files := testkit.Must(zip.NewReader(bytes.NewReader(w.content), int64(len(w.content))))(t)
	record := string(testkit.Must(fs.ReadFile(files, "ruinsim-1.2.3.dist-info/RECORD"))(t))
	for _, f := range files.File {
		if !strings.Contains(record, f.Name+",") {
			t.Errorf("%s is not recorded", f.Name)
		}
	}
	testkit.Must(fs.Stat(files, "ruinsim/py.typed"))(t)
	if mode := testkit.Must(fs.Stat(files, "ruinsim-1.2.3.data/scripts/ruinsim"))(t).Mode(); mode != 0o755 {
		t.Errorf("the program has the mode %v", mode)
	}
}

func TestWindowsGetsAZipWithOneFolder(t *testing.T) {
	program := file{name: "ruinsim.exe", content: []byte("code"), executable: true}
	a := testkit.Must(archive(os.DirFS("../.."), program, "v1", "windows/arm64"))(t)
	files := testkit.Must(zip.NewReader(bytes.NewReader(a.content), int64(len(a.content))))(t)
	for _, name := range []string{"ruinsim.exe", "LICENSE", "docs/tutorial.md"} {
		testkit.Must(fs.Stat(files, strings.TrimSuffix(a.name, ".zip")+"/"+name))(t)
	}
}
