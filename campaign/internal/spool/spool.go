// Package spool keeps many values out of memory until they are wanted again.
//
// What it writes is read only by the process that wrote it, so its encoding is
// no stored format. It is several times faster than JSON, and unlike gob it tells
// nil from empty and from zero.
package spool

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"sync"
)

// inMemory is how many bytes are kept before a file is begun.
const inMemory = 4 << 20

// A Spool holds values of one type: their exported fields, all the way down. It
// is safe for concurrent use.
type Spool[T any] struct {
	dir   string
	codec *codec
	// limit is inMemory, but in tests.
	limit int64

	mu     sync.RWMutex
	memory []byte
	file   *os.File
	size   int64
}

// A Ref says where a value is. The zero Ref is that of no value.
type Ref struct{ offset, length int64 }

// New returns an empty spool. Its file, if it comes to need one, is made in dir or
// the nearest folder above it that exists, or else among the temporary files.
func New[T any](dir string) *Spool[T] {
	return &Spool[T]{dir: dir, codec: newCodec(), limit: inMemory}
}

// Put adds a copy of a value.
func (s *Spool[T]) Put(value *T) (Ref, error) {
	data := s.codec.encode(make([]byte, 0, 1024), reflect.ValueOf(value).Elem())
	s.mu.Lock()
	defer s.mu.Unlock()
	ref := Ref{s.size, int64(len(data))}
	if s.file == nil && s.size+ref.length <= s.limit {
		s.memory = append(s.memory, data...)
	} else if err := s.write(data); err != nil {
		return Ref{}, fmt.Errorf("cannot set the results aside on disk: %w", err)
	}
	s.size += ref.length
	return ref, nil
}

func (s *Spool[T]) write(data []byte) (err error) {
	const pattern = ".ruinsim-spool-*"
	if s.file == nil {
		if s.file, err = os.CreateTemp(existing(s.dir), pattern); err != nil {
			s.file, err = os.CreateTemp("", pattern)
		}
		if err != nil {
			return err
		}
		// Without a name, the file goes when the process does. Windows refuses, and leaves it to Close.
		_ = os.Remove(s.file.Name())
	}
	_, err = s.file.WriteAt(data, s.size-int64(len(s.memory)))
	return err
}

func existing(dir string) string {
	if _, err := os.Stat(dir); dir == "" || err == nil || filepath.Dir(dir) == dir {
		return dir
	}
	return existing(filepath.Dir(dir))
}

// Get returns a fresh copy of a value.
func (s *Spool[T]) Get(ref Ref) (*T, error) {
	data, err := s.read(ref)
	if err != nil {
		return nil, fmt.Errorf("cannot read back the results that were set aside: %w", err)
	}
	value := new(T)
	s.codec.decode(&data, reflect.ValueOf(value).Elem())
	return value, nil
}

func (s *Spool[T]) read(ref Ref) ([]byte, error) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	switch {
	case ref.offset+ref.length > s.size:
		return nil, os.ErrClosed
	case ref.offset < int64(len(s.memory)):
		return s.memory[ref.offset : ref.offset+ref.length], nil
	}
	data := make([]byte, ref.length)
	_, err := s.file.ReadAt(data, ref.offset-int64(len(s.memory)))
	return data, err
}

// Close lets go of all the values.
func (s *Spool[T]) Close() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	file := s.file
	s.memory = nil
	s.file = nil
	s.size = 0
	if file == nil {
		return nil
	}
	err := file.Close()
	if removal := os.Remove(file.Name()); !errors.Is(removal, os.ErrNotExist) {
		return errors.Join(err, removal)
	}
	return err
}
