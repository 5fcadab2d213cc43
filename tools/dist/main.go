// Command dist builds the release archives, with their checksums. It runs from the
// repository's root, and needs only Go.
//
//	go run ./tools/dist DIR VERSION OS/ARCH...
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/ruinsim/ruinsim/internal/atomicfile"
)

func main() {
	if log.SetFlags(0); len(os.Args) < 4 {
		log.Fatal("usage: dist DIR VERSION OS/ARCH...")
	}
	dir, version := os.Args[1], os.Args[2]
	var sums []byte
	for _, platform := range os.Args[3:] {
		name, archive, err := release(version, platform)
		if err == nil {
			err = errors.Join(os.MkdirAll(dir, 0o755), atomicfile.Write(filepath.Join(dir, name), archive))
		}
		if err != nil {
			log.Fatalf("%s: %v", platform, err)
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	if err := atomicfile.Write(filepath.Join(dir, "SHA256SUMS"), sums); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s", sums)
}

// release returns the name and the content of a platform's archive, which holds one folder.
func release(version, platform string) (name string, archive []byte, err error) {
	stage, err := os.MkdirTemp("", "ruinsim-dist")
	if err != nil {
		return "", nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(stage)) }()
	system, arch, _ := strings.Cut(platform, "/")
	name = fmt.Sprintf("ruinsim-%s-%s-%s", version, system, arch)
	folder := filepath.Join(stage, name)
	if err := fill(folder, version, system, arch); err != nil {
		return "", nil, err
	}
	var packed bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&packed)
		err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close())
		return name + ".zip", packed.Bytes(), err
	}
	compressed := gzip.NewWriter(&packed)
	w := tar.NewWriter(compressed)
	err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close(), compressed.Close())
	return name + ".tar.gz", packed.Bytes(), err
}

// fill puts a static program and the manual into a folder.
func fill(folder, version, system, arch string) error {
	if err := os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")); err != nil {
		return err
	}
	for _, name := range []string{"README.md", "LICENSE"} {
		content, err := os.ReadFile(name)
		if err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), content, 0o644)); err != nil {
			return err
		}
	}
	build := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w -X github.com/ruinsim/ruinsim/internal/version.stamped="+version, "-o", folder, "./cmd/ruinsim")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	return build.Run()
}
