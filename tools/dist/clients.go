package main

import (
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"time"
)

// wheelTags are pip's names for the platforms. The program is static, so any Linux will do.
var wheelTags = map[string][]string{
	"linux/amd64":   {"manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"},
	"linux/arm64":   {"manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"},
	"darwin/amd64":  {"macosx_12_0_x86_64"},
	"darwin/arm64":  {"macosx_12_0_arm64"},
	"windows/amd64": {"win_amd64"},
	"windows/arm64": {"win_arm64"},
}

const wheelMetadata = `Metadata-Version: 2.1
Name: ruinsim
Version: %s
Summary: Simulate an insurer's surplus under reinsurance, and check it against the formulas
License: MIT
Requires-Python: >=3.9
Requires-Dist: pandas>=1.3
`

var (
	releaseNumber = regexp.MustCompile(`^v?(\d+\.\d+(?:\.\d+)?)`)
	alphanumerics = regexp.MustCompile(`[a-z0-9]+`)
)

// splitVersion parts what git describes into a release's number, which is all that
// R takes, and the rest, in the form of a Python version's local part.
func splitVersion(version string) (number, local string) {
	number = "0.0.0"
	if found := releaseNumber.FindStringSubmatch(version); found != nil {
		number = found[1]
		version = version[len(found[0]):]
	}
	if words := alphanumerics.FindAllString(strings.ToLower(version), -1); words != nil {
		local = "+" + strings.Join(words, ".")
	}
	return number, local
}

// wheel packs the Python module with the program, which pip puts among its scripts.
func wheel(root fs.FS, program file, version, platform string) (file, error) {
	tags := wheelTags[platform]
	if tags == nil {
		return file{}, fmt.Errorf("pip's name for the platform %s is not known; add it to wheelTags", platform)
	}
	files, err := collect(root, "clients/python", "ruinsim")
	if err != nil {
		return file{}, err
	}
	info, err := collect(root, ".", "LICENSE")
	if err != nil {
		return file{}, err
	}
	number, local := splitVersion(version)
	name := "ruinsim-" + number + local
	description := "Wheel-Version: 1.0\nGenerator: ruinsim\nRoot-Is-Purelib: false\n"
	for _, tag := range tags {
		description += "Tag: py3-none-" + tag + "\n"
	}
	info = append(info,
		file{name: "METADATA", content: fmt.Appendf(nil, wheelMetadata, number+local)},
		file{name: "WHEEL", content: []byte(description)})
	files = append(files, within(name+".data/scripts", []file{program})...)
	files = append(files, within(name+".dist-info", info)...)

	record := file{name: name + ".dist-info/RECORD"}
	for _, f := range files {
		sum := sha256.Sum256(f.content)
		digest := base64.RawURLEncoding.EncodeToString(sum[:])
		record.content = fmt.Appendf(record.content, "%s,sha256=%s,%d\n", f.name, digest, len(f.content))
	}
	record.content = fmt.Appendf(record.content, "%s,,\n", record.name)
	return zipped(name+"-py3-none-"+strings.Join(tags, ".")+".whl", append(files, record))
}

// rPackage packs the R package's source, as R CMD build would.
func rPackage(root fs.FS, version string) (file, error) {
	files, err := collect(root, "clients/r", "DESCRIPTION", "LICENSE", "NAMESPACE", "R", "man", "tests")
	if err != nil {
		return file{}, err
	}
	number, _ := splitVersion(version)
	description := strings.Replace(string(files[0].content), "Version: 0.0.0", "Version: "+number, 1)
	files[0].content = fmt.Appendf(nil, "%sNeedsCompilation: no\nPackaged: %s UTC; ruinsim\n",
		description, time.Now().UTC().Format(time.DateTime))
	return tarred("r/ruinsim_"+number+".tar.gz", within("ruinsim", files))
}
