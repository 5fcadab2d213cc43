// Command dist builds what is released: for each platform an archive and a Python wheel,
// and the R package's source, with their checksums. It runs from the repository's root,
// and needs only Go.
//
//	go run ./tools/dist DIR VERSION OS/ARCH...
package main

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/ruinsim/ruinsim/internal/atomicfile"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 4 {
		log.Fatal("usage: dist DIR VERSION OS/ARCH...")
	}
	dir, version := os.Args[1], os.Args[2]
	var sums []byte
	save := func(f file, err error) {
		path := filepath.Join(dir, f.name)
		if err == nil {
			err = errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), atomicfile.Write(path, f.content))
		}
		if err != nil {
			log.Fatal(err)
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(f.content), f.name)
	}
	root := os.DirFS(".")
	for _, platform := range os.Args[3:] {
		program, err := build(version, platform)
		if err != nil {
			log.Fatalf("%s: %v", platform, err)
		}
		save(archive(root, program, version, platform))
		save(wheel(root, program, version, platform))
	}
	save(rPackage(root, version))
	fmt.Printf("%s", sums)
	save(file{name: "SHA256SUMS", content: sums}, nil)
}

// build returns the static program for a platform.
func build(version, platform string) (program file, err error) {
	stage, err := os.MkdirTemp("", "ruinsim-dist")
	if err != nil {
		return file{}, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	system, arch, _ := strings.Cut(platform, "/")
	program = file{name: "ruinsim", executable: true}
	if system == "windows" {
		program.name += ".exe"
	}
	path := filepath.Join(stage, program.name)
	linking := "-s -w -X github.com/ruinsim/ruinsim/internal/version.stamped=" + version
	command := exec.Command("go", "build", "-trimpath", "-ldflags", linking, "-o", path, "./cmd/ruinsim")
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	command.Stderr = os.Stderr
	if err := command.Run(); err != nil {
		return file{}, err
	}
	program.content, err = os.ReadFile(path)
	return program, err
}

// archive packs a program and the manual into one folder.
func archive(root fs.FS, program file, version, platform string) (file, error) {
	files, err := collect(root, ".", "README.md", "LICENSE", "docs")
	if err != nil {
		return file{}, err
	}
	name := "ruinsim-" + version + "-" + strings.ReplaceAll(platform, "/", "-")
	files = within(name, append(files, program))
	if strings.HasPrefix(platform, "windows/") {
		return zipped(name+".zip", files)
	}
	return tarred(name+".tar.gz", files)
}
