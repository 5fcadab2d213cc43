package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"path"
	"strings"
	"time"
)

// A file is one to be packed, or a package. Its name has forward slashes.
type file struct {
	name       string
	content    []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// collect reads the named files and folders of a base, leaving out hidden files and caches.
func collect(root fs.FS, base string, names ...string) (files []file, err error) {
	from, err := fs.Sub(root, base)
	if err != nil {
		return nil, err
	}
	visit := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.Contains("/"+name, "/.") || strings.Contains(name, "__pycache__") {
			return err
		}
		content, err := fs.ReadFile(from, name)
		files = append(files, file{name: name, content: content})
		return err
	}
	for _, name := range names {
		err = errors.Join(err, fs.WalkDir(from, name, visit))
	}
	return files, err
}

// within moves files into a folder.
func within(folder string, files []file) []file {
	for i := range files {
		files[i].name = path.Join(folder, files[i].name)
	}
	return files
}

func zipped(name string, files []file) (file, error) {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for _, f := range files {
		header := &zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(f.mode())
		into, err := w.CreateHeader(header)
		if err == nil {
			_, err = into.Write(f.content)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := w.Close()
	return file{name: name, content: packed.Bytes()}, err
}

func tarred(name string, files []file) (file, error) {
	var packed bytes.Buffer
	compressed := gzip.NewWriter(&packed)
	w := tar.NewWriter(compressed)
	now := time.Now().Truncate(time.Second)
	for _, f := range files {
		err := w.WriteHeader(&tar.Header{Name: f.name, Size: int64(len(f.content)), Mode: int64(f.mode()), ModTime: now})
		if err == nil {
			_, err = w.Write(f.content)
		}
		if err != nil {
			return file{}, err
		}
	}
	err := errors.Join(w.Close(), compressed.Close())
	return file{name: name, content: packed.Bytes()}, err
}
